import { isPlanar, straightMeasure, type SimplexMesh } from "../mesh/simplexMesh.js";
import { positiveDeterminant, quadraticForm, TENSOR } from "../numeric/tensor.js";
import { between, normalize, reject, vector } from "../numeric/vector.js";

/** The measure of the regular simplex with unit edges, by dimension. */
export const UNIT_MEASURE = [1, 1, Math.sqrt(3) / 4, Math.SQRT2 / 12];

/** How many regular unit simplices fill the cells, with the metric interpolated by its logarithm. */
export function elementCount(cells: SimplexMesh, metric: Float64Array): number {
  const { dim, count, width, nodes, points } = cells;
  const densities = dim === 3 || isPlanar(cells) ? pointDensities(dim, metric) : undefined;
  // This rule on the corners and the centre is exact to degree 2.
  const cornerWeight = 1 / ((dim + 1) * (dim + 2));
  const centreWeight = (dim + 1) / (dim + 2);
  let total = 0;
  for (let cell = 0; cell < count; cell++) {
    if (!densities) spanPlane(cells, cell);
    let sum = 0;
    let product = 1;
    for (let i = 0; i <= dim; i++) {
      const point = nodes[cell * width + i];
      const density = densities ? densities[point] : densityInPlane(metric, TENSOR * point);
      sum += density;
      product *= density;
    }
    const centre = dim === 3 ? Math.sqrt(Math.sqrt(product)) : Math.cbrt(product);
    total += Math.abs(straightMeasure(points, dim, nodes, cell * width)) * (cornerWeight * sum + centreWeight * centre);
  }
  return total / UNIT_MEASURE[dim];
}

function pointDensities(dim: number, metric: Float64Array): Float64Array {
  const densities = new Float64Array(metric.length / TENSOR);
  for (let p = 0, at = 0; p < densities.length; p++, at += TENSOR) {
    const determinant = dim === 3 ? positiveDeterminant(metric, at) : metric[at] * metric[at + 2] - metric[at + 1] ** 2;
    densities[p] = Math.sqrt(Math.max(determinant, 0));
  }
  return densities;
}

const u = vector();
const v = vector();

function spanPlane({ points, nodes, width }: SimplexMesh, cell: number): void {
  normalize(between(points, nodes[cell * width], nodes[cell * width + 1], u));
  normalize(reject(between(points, nodes[cell * width], nodes[cell * width + 2], v), u));
}

function densityInPlane(metric: Float64Array, at: number): number {
  const uu = quadraticForm(metric, at, u[0], u[1], u[2]);
  const vv = quadraticForm(metric, at, v[0], v[1], v[2]);
  const uv = (quadraticForm(metric, at, u[0] + v[0], u[1] + v[1], u[2] + v[2]) - uu - vv) / 2;
  return Math.sqrt(Math.max(uu * vv - uv * uv, 0));
}
