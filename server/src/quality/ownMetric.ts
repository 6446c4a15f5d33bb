import type { NodeField } from "../field/field.js";
import { meshDimension, type Mesh } from "../mesh/mesh.js";
import { setIsotropic, TENSOR } from "../numeric/tensor.js";

export interface NamedMetric {
  name: string;
  /** One for each node; NaN where the field gives none. They need not be positive. */
  tensors: Float64Array;
}

/** The word on its own: Mmg's `NAME:metric`, but not `volumetric strain`. */
const METRIC_NAME = /(?<![a-z])metric(?![a-z])/i;

export function canBeMetric({ components }: NodeField): boolean {
  return components === 1 || components === 9;
}

/** The view that a mesh names as its metric. */
export function ownMetricField({ fields }: Mesh): NodeField | undefined {
  return fields.findLast(
    (field): field is NodeField =>
      field.kind === "node" && canBeMetric(field) && field.steps.length > 0 && METRIC_NAME.test(field.name),
  );
}

export function ownMetric(mesh: Mesh): NamedMetric | undefined {
  const field = ownMetricField(mesh);
  return field && { name: field.name, tensors: metricTensors(mesh, field) };
}

/** From the last step of a field of sizes or of tensors. A size keeps its sign. */
export function metricTensors(mesh: Mesh, { components, steps }: NodeField): Float64Array {
  const { values } = steps[steps.length - 1];
  const count = values.length / components;
  const flat = meshDimension(mesh) < 3;
  const tensors = new Float64Array(TENSOR * count);
  for (let node = 0, to = 0; node < count; node++, to += TENSOR) {
    if (components === 1) {
      setIsotropic(tensors, to, values[node] === 0 ? 0 : 1 / (values[node] * Math.abs(values[node])));
      continue;
    }
    for (let i = 0, k = to; i < 3; i++)
      for (let j = 0; j <= i; j++) tensors[k++] = (values[9 * node + 3 * i + j] + values[9 * node + 3 * j + i]) / 2;
    if (flat && !tensors[to + 3] && !tensors[to + 4] && !tensors[to + 5]) tensors[to + 5] = Math.abs(tensors[to]);
  }
  return tensors;
}
