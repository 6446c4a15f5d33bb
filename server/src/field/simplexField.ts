import { blockStarts, type Mesh } from "../mesh/mesh.js";
import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { inLagrange, valueBasis } from "./elementValues.js";
import type { ElementField, Field, SimplexField } from "./field.js";

/**
 * `field.steps[step]` on simplices that are the mesh's elements with the numbers `elements`, perhaps turned over.
 * Undefined if it has no value there; where it has values on only a part, the others are NaN.
 */
export function simplexField(
  mesh: Mesh,
  field: Field,
  step: number,
  simplices: SimplexMesh,
  elements: Int32Array,
): SimplexField | undefined {
  return field.kind === "node"
    ? nodalField(simplices, field.steps[step].values, field.components)
    : elementField(mesh, field, step, simplices, elements);
}

/** Values at the points, which it shares, as a field of the simplices' order; of degree 1 if only corners have any. */
export function nodalField(simplices: SimplexMesh, values: Float64Array, components: number): SimplexField | undefined {
  const { dim, order, count, width, nodes } = simplices;
  const anyValue = (first: number, end: number): boolean => {
    for (let at = 0; at < count * width; at += width) {
      for (let i = first; i < end; i++) if (!Number.isNaN(values[nodes[at + i] * components])) return true;
    }
    return false;
  };
  if (anyValue(dim + 1, width)) return { degree: order, components, continuous: true, dofs: nodes, values };
  if (!anyValue(0, dim + 1)) return undefined;
  return { degree: 1, components, continuous: true, dofs: cornerNodes(simplices), values };
}

/** The simplices' nodes without those of higher order. */
export function cornerNodes({ dim, count, width, nodes }: SimplexMesh): Int32Array {
  if (width === dim + 1) return nodes;
  const corners = new Int32Array(count * (dim + 1));
  for (let s = 0; s < count; s++) for (let i = 0; i <= dim; i++) corners[s * (dim + 1) + i] = nodes[s * width + i];
  return corners;
}

/** A discontinuous field with no values yet. */
export function brokenField({ dim, count }: SimplexMesh, degree: number, components: number): SimplexField {
  const dofs = new Int32Array(count * referenceSimplex(dim, degree).width);
  for (let k = 0; k < dofs.length; k++) dofs[k] = k;
  return { degree, components, continuous: false, dofs, values: new Float64Array(dofs.length * components).fill(NaN) };
}

/** Writes the components to `out[to ..]`, at the place in a simplex where the basis functions have these values. */
export function evaluate(
  field: SimplexField,
  simplex: number,
  basis: Float64Array,
  out: Float64Array,
  to: number,
): void {
  const { components, dofs, values } = field;
  const width = basis.length;
  for (let component = 0; component < components; component++) {
    let sum = 0;
    for (let i = 0; i < width; i++) sum += basis[i] * values[dofs[simplex * width + i] * components + component];
    out[to + component] = sum;
  }
}

function elementField(
  mesh: Mesh,
  { steps, components, scheme }: ElementField,
  step: number,
  simplices: SimplexMesh,
  elements: Int32Array,
): SimplexField | undefined {
  const { dim, count, width, nodes } = simplices;
  const starts = blockStarts(mesh);
  const blockOf = new Int32Array(count);
  const bases = new Map<number, ReturnType<typeof valueBasis>>();
  for (let s = 0, b = 0; s < count; s++) {
    if (elements[s] < starts[b]) b = 0;
    while (elements[s] >= starts[b + 1]) b++;
    blockOf[s] = b;
    const given = steps[step].values[b];
    if (given && !bases.has(b))
      bases.set(b, valueBasis(dim, given.length / (components * mesh.blocks[b].tags.length), scheme));
  }
  if (!bases.size) return undefined;

  const degree = [...bases.values()].reduce((most, basis) => Math.max(most, basis.degree), 0);
  const lagrange = steps[step].values.map((given, b) => {
    const basis = bases.get(b);
    return given && basis && inLagrange(given, components, dim, basis, degree);
  });
  const field = brokenField(simplices, degree, components);
  const reference = referenceSimplex(dim, degree);
  const corners = new Array<number>(dim + 1);
  const picksByCorners: Int32Array[] = [];
  for (let s = 0, to = 0; s < count; s++, to += reference.width * components) {
    const values = lagrange[blockOf[s]];
    if (!values) continue;
    const block = mesh.blocks[blockOf[s]];
    const element = elements[s] - starts[blockOf[s]];
    const first = element * block.type.width;
    let key = 0;
    for (let i = 0; i <= dim; i++) {
      corners[i] =
        block.nodes[first + i] === nodes[s * width + i] ? i : block.nodes.indexOf(nodes[s * width + i], first) - first;
      key = 4 * key + corners[i];
    }
    const picks = (picksByCorners[key] ??= reference.sideNodes(corners));
    for (let i = 0; i < reference.width; i++) {
      for (let c = 0; c < components; c++)
        field.values[to + i * components + c] = values[(element * reference.width + picks[i]) * components + c];
    }
  }
  return field;
}
