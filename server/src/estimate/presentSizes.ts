import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { pointNeighbours } from "../mesh/topology.js";
import { elementCount, UNIT_MEASURE } from "../metric/count.js";
import { Eigensystem, TENSOR, tensorExp } from "../numeric/tensor.js";
import { findSites, type Sites } from "./sites.js";

/** A size within this factor of the mean of the sizes at a point is the unevenness of a round mesh, not a wish. */
const UNEVEN = 1.25;

/** The metric that the cells have, without their accidents: it keeps their number, their density and their stretching. */
export function presentMetric(cells: SimplexMesh, sites: Sites = findSites(cells)): Float64Array {
  const { dim } = cells;
  const pointCount = cells.points.length / 3;
  const logs = new Float64Array(TENSOR * pointCount);
  const shares = new Float64Array(pointCount);
  const eigen = new Eigensystem();
  const { values } = eigen;
  const own = new Float64Array(TENSOR);
  for (let site = 0; site < sites.count; site++) {
    const cellCount = sites.cells.starts[site + 1] - sites.cells.starts[site];
    const measure = (sites.measures[site] * (dim + 1)) / cellCount;
    let mean = 0;
    for (let i = 0; i < dim; i++) mean += (values[i] = Math.log(sites.sizes[3 * site + i])) / dim;
    const size = measure > 0 ? Math.log(measure / UNIT_MEASURE[dim]) / dim : values.reduce((a, b) => Math.max(a, b));
    if (!(size > -300)) continue;
    let spread = 0;
    for (let i = 0; i < dim; i++) spread = Math.max(spread, Math.abs(values[i] - mean));
    const kept = measure > 0 && spread > 0 ? Math.max(0, 1 - (Math.log(UNEVEN) / spread) ** 2) : 0;
    for (let i = 0; i < dim; i++) values[i] = -2 * (size + kept * (values[i] - mean));
    if (dim === 2) values[2] = Math.min(values[0], values[1]);
    for (let i = 0; i < 9; i++) eigen.vectors[i] = sites.axes[9 * site + i];
    eigen.compose(own, 0);
    const vertex = sites.vertices[site];
    shares[vertex] += cellCount;
    for (let i = 0; i < TENSOR; i++) logs[TENSOR * vertex + i] += cellCount * own[i];
  }

  // Each vertex counts as much as all its neighbours together.
  const { starts, items } = pointNeighbours(cells);
  const metric = new Float64Array(logs.length);
  for (let p = 0; p < pointCount; p++) {
    let total = 0;
    for (let k = starts[p] - 1; k < starts[p + 1]; k++) {
      const q = k < starts[p] ? p : items[k];
      const weight = shares[q] && (q === p ? starts[p + 1] - starts[p] : 1);
      total += weight;
      for (let i = 0; weight && i < TENSOR; i++) metric[TENSOR * p + i] += (weight * logs[TENSOR * q + i]) / shares[q];
    }
    for (let i = 0; total && i < TENSOR; i++) metric[TENSOR * p + i] /= total;
    tensorExp(metric, TENSOR * p, metric, TENSOR * p);
  }
  const factor = (cells.count / elementCount(cells, metric)) ** (2 / dim);
  return metric.map((entry) => entry * factor);
}
