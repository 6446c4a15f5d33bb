import { isPlanar, type SimplexMesh } from "../mesh/simplexMesh.js";
import type { Incidence } from "../mesh/topology.js";
import { TENSOR } from "../numeric/tensor.js";
import { densityOf } from "./convert.js";
import { NONE } from "./fabric.js";
import { edgeLength } from "./lengths.js";
import { metricFit, qualityOfCost, type Geometry } from "./metricFit.js";

export interface Conformity {
  /** The mean ratio of each cell, in the metric of its finest corner; 0 if it is inverted. */
  qualities: Float32Array;
  /** Of each edge. */
  lengths: Float32Array;
}

/** How well the straight cells fit the metric, as the Unstructured Grid Adaptation Working Group measures it. */
export function conformity(cells: SimplexMesh, metric: Float64Array, { starts, items }: Incidence): Conformity {
  const { dim, count, width, nodes, points } = cells;
  const planar = isPlanar(cells);
  const densities = new Float64Array(points.length / 3);
  for (let point = 0; point < densities.length; point++) densities[point] = densityOf(metric, TENSOR * point, planar);
  const geometry: Geometry = { dim, planar, points, metric, densities };

  const fit = metricFit(geometry);
  const qualities = new Float32Array(count);
  for (let cell = 0, at = 0; cell < count; cell++, at += width) {
    const cost = fit.cost(nodes[at], nodes[at + 1], nodes[at + 2], dim === 3 ? nodes[at + 3] : NONE);
    qualities[cell] = qualityOfCost(cost, dim);
  }
  const lengths = new Float32Array(items.length / 2);
  for (let point = 0, edge = 0; point < densities.length; point++) {
    for (let k = starts[point]; k < starts[point + 1]; k++) {
      if (items[k] > point) lengths[edge++] = edgeLength(geometry, point, items[k]);
    }
  }
  return { qualities, lengths };
}
