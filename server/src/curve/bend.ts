import type { Norm } from "../estimate/norm.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import type { PlanarMetric } from "../metric/planar.js";
import { TENSOR, quadraticForm } from "../numeric/tensor.js";
import type { Progress } from "../support/progress.js";
import { CellPolynomials } from "./cellPolynomials.js";
import type { CurvedComplex } from "./curvedComplex.js";
import { ErrorEnergy } from "./errorEnergy.js";
import { CellJacobians } from "./jacobians.js";
import { isometry, leastDistortion, leastLength, MetricEnergy, type MetricGoal } from "./metricEnergy.js";
import { metricProbe, type Probe } from "./probes.js";
import { Relaxation, type CellEnergy } from "./relaxation.js";

/** The Jacobian's coefficients stay above the first share of the straight cell's, and feel no barrier above the second. */
const [FLOOR, ONSET] = [0.25, 0.6];
/** The barrier's weight against the energy of a mean cell. */
const STIFFNESS = 0.1;
/** Stiffness is measured over this share of a cell, and counts from about this much: that of the barrier. */
const [NUDGE, SOFT] = [1e-3, 10];

interface Schedule {
  /** Before each round, what is followed is read afresh on the cells as they then lie. */
  rounds: number;
  steps: number;
  tolerance: number;
  cornersMove: boolean;
}

/** The fields whose interpolation error is to be lowered, and how it is measured. */
export interface ErrorGoal {
  probes: Probe[];
  order: number;
  norm: Norm;
}

/** Returns the error on each planar triangle; if `lower`, after moving the nodes between the corners to lower it. */
export function bendToError(
  curved: CurvedComplex,
  { probes, order, norm }: ErrorGoal,
  lower: boolean,
  progress: Progress,
): Float64Array {
  const { cells } = curved;
  const spare = new Float64Array(3 * cells.width);
  let [errors, unit] = [new Float64Array(0), 0];
  const prepare = (): CellEnergy => {
    const field = new CellPolynomials(
      cells,
      probes.map((probe) => probe(cells, order + 3)),
      order + 2,
    );
    const energy = new ErrorEnergy(cells, field, order, norm);
    for (let cell = 0; !errors.length && cell < cells.count; cell++) {
      energy.of(cell, spare);
      unit = Math.max(unit, energy.peak);
    }
    energy.unit = unit || 1;
    errors = new Float64Array(cells.count).map((_, cell) => {
      const integral = energy.of(cell, spare);
      return norm.power === Infinity ? energy.peak : unit * Math.max(integral, 0) ** (1 / energy.power);
    });
    return (cell, gradient) => energy.of(cell, gradient);
  };
  if (!lower) prepare();
  else bend(curved, prepare, { rounds: 3, steps: 50, tolerance: 0.02, cornersMove: false }, progress);
  return errors;
}

/** Moves the nodes between the corners to make the edges geodesics, or the triangles least distorted. */
export function bendToMetric(
  curved: CurvedComplex,
  metric: PlanarMetric,
  lowest: "length" | "distortion",
  progress: Progress,
): void {
  const goal = (lowest === "length" ? leastLength : leastDistortion)(curved.cells.order);
  followMetric(curved, metric, goal, { rounds: 2, steps: 25, tolerance: 1e-4, cornersMove: false }, progress);
}

/** Moves every node, so that the triangles become copies of one reference triangle as nearly as their topology allows. */
export function bendToIsometry(
  curved: CurvedComplex,
  metric: PlanarMetric,
  reference: "equilateral" | "right",
  progress: Progress,
): void {
  const { cells } = curved;
  const { count, width, nodes, points } = cells;
  const tensors = metric.atNodes(cells);
  const squares = new Float64Array(3 * count).map((_, k) => {
    const [a, b] = [1, 2].map((step) => nodes[Math.floor(k / 3) * width + ((k + step) % 3)]);
    const [x, y] = [points[3 * b] - points[3 * a], points[3 * b + 1] - points[3 * a + 1]];
    return Math.sqrt(quadraticForm(tensors, TENSOR * a, x, y, 0) * quadraticForm(tensors, TENSOR * b, x, y, 0));
  });
  const isLongest = (k: number): boolean => squares[k] === Math.max(...squares.subarray(k - (k % 3), k - (k % 3) + 3));
  const shapes = squares.map((_, k) => (reference === "right" && isLongest(k) ? 2 : 1));
  // The number of triangles is settled, and with it their size.
  const size = (squares.reduce((sum, square, k) => sum + Math.sqrt(square / shapes[k]), 0) / squares.length) ** 2;
  const goal = isometry(
    cells.order,
    shapes.map((shape) => shape * size),
  );
  followMetric(curved, metric, goal, { rounds: 4, steps: 30, tolerance: 1e-3, cornersMove: true }, progress);
}

function followMetric(
  curved: CurvedComplex,
  metric: PlanarMetric,
  goal: MetricGoal,
  schedule: Schedule,
  progress: Progress,
): void {
  const { cells } = curved;
  const prepare = (): CellEnergy => {
    const energy = new MetricEnergy(cells, new CellPolynomials(cells, [metricProbe(metric)(cells, 3)], 2), goal);
    return (cell, gradient) => energy.of(cell, gradient);
  };
  bend(curved, prepare, schedule, progress);
}

/** Lowers an energy under a barrier that keeps every cell valid. The last call of `prepare` sees the final mesh. */
function bend(curved: CurvedComplex, prepare: () => CellEnergy, schedule: Schedule, progress: Progress): void {
  const { cells, straight, normals } = curved;
  const { count, width, nodes, points } = cells;
  const jacobians = new CellJacobians(cells, straight);
  const spare = new Float64Array(3 * width);
  const totalOf = (energy: CellEnergy): number => free.reduce((sum, cell) => sum + energy(cell, spare), 0);

  // A cell that the boundary has already bent to the barrier stays as it is.
  const movable = curved.movable.slice();
  const beyond = jacobians.barrier(1.1 * FLOOR, ONSET, 1);
  const isFree = new Uint8Array(count).map((_, cell) => Number(beyond(cell, spare) < Infinity));
  nodes.forEach((node, k) => (movable[node] &= isFree[Math.floor(k / width)]));
  const free = [...isFree.keys()].filter((cell) => isFree[cell]);

  let energy = prepare();
  let total = totalOf(energy);
  const relaxation = new Relaxation(cells, straight, { movable, normals }, stiffnessOf(cells, energy, total / count));
  for (let round = 0; round < schedule.rounds && total > 0; round++) {
    const [own, before] = [energy, points.slice()];
    const barrier = jacobians.barrier(FLOOR, ONSET, (STIFFNESS * total) / free.length);
    const guarded: CellEnergy = (cell, gradient) => {
      const penalty = barrier(cell, gradient);
      return penalty < Infinity ? penalty + own(cell, gradient) : penalty;
    };
    relaxation.run(free, guarded, schedule.cornersMove, { ...schedule, firstStep: 0.05 });
    progress.advance((round + 1) / schedule.rounds);
    const reached = totalOf((energy = prepare()));
    if (!(reached < total)) {
      points.set(before);
      prepare();
    }
    if (!(reached < (1 - schedule.tolerance) * total)) break;
    total = reached;
  }
}

/**
 * How sharply each cell's energy grows as its edges bend, against a mean cell's energy. A long cell that holds a field
 * almost exactly while it is straight can be a million times stiffer than the rest.
 */
function stiffnessOf({ count, width, nodes, points }: SimplexMesh, energy: CellEnergy, mean: number): Float64Array {
  const [saved, spare] = [new Float64Array(2 * width), new Float64Array(3 * width)];
  return new Float64Array(count).map((_, cell) => {
    const own = nodes.subarray(cell * width, (cell + 1) * width);
    saved.forEach((_, k) => (saved[k] = points[3 * own[k >> 1] + (k & 1)]));
    const nudge = (corner: number, step: number): number => {
      for (let k = 6; k < saved.length; k++)
        points[3 * own[k >> 1] + (k & 1)] = saved[k] + step * (saved[2 * corner + (k & 1)] - saved[k]);
      return energy(cell, spare);
    };
    const bent = [0, 1, 2].reduce((sum, corner) => sum + nudge(corner, NUDGE) + nudge(corner, -NUDGE), 0) / 6;
    const growth = (bent - nudge(0, 0)) / (mean * NUDGE ** 2);
    return 1 + (growth > 0 && growth < Infinity ? growth / SOFT : 0);
  });
}
