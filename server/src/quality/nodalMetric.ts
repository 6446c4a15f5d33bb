import type { ElementType } from "../mesh/elementTypes.js";
import { referenceSimplex } from "../mesh/reference.js";
import { isPositiveDefinite, TENSOR, tensorExp, tensorLog } from "../numeric/tensor.js";
import type { Gauge } from "./gauge.js";

/** A metric given at nodes, read inside elements by log-Euclidean interpolation. */
export class NodalMetric {
  /** Holds the result of the last reading. */
  readonly tensor = new Float64Array(TENSOR);
  private readonly logs: Float64Array;
  /** For each node: 1 once its logarithm is known, -1 if it has none, 0 until it is asked for. */
  private readonly states: Int8Array;

  /** A node whose tensor is not positive definite counts as having none. */
  constructor(readonly tensors: Float64Array) {
    this.logs = new Float64Array(tensors.length);
    this.states = new Int8Array(tensors.length / TENSOR);
  }

  covers(nodes: Int32Array, at: number, count: number): boolean {
    for (let i = 0; i < count; i++) if (!this.has(nodes[at + i])) return false;
    return true;
  }

  /** Between `count` nodes, with the weights from `weights[from]` on, or else equal ones. */
  blend(nodes: Int32Array, at: number, count: number, weights?: Float64Array, from = 0): Float64Array {
    const { tensor, logs } = this;
    if (!this.covers(nodes, at, count)) return tensor.fill(NaN);
    for (let k = 0; k < TENSOR; k++) {
      let sum = 0;
      for (let i = 0; i < count; i++)
        sum += (weights ? weights[from + i] : 1 / count) * logs[TENSOR * nodes[at + i] + k];
      tensor[k] = sum;
    }
    tensorExp(tensor, 0, tensor, 0);
    return tensor;
  }

  /** Puts the element that the gauge has taken in the metric: its mean on a straight one, the local one on a curved one. */
  apply(gauge: Gauge, nodes: Int32Array, at: number): Gauge {
    const { type } = gauge;
    const mean = this.blend(nodes, at, type.corners);
    if (type.order === 1 || !(isLagrangeSimplex(type) || this.covers(nodes, at, type.width)))
      return gauge.inMetric(mean, 0);
    gauge.cornersInMetric(mean, 0);
    for (let i = 0; i < type.width; i++) {
      const node = nodes[at + i];
      if (this.has(node)) gauge.sampleInMetric(i, this.tensors, TENSOR * node);
      else {
        const { barycentric } = referenceSimplex(type.dim, type.order);
        gauge.sampleInMetric(i, this.blend(nodes, at, type.corners, barycentric, i * type.corners), 0);
      }
    }
    return gauge;
  }

  private has(node: number): boolean {
    const { states, tensors } = this;
    if (!states[node]) {
      states[node] = isPositiveDefinite(tensors, TENSOR * node) ? 1 : -1;
      if (states[node] > 0) tensorLog(tensors, TENSOR * node, this.logs, TENSOR * node);
    }
    return states[node] > 0;
  }
}

export function isLagrangeSimplex(type: ElementType): boolean {
  return type.simplex && type.complete;
}
