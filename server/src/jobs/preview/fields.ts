import { inLagrange, valueBasis } from "../../field/elementValues.js";
import type { ElementField, Field, NodeField } from "../../field/field.js";
import { elementType, elementTypeById, SHAPES, type ElementType } from "../../mesh/elementTypes.js";
import type { Mesh } from "../../mesh/mesh.js";
import { joined, type Run } from "./batches.js";
import type { SceneField } from "./scene.js";
import { constantStencil, faceStencils } from "./stencils.js";

/** A field's values, and for each run the element whose shape functions they go with, or "constant". */
export type FieldPlan = Omit<SceneField, "bases"> & { types: (ElementType | "constant" | undefined)[] };

const MOST_VALUES = 5e7;

/** Where all the time steps together are too much to send, keeps every second, third and so on back from the last. */
export function thinned(fields: Field[], notes: string[]): Field[] {
  const sizes = fields.flatMap(({ steps }) =>
    steps.flatMap(({ values }) => values).map((values) => values?.length ?? 0),
  );
  const stride = Math.ceil(sizes.reduce((sum, size) => sum + size, 0) / MOST_VALUES);
  if (stride < 2 || fields.every(({ steps }) => steps.length < 2)) return fields;
  notes.push(`One time step in ${stride} is shown, to save memory.`);
  return fields.map(
    (field) =>
      ({ ...field, steps: field.steps.filter((_, i, { length }) => (length - 1 - i) % stride === 0) }) as Field,
  );
}

export function planField(mesh: Mesh, runs: Run[], field: Field): FieldPlan {
  const { name, components } = field;
  return { name, components, ...(field.kind === "node" ? atNodes(mesh, runs, field) : onElements(mesh, runs, field)) };
}

export function degreeOf({ types }: FieldPlan): number {
  return Math.max(0, ...types.map((type) => (typeof type === "object" ? type.order : 0)));
}

export function sceneField({ types, ...field }: FieldPlan, runs: Run[], divisions: number): SceneField {
  const bases = types.map((type, r) => {
    if (!type || runs[r].type.dim < 2) return undefined;
    const faces = faceStencils(type === "constant" ? elementType(runs[r].type.shape, 1) : type, divisions);
    if (type === "constant") return { width: 1, faces: faces.map(({ samples }) => constantStencil(samples)) };
    return { width: type.width, faces: faces.map(({ samples, nodes, weights }) => ({ samples, nodes, weights })) };
  });
  return { ...field, bases };
}

type Values = Pick<FieldPlan, "nodal" | "types" | "steps">;

function atNodes(mesh: Mesh, runs: Run[], { steps, components }: NodeField): Values {
  const last = steps[steps.length - 1].values;
  const types = runs.map(({ type, blocks }) => {
    const beyondCorners = (node: number, k: number): boolean =>
      k % type.width >= type.corners && !Number.isNaN(last[node * components]);
    return type.order === 1 || blocks.some((b) => mesh.blocks[b].nodes.some(beyondCorners))
      ? type
      : elementType(type.shape, 1);
  });
  return { nodal: true, types, steps: steps.map(({ time, values }) => ({ time, values: [new Float32Array(values)] })) };
}

function onElements(mesh: Mesh, runs: Run[], { steps, components, scheme }: ElementField): Values {
  const widthIn = (values: Float64Array | undefined, b: number): number =>
    (values?.length ?? 0) / (components * mesh.blocks[b].tags.length);
  const plans = runs.map(({ type, blocks }) => {
    const width = steps.flatMap(({ values }) => blocks.map((b) => widthIn(values[b], b))).find(Boolean);
    if (!width || type.dim < 2) return undefined;
    const basis = type.simplex ? valueBasis(type.dim, width, scheme) : undefined;
    const own = (basis ? basis.degree === 0 : width === 1)
      ? "constant"
      : basis
        ? elementType(type.shape, basis.degree)
        : typeOfWidth(type, width);
    if (!own) return undefined;
    const inOwnBasis = (values: Float64Array | undefined, b: number): Float64Array => {
      const given =
        values && widthIn(values, b) === width
          ? values
          : new Float64Array(width * components * mesh.blocks[b].tags.length).fill(NaN);
      return basis ? inLagrange(given, components, type.dim, basis, basis.degree) : given;
    };
    return {
      own,
      gather: (values: (Float64Array | undefined)[]) =>
        joined(
          Float32Array,
          blocks.map((b) => inOwnBasis(values[b], b)),
        ),
    } as const;
  });
  return {
    nodal: false,
    types: plans.map((plan) => plan?.own),
    steps: steps.map(({ time, values }) => ({ time, values: plans.map((plan) => plan?.gather(values)) })),
  };
}

function typeOfWidth({ shape }: ElementType, width: number): ElementType | undefined {
  const { ids, serendipityIds } = SHAPES[shape];
  return [...ids, ...serendipityIds].map(elementTypeById).find((type) => type?.width === width);
}
