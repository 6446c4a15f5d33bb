import type { Complex } from "../../mesh/complex.js";
import { Locator } from "../../mesh/locator.js";
import { smoothNeighbours } from "../../mesh/shape/pieces.js";
import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { TENSOR } from "../../numeric/tensor.js";
import { IntList, withRoom } from "../../support/arrays.js";
import { productIn, type Walker } from "./trajectory.js";

/** What is kept of each point: its place, the turn of its frame, and its metric. */
export const [TURN, METRIC, SPOT] = [2, 3, 6];

/** A point keeps this share of its distance from the others away from a feature edge. */
const CLEARANCE = 0.75;

/**
 * Points that keep their distance from each other in a metric. A mesh that fits the metric serves as their grid: each
 * cell holds about one, however stretched it is.
 */
export class Cloud {
  spots: Float64Array = new Float64Array(0);
  /** The cell that holds each point. */
  readonly hosts = new IntList();
  /** 1 for the vertices of the mesh that stay. */
  readonly kept: Uint8Array;
  private readonly cells: SimplexMesh;
  private readonly locator: Locator;
  /** Cut at the features. */
  private readonly neighbours: Int32Array;
  private readonly firstIn: Int32Array;
  private readonly next = new IntList();
  private readonly seen: Int32Array;
  private readonly queue = new IntList();
  private stamp = 0;

  constructor(
    private readonly complex: Complex,
    private readonly metric: Float64Array,
  ) {
    const [corners, lines, cells] = complex.simplices;
    this.cells = cells;
    this.locator = new Locator(cells);
    this.neighbours = smoothNeighbours(cells, complex);
    this.firstIn = new Int32Array(cells.count).fill(-1);
    this.seen = new Int32Array(cells.count);
    this.kept = new Uint8Array(complex.points.length / 3);
    for (const node of [...corners.nodes, ...lines.nodes]) this.kept[node] = 1;
    cells.nodes.forEach(
      (node, k) => (this.kept[node] |= Number(complex.patches[cells.labels[Math.floor(k / 3)]].frozen)),
    );
  }

  /** Adds the walker's place if it is in the domain and at least `gap` from all else. Returns its number, or -1. */
  offer({ x, y, turn, tensor }: Walker, near: number, gap: number): number {
    const host = this.locator.follow(x, y, 0, near);
    if (this.locator.distance > 0 || this.complex.patches[this.cells.labels[host]].frozen) return -1;
    if (!this.hasRoom(x, y, tensor, host, gap * gap)) return -1;
    const spot = this.hosts.length;
    this.spots = withRoom(this.spots, SPOT * (spot + 1));
    this.spots.set([x, y, turn, ...tensor], SPOT * spot);
    this.hosts.push(host);
    this.next.push(this.firstIn[host]);
    return (this.firstIn[host] = spot);
  }

  private hasRoom(x: number, y: number, own: Float64Array, host: number, least: number): boolean {
    const { queue, seen, spots, metric } = this;
    const { nodes, points } = this.cells;
    const isClose = (dx: number, dy: number, theirs: Float64Array, at: number): boolean =>
      productIn(own, dx, dy, dx, dy) * productIn(theirs, dx, dy, dx, dy, at) < least * least;
    seen[host] = ++this.stamp;
    queue.length = 0;
    queue.push(host);
    for (let k = 0; k < queue.length; k++) {
      const cell = queue.items[k];
      for (let spot = this.firstIn[cell]; spot >= 0; spot = this.next.items[spot]) {
        if (isClose(spots[SPOT * spot] - x, spots[SPOT * spot + 1] - y, spots, SPOT * spot + METRIC)) return false;
      }
      for (let i = 0; i < 3; i++) {
        const [a, b] = [nodes[3 * cell + ((i + 1) % 3)], nodes[3 * cell + ((i + 2) % 3)]];
        const [ax, ay] = [points[3 * a] - x, points[3 * a + 1] - y];
        if (this.kept[a] && isClose(ax, ay, metric, TENSOR * a)) return false;
        const square = squaredToSegment(
          own,
          ax,
          ay,
          points[3 * b] - points[3 * a],
          points[3 * b + 1] - points[3 * a + 1],
        );
        const other = this.neighbours[3 * cell + i];
        if (other < 0 && square < CLEARANCE ** 2 * least) return false;
        if (other < 0 || seen[other] === this.stamp || square > 2 * least) continue;
        seen[other] = this.stamp;
        queue.push(other);
      }
    }
    return true;
  }
}

/** From the origin to the segment that starts at a and runs along e. */
function squaredToSegment(m: Float64Array, ax: number, ay: number, ex: number, ey: number): number {
  const t = Math.max(0, Math.min(1, -productIn(m, ax, ay, ex, ey) / productIn(m, ex, ey, ex, ey)));
  return productIn(m, ax + t * ex, ay + t * ey, ax + t * ex, ay + t * ey);
}
