import { inLagrange, valueBasis } from "../field/elementValues.js";
import type { ElementField, Field, NodeField } from "../field/field.js";
import { simplexType } from "../mesh/elementTypes.js";
import { consecutiveTags, type ElementBlock, type Mesh } from "../mesh/mesh.js";
import { referenceSimplex } from "../mesh/reference.js";

const HIGHEST_ORDER = 10;

/**
 * The mesh with only such fields as VTK has: a value at every node, or one on each cell. If a field is discontinuous,
 * each element gets nodes of its own, and a simplex the order of its highest field.
 */
export function withNodalFields(mesh: Mesh): Mesh {
  const fields = mesh.fields.map((field) => (field.kind === "node" ? filledIn(mesh, field) : field));
  const broken = fields.filter((field): field is ElementField => field.kind === "element-node");
  if (!broken.length) return { ...mesh, fields };

  let count = 0;
  const blocks = mesh.blocks.map((block, index) => {
    const { type, tags } = block;
    const degrees = broken.flatMap((field) =>
      field.steps.map(({ values }) => basisOf(block, field, values[index])?.degree ?? 0),
    );
    const order = degrees.reduce((most, degree) => Math.max(most, degree), type.order);
    const own = isLagrange(block) && order <= HIGHEST_ORDER ? simplexType(type.dim, order) : type;
    return { ...block, type: own, nodes: Int32Array.from({ length: tags.length * own.width }, () => count++) };
  });
  const joined = (
    field: Pick<ElementField, "components" | "scheme">,
    parts: (Float64Array | undefined)[],
  ): Float64Array => {
    const all = new Float64Array(count * field.components).fill(NaN);
    blocks.forEach(({ type, nodes }, index) => {
      const part = parts[index];
      const basis = basisOf(mesh.blocks[index], field, part);
      const values =
        part && basis && basis.degree <= type.order
          ? inLagrange(part, field.components, type.dim, basis, type.order)
          : part;
      if (values?.length === nodes.length * field.components) all.set(values, nodes[0] * field.components);
    });
    return all;
  };
  const spread = (values: Float64Array, components: number): Float64Array =>
    joined(
      { components },
      mesh.blocks.map(({ nodes }) => gathered(values, components, nodes)),
    );
  const nodal = (field: Field): Field => {
    if (field.kind === "element") return field;
    const { name, components } = field;
    const steps = field.steps.map(({ index, time, values }) => ({
      index,
      time,
      values: Array.isArray(values) ? joined(field, values) : spread(values, components),
    }));
    return { kind: "node", name, components, steps };
  };
  return {
    ...mesh,
    points: spread(mesh.points, 3),
    nodeTags: consecutiveTags(count),
    blocks,
    fields: fields.map(nodal),
  };
}

function isLagrange({ type }: ElementBlock): boolean {
  return type.simplex && type.complete && type.dim > 0;
}

function basisOf(
  block: ElementBlock,
  { components, scheme }: Pick<ElementField, "components" | "scheme">,
  values?: Float64Array,
): ReturnType<typeof valueBasis> | undefined {
  if (!values?.length || !isLagrange(block)) return undefined;
  return valueBasis(block.type.dim, values.length / (components * block.tags.length), scheme);
}

function gathered(values: Float64Array, components: number, nodes: Int32Array): Float64Array {
  const own = new Float64Array(nodes.length * components);
  for (let at = 0; at < nodes.length; at++)
    for (let i = 0; i < components; i++) own[at * components + i] = values[nodes[at] * components + i];
  return own;
}

/** A field of degree 1 on simplices of a higher order, with its values at their other nodes too. */
function filledIn({ blocks }: Mesh, field: NodeField): NodeField {
  const { components } = field;
  const curved = blocks.filter((block) => isLagrange(block) && block.type.order > 1);
  const fill = (values: Float64Array): Float64Array => {
    for (const { type, nodes } of curved) {
      const { barycentric } = referenceSimplex(type.dim, type.order);
      nodes.forEach((node, at) => {
        if (!Number.isNaN(values[node * components])) return;
        const local = at % type.width;
        for (let i = 0; i < components; i++) {
          let sum = 0;
          for (let corner = 0; corner < type.corners; corner++) {
            sum += barycentric[local * type.corners + corner] * values[nodes[at - local + corner] * components + i];
          }
          values[node * components + i] = sum;
        }
      });
    }
    return values;
  };
  const steps = field.steps.map((step) =>
    curved.length && step.values.includes(NaN) ? { ...step, values: fill(step.values.slice()) } : step,
  );
  return { ...field, steps };
}
