import { Eigensystem, TENSOR } from "../numeric/tensor.js";

export interface SizeLimits {
  hmin: number;
  hmax: number;
  /** The largest ratio of the sizes at one point. */
  anisotropy: number;
}

export const NO_LIMITS: SizeLimits = { hmin: 0, hmax: Infinity, anisotropy: Infinity };

/** Holds each size within the limits, in place. Too much anisotropy shortens the long sizes. */
export function limitMetric(metric: Float64Array, { hmin, hmax, anisotropy }: SizeLimits): Float64Array {
  if (hmin === 0 && hmax === Infinity && anisotropy === Infinity) return metric;
  const eigen = new Eigensystem();
  const { values } = eigen;
  const highest = hmin ** -2;
  for (let at = 0; at < metric.length; at += TENSOR) {
    eigen.decompose(metric, at);
    const largest = Math.min(Math.max(values[0], values[1], values[2]), highest);
    const lowest = Math.max(1 / (hmax * hmax), largest / (anisotropy * anisotropy));
    let changed = false;
    for (let i = 0; i < 3; i++) {
      const value = Math.max(Math.min(values[i], highest), lowest);
      changed ||= value !== values[i];
      values[i] = value;
    }
    if (changed) eigen.compose(metric, at);
  }
  return metric;
}

/** For a mesh in a plane of constant z: uncouples z and gives it the longer size of the plane, which no limit heeds. */
export function settleNormals(metric: Float64Array): Float64Array {
  for (let at = 0; at < metric.length; at += TENSOR) {
    const [xx, xy, yy] = [metric[at], metric[at + 1], metric[at + 2]];
    const largest = (xx + yy) / 2 + Math.sqrt(((xx - yy) * (xx - yy)) / 4 + xy * xy);
    metric[at + 3] = metric[at + 4] = 0;
    metric[at + 5] = (xx * yy - xy * xy) / largest;
  }
  return metric;
}
