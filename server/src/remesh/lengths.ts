import { UNIT_MEASURE } from "../metric/count.js";
import { quadraticForm, TENSOR } from "../numeric/tensor.js";
import type { Geometry } from "./metricFit.js";

/** The logarithmic mean of the lengths in the two ends' metrics, by Simpson's rule. */
export function meanLength(atOne: number, atOther: number): number {
  return (2 * Math.sqrt(atOne * atOther) + (atOne + atOther) / 2) / 3;
}

/** The length of the edge in the metric of `a` alone. */
export function lengthSeenFrom({ points, metric }: Geometry, a: number, b: number): number {
  const x = points[3 * b] - points[3 * a];
  const y = points[3 * b + 1] - points[3 * a + 1];
  const z = points[3 * b + 2] - points[3 * a + 2];
  return Math.sqrt(quadraticForm(metric, TENSOR * a, x, y, z));
}

export function edgeLength({ points, metric }: Geometry, a: number, b: number): number {
  const x = points[3 * b] - points[3 * a];
  const y = points[3 * b + 1] - points[3 * a + 1];
  const z = points[3 * b + 2] - points[3 * a + 2];
  return meanLength(
    Math.sqrt(quadraticForm(metric, TENSOR * a, x, y, z)),
    Math.sqrt(quadraticForm(metric, TENSOR * b, x, y, z)),
  );
}

/** How many unit cells fit in the cell on `corners[at ..]`. */
export function cellBulk(geometry: Geometry, corners: Int32Array, at: number): number {
  const { dim, planar, points, densities } = geometry;
  const a = corners[at];
  const b = corners[at + 1];
  const c = corners[at + 2];
  if (dim === 2 && !planar)
    return heron(edgeLength(geometry, a, b), edgeLength(geometry, b, c), edgeLength(geometry, c, a));
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const area = ux * vy - uy * vx;
  if (dim === 2) {
    const mean = meanDensity(densities[a], densities[b], densities[c]);
    return (Math.abs(area) * mean) / (2 * UNIT_MEASURE[2]);
  }
  const d = corners[at + 3];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  const volume =
    (points[3 * d] - points[3 * a]) * (uy * vz - uz * vy) +
    (points[3 * d + 1] - points[3 * a + 1]) * (uz * vx - ux * vz) +
    (points[3 * d + 2] - points[3 * a + 2]) * area;
  const mean = Math.sqrt(Math.sqrt(densities[a] * densities[b]) * Math.sqrt(densities[c] * densities[d]));
  return (Math.abs(volume) * mean) / (6 * UNIT_MEASURE[3]);
}

/** Close to the geometric mean, without its cube root. */
function meanDensity(a: number, b: number, c: number): number {
  const guess = (Math.sqrt(a * b) + Math.sqrt(b * c) + Math.sqrt(c * a)) / 3;
  return Math.sqrt(Math.sqrt(a * b) * Math.sqrt(c * guess));
}

function heron(a: number, b: number, c: number): number {
  return Math.sqrt(Math.max(0, ((a + b + c) * (b + c - a) * (c + a - b) * (a + b - c)) / 3));
}
