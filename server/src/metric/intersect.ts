import { Eigensystem, TENSOR } from "../numeric/tensor.js";

const eigen = new Eigensystem();
const reduced = new Float64Array(TENSOR);

/**
 * Makes `t[at ..]` the metric with the largest unit ball that lies in its own and in that of `factor * other[from ..]`
 * (simultaneous reduction). It stays as it is, and the answer is false, if no eigenvalue would grow by the share `slack`.
 */
export function intersectTensor(
  t: Float64Array,
  at: number,
  other: Float64Array,
  from: number,
  factor = 1,
  slack = 1e-9,
): boolean {
  if (dominates(t, at, other, from, factor / (1 + slack))) return false;

  // With T = L L', the other metric becomes L^-1 O L^-T, and T the identity.
  const xx = Math.sqrt(t[at]);
  const yx = t[at + 1] / xx;
  const zx = t[at + 3] / xx;
  const yy = Math.sqrt(t[at + 2] - yx * yx);
  const zy = (t[at + 4] - zx * yx) / yy;
  const zz = Math.sqrt(t[at + 5] - zx * zx - zy * zy);
  const a0 = other[from] / xx;
  const a1 = other[from + 1] / xx;
  const a2 = other[from + 3] / xx;
  const b0 = (other[from + 1] - yx * a0) / yy;
  const b1 = (other[from + 2] - yx * a1) / yy;
  const b2 = (other[from + 4] - yx * a2) / yy;
  const c0 = (other[from + 3] - zx * a0 - zy * b0) / zz;
  const c1 = (other[from + 4] - zx * a1 - zy * b1) / zz;
  const c2 = (other[from + 5] - zx * a2 - zy * b2) / zz;
  reduced[0] = a0 / xx;
  reduced[1] = b0 / xx;
  reduced[2] = (b1 - yx * reduced[1]) / yy;
  reduced[3] = c0 / xx;
  reduced[4] = (c1 - yx * reduced[3]) / yy;
  reduced[5] = (c2 - zx * reduced[3] - zy * reduced[4]) / zz;

  const { values, vectors } = eigen.decompose(reduced, 0);
  let grown = false;
  for (let i = 0; i < 3; i++) {
    const excess = factor * values[i] - 1;
    if (!(excess > 0)) continue;
    grown ||= excess > slack;
    const x = xx * vectors[3 * i];
    const y = yx * vectors[3 * i] + yy * vectors[3 * i + 1];
    const z = zx * vectors[3 * i] + zy * vectors[3 * i + 1] + zz * vectors[3 * i + 2];
    t[at] += excess * x * x;
    t[at + 1] += excess * x * y;
    t[at + 2] += excess * y * y;
    t[at + 3] += excess * x * z;
    t[at + 4] += excess * y * z;
    t[at + 5] += excess * z * z;
  }
  return grown;
}

/** Intersects `metric` with `factor * other` at every point. */
export function intersectMetrics(metric: Float64Array, other: Float64Array, factor = 1): Float64Array {
  for (let at = 0; at < metric.length; at += TENSOR) intersectTensor(metric, at, other, at, factor);
  return metric;
}

/** Whether T - factor * O is positive. */
function dominates(t: Float64Array, at: number, other: Float64Array, from: number, factor: number): boolean {
  const xx = t[at] - factor * other[from];
  if (!(xx > 0)) return false;
  const xy = t[at + 1] - factor * other[from + 1];
  const xz = t[at + 3] - factor * other[from + 3];
  const yy = t[at + 2] - factor * other[from + 2] - (xy * xy) / xx;
  const yz = t[at + 4] - factor * other[from + 4] - (xy * xz) / xx;
  return yy > 0 && yy * (t[at + 5] - factor * other[from + 5] - (xz * xz) / xx) > yz * yz;
}
