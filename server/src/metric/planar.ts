import { Locator } from "../mesh/locator.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { TENSOR, tensorExp, tensorLog } from "../numeric/tensor.js";

/** Below this logarithm of the aspect ratio, the eigenvectors are noise. */
const ROUND = 1e-3;

/** A metric on planar triangles, read anywhere by log-Euclidean interpolation. */
export class PlanarMetric {
  /** At the last place read: xx, xy and yy, in a whole tensor. */
  readonly logarithm = new Float64Array(TENSOR);
  private readonly locator: Locator;
  private readonly logarithms: Float64Array;
  /** Where the last reading ended and the next begins. */
  host = -1;

  constructor(cells: SimplexMesh, metric: Float64Array) {
    this.locator = new Locator(cells);
    this.logarithms = new Float64Array(metric.length);
    for (let at = 0; at < metric.length; at += TENSOR) if (metric[at] > 0) tensorLog(metric, at, this.logarithms, at);
  }

  /** Scales it to agree, on average, with a metric that is given at these points. */
  matchScale(points: Float64Array, metric: Float64Array): this {
    const { logarithms } = this;
    let sum = 0;
    for (let point = 0, at = 0; at < metric.length; point += 3, at += TENSOR) {
      const log = this.read(points[point], points[point + 1]);
      sum += Math.log(metric[at] * metric[at + 2] - metric[at + 1] ** 2) - log[0] - log[2];
    }
    const shift = (TENSOR * sum) / (2 * metric.length);
    for (let at = 0; at < logarithms.length; at += TENSOR) {
      logarithms[at] += shift;
      logarithms[at + 2] += shift;
    }
    return this;
  }

  read(x: number, y: number): Float64Array {
    const { locator, logarithm, logarithms } = this;
    const { width, nodes } = locator.mesh;
    const at = width * (this.host = locator.follow(x, y, 0, this.host));
    for (let k = 0; k < 3; k++) {
      logarithm[k] = 0;
      for (let i = 0; i < 3; i++) logarithm[k] += locator.weights[i] * logarithms[TENSOR * nodes[at + i] + k];
    }
    logarithm[5] = (logarithm[0] + logarithm[2]) / 2;
    return logarithm;
  }

  /** The eigenvalues at a place, and the angle of the smaller one's vector: NaN where they are nearly equal. */
  axesAt(x: number, y: number): { larger: number; smaller: number; angle: number } {
    const log = this.read(x, y);
    const [mean, half] = [(log[0] + log[2]) / 2, (log[0] - log[2]) / 2];
    const radius = Math.sqrt(half * half + log[1] * log[1]);
    const spread = radius > ROUND ? radius : 0;
    return {
      larger: Math.exp(mean + spread),
      smaller: Math.exp(mean - spread),
      angle: spread ? Math.atan2(-log[1], -half) / 2 : NaN,
    };
  }

  /** The metric at each node of other cells. */
  atNodes({ nodes, points }: SimplexMesh): Float64Array {
    const metric = new Float64Array((TENSOR * points.length) / 3);
    for (const node of nodes) {
      if (!metric[TENSOR * node])
        tensorExp(this.read(points[3 * node], points[3 * node + 1]), 0, metric, TENSOR * node);
    }
    return metric;
  }
}
