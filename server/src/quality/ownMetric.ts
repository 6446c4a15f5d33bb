import type { Field } from "../field/field.js";
import { meshDimension, type Mesh } from "../mesh/mesh.js";
import { isPlanar } from "../mesh/simplexMesh.js";
import { fitsMetric, viewTensors } from "../metric/given.js";

export interface NamedMetric {
  name: string;
  /** One for each node; NaN where the field gives none. They need not be positive. */
  tensors: Float64Array;
}

/** The word on its own: Mmg's `NAME:metric`, but not `volumetric strain`. */
const METRIC_NAME = /(?<![a-z])metric(?![a-z])/i;

/** Three components are more likely a vector. */
export function isNamedMetric({ name, components }: Field): boolean {
  return METRIC_NAME.test(name) && components !== 3;
}

/** The view that a mesh names as its metric. */
export function ownMetric(mesh: Mesh): NamedMetric | undefined {
  const field = mesh.fields.findLast(isNamedMetric);
  return field && asMetric(mesh, field);
}

/** The last step of a field, if it can be sizes or tensors at the nodes. */
export function asMetric(mesh: Mesh, field: Field): NamedMetric | undefined {
  const { name, components } = field;
  const planar = isPlanar({ dim: meshDimension(mesh), points: mesh.points });
  if (field.kind !== "node" || !field.steps.length || !fitsMetric(components, planar)) return undefined;
  return { name, tensors: viewTensors(field.steps.at(-1)!.values, components, planar, mesh.nodeTags.length) };
}
