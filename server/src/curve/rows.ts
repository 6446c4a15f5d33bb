import type { PlanarMetric } from "../metric/planar.js";
import type { CurvedComplex } from "./curvedComplex.js";
import { Relaxation } from "./relaxation.js";

/** An edge is drawn to an eigenvector with a force that fades beyond about this sine of the angle between them. */
const CAPTURE = 0.2;
/** The weights of alignment and of length, against that of shape. */
const [ALIGNMENT, LENGTH] = [0.03, 0.1];
/** A triangle resists when its quality falls below that of a right isosceles one. */
const FAIR = Math.sqrt(3) / 2;
const EFFORT = { steps: 20, tolerance: 1e-3, firstStep: 0.05 };

/**
 * Moves the vertices of straight planar triangles to mend the poor ones where rows meet and, if `toEigenvectors`, to
 * turn the edges that nearly follow an eigenvector onto it.
 */
export function straightenRows(curved: CurvedComplex, metric: PlanarMetric, toEigenvectors: boolean): void {
  const { cells } = curved;
  const { count, nodes, points } = cells;
  const frames = new Float64Array(4 * count);
  for (let cell = 0; cell < count; cell++) {
    const [x, y] = [0, 1].map(
      (axis) => [0, 1, 2].reduce((sum, i) => sum + points[3 * nodes[3 * cell + i] + axis], 0) / 3,
    );
    const { larger, smaller, angle } = metric.axesAt(x, y);
    const [cos, sin] = [Math.cos(angle || 0), Math.sin(angle || 0)];
    frames.set(
      [cos * Math.sqrt(smaller), sin * Math.sqrt(smaller), -sin * Math.sqrt(larger), cos * Math.sqrt(larger)],
      4 * cell,
    );
  }
  const [edges, slopes] = [new Float64Array(6), new Float64Array(6)];
  const energy = (cell: number, gradient: Float64Array): number => {
    const at = 4 * cell;
    for (let i = 0; i < 3; i++) {
      const [a, b] = [3 * nodes[3 * cell + i], 3 * nodes[3 * cell + ((i + 1) % 3)]];
      for (let j = 0; j < 2; j++)
        edges[2 * i + j] =
          frames[at + 2 * j] * (points[b] - points[a]) + frames[at + 2 * j + 1] * (points[b + 1] - points[a + 1]);
    }
    const cost = shapeCost(edges, slopes) + edgeCosts(edges, toEigenvectors ? ALIGNMENT : 0, slopes);
    for (let i = 0; i < 3; i++) {
      for (let axis = 0; axis < 2; axis++) {
        const pull = slopes[2 * i] * frames[at + axis] + slopes[2 * i + 1] * frames[at + 2 + axis];
        gradient[3 * i + axis] -= pull;
        gradient[3 * ((i + 1) % 3) + axis] += pull;
      }
    }
    return cost;
  };
  new Relaxation(cells, curved.straight, curved).run(cells.labels.keys(), energy, true, EFFORT);
}

/** Of three edges in the metric's own axes. It sets the slopes by them, and is infinite for a folded triangle. */
function shapeCost(edges: Float64Array, slopes: Float64Array): number {
  const area = edges[0] * edges[3] - edges[1] * edges[2];
  let sum = 0;
  for (let k = 0; k < 6; k++) sum += edges[k] * edges[k];
  if (!(area > 0)) return Infinity;
  const distortion = sum / (2 * Math.sqrt(3) * area);
  const excess = Math.max(0, distortion - 1 / FAIR);
  const factor = 2 * excess * distortion;
  for (let k = 0; k < 6; k++)
    slopes[k] = (2 * factor * edges[k]) / sum - (k < 4 ? (factor * (k % 3 ? -1 : 1) * edges[3 - k]) / area : 0);
  return excess * excess;
}

/** For an edge of a length outside the unit band, and for one that misses an axis. It adds to the slopes. */
function edgeCosts(edges: Float64Array, alignment: number, slopes: Float64Array): number {
  let cost = 0;
  for (let k = 0; k < 6; k += 2) {
    const square = edges[k] ** 2 + edges[k + 1] ** 2;
    const log = Math.log(square);
    const outside = log - Math.max(-0.5, Math.min(0.6, log));
    const miss = (edges[k] * edges[k + 1]) / (square * CAPTURE);
    const fade = 1 / (1 + miss * miss);
    cost += LENGTH * outside * outside + alignment * (1 - fade);
    for (let j = 0; j < 2; j++) {
      const byMiss = (edges[k + 1 - j] / CAPTURE - 2 * miss * edges[k + j]) / square;
      slopes[k + j] += (4 * LENGTH * outside * edges[k + j]) / square + 2 * alignment * miss * fade * fade * byMiss;
    }
  }
  return cost;
}
