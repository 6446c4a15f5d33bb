import { isPositiveDefinite, TENSOR } from "../../numeric/tensor.js";
import type { NamedMetric } from "../ownMetric.js";
import type { Severity } from "./findings.js";
import type { Survey } from "./survey.js";

export function checkMetric({ mesh, findings }: Survey, { name, tensors }: NamedMetric, severity: Severity): void {
  for (const node of nonPositiveNodes(tensors)) {
    findings.add(severity, "metric-not-positive", 0, () => ({
      node,
      field: name,
      message: `The metric "${name}" is not positive definite at node ${mesh.nodeTags[node]}: it gives no size there.`,
    }));
  }
}

/** A node without any tensor is no fault: a metric is often given on corners alone. */
export function nonPositiveNodes(tensors: Float64Array): number[] {
  const nodes: number[] = [];
  for (let at = 0; at < tensors.length; at += TENSOR) {
    let sum = 0;
    for (let k = 0; k < TENSOR; k++) sum += tensors[at + k];
    if (Number.isFinite(sum) && !isPositiveDefinite(tensors, at)) nodes.push(at / TENSOR);
  }
  return nodes;
}
