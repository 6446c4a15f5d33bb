import type { Complex } from "../../mesh/complex.js";
import { smoothNeighbours } from "../../mesh/shape/pieces.js";
import { TENSOR } from "../../numeric/tensor.js";
import { productIn } from "./trajectory.js";

/** In a varying metric flips can go round in a circle. */
const MOST_FLIPS_PER_CELL = 200;

/**
 * Lawson's flips towards the Delaunay triangulation in the metric, in place. Unlike swaps for quality they pass through
 * worse triangles, which is the only way out of the fans that a Euclidean triangulation of stretched rows has.
 */
export function flipToDelaunay(complex: Complex, metric: Float64Array): void {
  const { simplices, patches } = complex;
  const cells = simplices[2];
  const { nodes, points, labels } = cells;
  const neighbours = smoothNeighbours(cells, complex);
  const mean = new Float64Array(3);
  const turnOf = (o: number, a: number, b: number): number =>
    (points[3 * a] - points[3 * o]) * (points[3 * b + 1] - points[3 * o + 1]) -
    (points[3 * a + 1] - points[3 * o + 1]) * (points[3 * b] - points[3 * o]);
  /** Up to a common factor. */
  const cotangent = (o: number, a: number, b: number): number =>
    productIn(
      mean,
      points[3 * a] - points[3 * o],
      points[3 * a + 1] - points[3 * o + 1],
      points[3 * b] - points[3 * o],
      points[3 * b + 1] - points[3 * o + 1],
    ) / turnOf(o, a, b);
  const relink = (cell: number, from: number, to: number): void => {
    if (cell >= 0) neighbours[neighbours.indexOf(from, 3 * cell)] = to;
  };

  const pending = [...labels.keys()].filter((cell) => !patches[labels[cell]].frozen);
  for (let flips = 0; pending.length && flips < MOST_FLIPS_PER_CELL * cells.count;) {
    const cell = pending.pop()!;
    for (let i = 0; i < 3; i++) {
      const other = neighbours[3 * cell + i];
      if (other < 0) continue;
      const j = neighbours.indexOf(cell, 3 * other) - 3 * other;
      const [own, next, last] = [3 * cell + i, 3 * cell + ((i + 1) % 3), 3 * cell + ((i + 2) % 3)];
      const [far, farNext, farLast] = [3 * other + j, 3 * other + ((j + 1) % 3), 3 * other + ((j + 2) % 3)];
      const [p, a, b, q] = [nodes[own], nodes[next], nodes[last], nodes[far]];
      for (let k = 0; k < 3; k++)
        mean[k] = metric[TENSOR * p + k] + metric[TENSOR * a + k] + metric[TENSOR * b + k] + metric[TENSOR * q + k];
      const rounding = 1e-9 * Math.sqrt(mean[0] * mean[2] - mean[1] ** 2);
      if (!(cotangent(p, a, b) + cotangent(q, b, a) < -rounding && turnOf(p, a, q) > 0 && turnOf(q, b, p) > 0))
        continue;
      nodes[last] = q;
      nodes[farLast] = p;
      relink((neighbours[own] = neighbours[farNext]), other, cell);
      relink((neighbours[far] = neighbours[next]), cell, other);
      neighbours[next] = other;
      neighbours[farNext] = cell;
      pending.push(cell, other);
      flips++;
      break;
    }
  }
}
