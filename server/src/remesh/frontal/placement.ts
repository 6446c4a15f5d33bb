import { CurvedComplex } from "../../curve/curvedComplex.js";
import { straightenRows } from "../../curve/rows.js";
import { SideTable } from "../../mesh/classify/sideTable.js";
import type { Complex, Shape } from "../../mesh/complex.js";
import type { PlanarMetric } from "../../metric/planar.js";
import { IntList, resized } from "../../support/arrays.js";
import { costOfQuality } from "../metricFit.js";
import type { Pass } from "../pass.js";
import { removeEars } from "../remesh.js";
import { Remesher } from "../remesher.js";
import { schedule } from "../schedule.js";
import { triangulate } from "../triangulate.js";
import { Cloud, METRIC, SPOT, TURN } from "./cloud.js";
import { flipToDelaunay } from "./flips.js";
import { Walker, type Trajectory } from "./trajectory.js";

export interface Placement {
  placement: "aligned" | "orthogonal";
  trajectory: Trajectory;
}

/** How many neighbours a point proposes, and the spacing that gives the triangles the area of a unit one. */
const LATTICES = { aligned: { arms: 6, spacing: 1 }, orthogonal: { arms: 4, spacing: Math.sqrt(Math.sqrt(3) / 2) } };
/** Shares of the spacing: no two points come nearer than the first, and a hole wider than the second gets a point. */
const [NEAREST, HOLE] = [0.7, 0.8];
const COUNT_TOLERANCE = 0.01;
const MOST_TRIES = 4;
/** Longer edges are split. A right triangle's hypotenuse needs the room. */
const LONGEST = 1.7;
const TIDYING_ROUNDS = 3;

/**
 * Replaces the inner vertices of planar triangles that fit a metric by as many that lie in rows along it (Loseille 2014;
 * Bawin 2024, 7.1). Undefined where the features cannot be triangulated afresh, as when a slit's two sides coincide.
 */
export function placeFrontally(
  linear: Complex,
  shape: Shape,
  metric: PlanarMetric,
  how: Placement,
): Complex | undefined {
  const cells = linear.simplices[2];
  const tensors = metric.atNodes(cells);
  const { arms } = LATTICES[how.placement];
  let { spacing } = LATTICES[how.placement];
  let [best, least]: [Complex | undefined, number] = [undefined, Infinity];
  for (let tries = 0; tries < MOST_TRIES && least > COUNT_TOLERANCE; tries++) {
    const cloud = new Cloud(linear, tensors);
    advance(cloud, linear, new Walker(metric, how.trajectory), arms, spacing);
    const joined = connect(cloud, linear);
    if (!joined) break;
    const placed = tidy(joined, shape, metric, how);
    const ratio = placed.simplices[2].count / cells.count;
    if (Math.abs(ratio - 1) < least) [best, least] = [placed, Math.abs(ratio - 1)];
    spacing *= Math.sqrt(ratio);
  }
  return best;
}

/** Each point proposes its neighbours. The finest go first, so that rows run undisturbed where they matter most. */
function advance(cloud: Cloud, { simplices, points }: Complex, walker: Walker, arms: number, spacing: number): void {
  const { nodes, count } = simplices[2];
  const waiting = new Map<number, { spots: IntList; done: number }>();
  const fineness = (m: Float64Array, at: number): number => Math.round(Math.log2(m[at] + m[at + 2]));
  const offer = (near: number, gap: number): void => {
    const spot = cloud.offer(walker, near, gap);
    if (spot < 0) return;
    const level = fineness(cloud.spots, SPOT * spot + METRIC);
    const queue = waiting.get(level) ?? { spots: new IntList(), done: 0 };
    waiting.set(level, queue);
    queue.spots.push(spot);
  };
  const propose = (x: number, y: number, turn: number | undefined, near: number): void => {
    for (let arm = 0; arm < arms; arm++) {
      walker.standAt(x, y, turn).walk((2 * Math.PI * arm) / arms, spacing);
      offer(near, NEAREST * spacing);
    }
  };
  const standIn = (cell: number): Walker => {
    const [x, y] = [0, 1].map(
      (axis) => nodes.subarray(3 * cell, 3 * cell + 3).reduce((sum, node) => sum + points[3 * node + axis], 0) / 3,
    );
    return walker.standAt(x, y);
  };
  const drain = (): void => {
    while (waiting.size) {
      const level = Math.max(...waiting.keys());
      const queue = waiting.get(level)!;
      const spot = queue.spots.items[queue.done++];
      if (queue.done === queue.spots.length) waiting.delete(level);
      propose(
        cloud.spots[SPOT * spot],
        cloud.spots[SPOT * spot + 1],
        cloud.spots[SPOT * spot + TURN],
        cloud.hosts.items[spot],
      );
    }
  };
  const levels = new Int32Array(count).map((_, cell) => fineness(standIn(cell).tensor, 0));
  for (const cell of [...levels.keys()].sort((a, b) => levels[b] - levels[a])) {
    standIn(cell);
    offer(cell, HOLE * spacing);
    drain();
  }
}

/** The constrained Delaunay triangulation of each region's features and points. */
function connect(cloud: Cloud, linear: Complex): Complex | undefined {
  const [, lines, cells] = linear.simplices;
  const first = linear.points.length / 3;
  const points = resized(linear.points, 3 * (first + cloud.hosts.length));
  const regions = new Map<number, { cells: number[]; points: number[] }>();
  cells.labels.forEach((label, cell) =>
    (regions.get(label) ?? regions.set(label, { cells: [], points: [] }).get(label))?.cells.push(cell),
  );
  cloud.hosts.toArray().forEach((host, spot) => {
    points.set(
      [cloud.spots[SPOT * spot], cloud.spots[SPOT * spot + 1], points[3 * cells.nodes[0] + 2]],
      3 * (first + spot),
    );
    regions.get(cells.labels[host])?.points.push(first + spot);
  });
  const features = new SideTable(1);
  for (let line = 0; line < lines.count; line++) features.add(lines.nodes, 2 * line);

  const [nodes, labels] = [new IntList(), new IntList()];
  const numbers = new Int32Array(points.length / 3);
  for (const [label, region] of regions) {
    const old = region.cells.flatMap((cell) => [...cells.nodes.subarray(3 * cell, 3 * cell + 3)]);
    const own = [...new Set(old.filter((node) => cloud.kept[node])), ...region.points];
    own.forEach((node, number) => (numbers[node] = number));
    const sidesOfLine = new Map<number, number>();
    old.forEach((node, k) => {
      const line = features.find([node, old[k % 3 === 2 ? k - 2 : k + 1]]);
      if (line >= 0) sidesOfLine.set(line, (sidesOfLine.get(line) ?? 0) + 1);
    });
    const [walls, embedded] = [1, 2].map((sides) =>
      Int32Array.from(
        [...sidesOfLine].flatMap(([line, count]) =>
          count === sides ? [0, 1].map((end) => numbers[lines.nodes[2 * line + end]]) : [],
        ),
      ),
    );
    const places = new Float64Array(3 * own.length).map((_, k) => points[3 * own[Math.floor(k / 3)] + (k % 3)]);
    const fresh = linear.patches[label].frozen
      ? old
      : triangulate({ points: places, walls, embedded })?.map((number) => own[number]);
    if (!fresh) return undefined;
    for (const node of fresh) nodes.push(node);
    while (3 * labels.length < nodes.length) labels.push(label);
  }
  const triangles = { ...cells, count: labels.length, nodes: nodes.toArray(), labels: labels.toArray() };
  const simplices = linear.simplices.with(2, triangles).map((all) => ({ ...all, points }));
  return { ...linear, points, simplices, origins: resized(linear.origins, points.length / 3).fill(-1, first) };
}

/** Joins the points as the metric would have them, and mends the places where rows meet each other or the boundary. */
function tidy(joined: Complex, shape: Shape, metric: PlanarMetric, { placement }: Placement): Complex {
  flipToDelaunay(joined, metric.atNodes(joined.simplices[2]));
  const { swap, move } = schedule(2).polish;
  const fairCost = costOfQuality(0.3, 2);
  const pass: Pass = {
    collapse: { shortest: 0.55, longest: LONGEST, fairCost },
    split: { longest: LONGEST, leastBulk: 0, nearest: 0.45, fairCost, worsening: 1 },
    rounds: 2,
    swap: swap && { ...swap, longest: Infinity },
    // Springs would pull the rows apart.
    move: move && { ...move, descendAbove: costOfQuality(0.65, 2), leastStep: Infinity },
  };
  const mended = (complex: Complex): Complex => {
    const remesher = new Remesher(complex, shape, metric.atNodes(complex.simplices[2]));
    remesher.run({ rounds: 2, swap: pass.swap });
    remesher.run(pass);
    removeEars(remesher);
    return remesher.result().complex;
  };
  let complex = mended(joined);
  for (let round = 0; round < TIDYING_ROUNDS; round++) {
    const moving = new CurvedComplex(complex, shape);
    straightenRows(moving, metric, placement === "orthogonal");
    complex = mended(moving.result());
  }
  return complex;
}
