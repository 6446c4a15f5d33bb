import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { PlanarMetric } from "../../server/src/metric/planar.js";
import { grid, type PointMap } from "./grids.js";

/** Gives xx, xy and yy. */
export type MetricFormula = (x: number, y: number) => number[];

export function tensorsAt({ points }: SimplexMesh, formula: MetricFormula): Float64Array {
  const tensors = new Float64Array(2 * points.length);
  for (let at = 0; at < points.length; at += 3) tensors.set([...formula(points[at], points[at + 1]), 0, 0, 1], 2 * at);
  return tensors;
}

/** The formula, sampled finely on the image of the unit square. */
export function planarMetric(formula: MetricFormula, map?: PointMap): PlanarMetric {
  const cells = grid(2, 48, 1, map);
  return new PlanarMetric(cells, tensorsAt(cells, formula));
}
