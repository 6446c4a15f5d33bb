import type { Field, NodeField } from "../field/field.js";
import { transferFields } from "../field/transfer.js";
import { Locator } from "../mesh/locator.js";
import type { Mesh } from "../mesh/mesh.js";
import { linearSimplices } from "../mesh/simplexMesh.js";
import { nonPositiveNodes } from "../quality/faults/metric.js";
import { asMetric, isNamedMetric } from "../quality/ownMetric.js";
import type { Crew } from "../support/crew.js";
import type { Progress } from "../support/progress.js";
import type { AdaptSettings } from "./options/index.js";

/** Every field of `from` on the mesh `to`, where a metric is still one. */
export function carryFields(
  from: Mesh,
  to: Mesh,
  nodeOrigins: Int32Array,
  { transfer, metric }: Pick<AdaptSettings, "transfer" | "metric">,
  progress: Progress,
  crew?: Crew,
): Field[] {
  const fields = transferFields(from, to, nodeOrigins, transfer, progress, crew);
  from.fields.forEach((old, f) => {
    if (old.kind === "node" && (metric.includes(old.name) || isNamedMetric(old)))
      keepPositive(from, old, to, fields[f] as NodeField);
  });
  return fields;
}

/** High-order interpolation and projection overshoot. Where that leaves no size, the nearest old one is taken. */
function keepPositive(from: Mesh, old: NodeField, to: Mesh, carried: NodeField): void {
  const { components } = old;
  carried.steps.forEach((step, s) => {
    const tensors = asMetric(to, { ...carried, steps: [step] })?.tensors;
    const spoilt = tensors ? nonPositiveNodes(tensors) : [];
    if (!spoilt.length) return;
    const { values } = old.steps[s];
    const given = Int32Array.from(from.nodeTags.keys()).filter((node) => !Number.isNaN(values[components * node]));
    const locator = new Locator(linearSimplices(0, given, from.points));
    for (const node of spoilt) {
      const nearest = given[locator.locate(to.points[3 * node], to.points[3 * node + 1], to.points[3 * node + 2], -1)];
      step.values.set(values.subarray(components * nearest, components * (nearest + 1)), components * node);
    }
  });
}
