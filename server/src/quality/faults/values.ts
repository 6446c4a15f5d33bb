import { isPositiveDefinite, TENSOR } from "../../numeric/tensor.js";
import type { NamedMetric } from "../ownMetric.js";
import type { Severity } from "./findings.js";
import type { Survey } from "./survey.js";

/** A node without any tensor is no fault: a metric is often given on corners alone. */
export function checkMetric(survey: Survey, { name, tensors }: NamedMetric, severity: Severity): void {
  const { nodeTags } = survey.mesh;
  for (let node = 0; node < nodeTags.length; node++) {
    const at = TENSOR * node;
    let sum = 0;
    for (let k = 0; k < TENSOR; k++) sum += tensors[at + k];
    if (!Number.isFinite(sum) || isPositiveDefinite(tensors, at)) continue;
    survey.findings.add(severity, "metric-not-positive", 0, () => ({
      node,
      field: name,
      message: `The metric "${name}" is not positive definite at node ${nodeTags[node]}: it gives no size there.`,
    }));
  }
}
