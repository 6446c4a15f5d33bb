import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { IntList } from "../../support/arrays.js";
import { METRIC, SPOT, TURN, type Cloud } from "./cloud.js";
import type { Walker } from "./trajectory.js";

/** Shares of the spacing: no two points come nearer than the first, and a hole wider than the second gets a point. */
const [NEAREST, HOLE] = [0.7, 0.8];

/** Each point proposes `arms` neighbours. The finest go first, so that rows run undisturbed where they matter most. */
export function advance(cloud: Cloud, cells: SimplexMesh, walker: Walker, arms: number, spacing: number): void {
  const front = new Front();
  const offer = (near: number, gap: number): void => {
    const spot = cloud.offer(walker, near, gap);
    if (spot >= 0) front.push(spot, fineness(cloud.spots, SPOT * spot + METRIC));
  };
  const levels = new Int32Array(cells.count).map((_, cell) => fineness(standIn(walker, cells, cell).tensor, 0));
  for (const cell of [...levels.keys()].sort((a, b) => levels[b] - levels[a])) {
    standIn(walker, cells, cell);
    offer(cell, HOLE * spacing);
    for (let spot = front.pop(); spot !== undefined; spot = front.pop()) {
      const [x, y, turn] = [0, 1, TURN].map((entry) => cloud.spots[SPOT * spot + entry]);
      for (let arm = 0; arm < arms; arm++) {
        walker.standAt(x, y, turn).walk((2 * Math.PI * arm) / arms, spacing);
        offer(cloud.hosts.items[spot], NEAREST * spacing);
      }
    }
  }
}

function fineness(metric: Float64Array, at: number): number {
  return Math.round(Math.log2(metric[at] + metric[at + 2]));
}

function standIn(walker: Walker, { nodes, points }: SimplexMesh, cell: number): Walker {
  const corners = nodes.subarray(3 * cell, 3 * cell + 3);
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, node) => sum + points[3 * node + axis], 0) / 3);
  return walker.standAt(x, y);
}

/** The points that have yet to propose: by level, and within one in the order in which they came. */
class Front {
  private readonly queues = new Map<number, { spots: IntList; done: number }>();

  push(spot: number, level: number): void {
    const queue = this.queues.get(level) ?? { spots: new IntList(), done: 0 };
    this.queues.set(level, queue);
    queue.spots.push(spot);
  }

  pop(): number | undefined {
    const level = Math.max(...this.queues.keys());
    const queue = this.queues.get(level);
    if (!queue) return undefined;
    if (++queue.done === queue.spots.length) this.queues.delete(level);
    return queue.spots.items[queue.done - 1];
  }
}
