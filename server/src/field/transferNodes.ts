import { joinBlocks } from "../mesh/blocks.js";
import type { ElementBlock, Mesh } from "../mesh/mesh.js";
import { referenceSimplex } from "../mesh/reference.js";
import { load, vector } from "../numeric/vector.js";
import type { Donor } from "./donors.js";
import type { NodeField, SimplexField } from "./field.js";

/** A basis function this small belongs to a node off the side where the point lies. That node may lack a value. */
const VANISHED = 1e-9;

interface Carried {
  source: SimplexField;
  cornersOnly: boolean;
  values: Float64Array;
}

/**
 * Interpolates node fields. A node takes its values from the old elements of the lowest entity that it lies on, so a
 * wall keeps the wall's values even where it now bulges into the old cells, and a field given only there survives.
 */
export function interpolateAtNodes(
  to: Mesh,
  kept: Int32Array,
  fields: readonly NodeField[],
  donorOf: (block: ElementBlock) => Donor | undefined,
): NodeField[] {
  const count = to.points.length / 3;
  const settled = new Uint8Array(count).fill(1);
  const results = fields.map((field) => ({
    ...field,
    steps: field.steps.map((step) => ({ ...step, values: keptValues(step.values, field.components, kept, settled) })),
  }));

  const triedIn = new Int32Array(count).fill(-1);
  const point = vector();
  to.blocks
    .toSorted((a, b) => a.type.dim - b.type.dim)
    .forEach((block, b) => {
      const donor = block.nodes.some((node) => !settled[node]) && donorOf(block);
      if (!donor) return;
      const { dim, order, width: donorWidth } = donor.simplices;
      const carried = fields.flatMap((field, f) =>
        field.steps.flatMap((_, step): Carried[] => {
          const source = donor.field(field, step);
          return source ? [{ source, cornersOnly: source.degree < order, values: results[f].steps[step].values }] : [];
        }),
      );
      const simplices = joinBlocks([block], to.points);
      const reference = referenceSimplex(dim, order);
      const basis = new Float64Array(donorWidth);
      const corners = donor.weights.subarray(0, dim + 1);
      const everyStep = carried.length === fields.reduce((sum, field) => sum + field.steps.length, 0);
      const { width } = block.type;
      for (let k = 0; k < block.nodes.length && carried.length; k++) {
        const node = block.nodes[k];
        if (settled[node] || triedIn[node] === b) continue;
        triedIn[node] = b;
        const host = donor.find(load(to.points, node, point), simplices, Math.floor(k / width));
        reference.basis(donor.weights, 0, basis);
        let complete = everyStep;
        for (const { source, cornersOnly, values } of carried) {
          if (cornersOnly && k % width > dim) continue;
          complete = fillGaps(source, host, cornersOnly ? corners : basis, values, node) && complete;
        }
        settled[node] = Number(complete);
      }
    });
  return results;
}

/** The values of the nodes that stay, and NaN at the others, which are then not `settled`. */
function keptValues(old: Float64Array, components: number, kept: Int32Array, settled: Uint8Array): Float64Array {
  const values = new Float64Array(kept.length * components).fill(NaN);
  for (let node = 0; node < kept.length; node++) {
    if (kept[node] < 0) settled[node] = 0;
    else for (let c = 0; c < components; c++) values[node * components + c] = old[kept[node] * components + c];
  }
  return values;
}

/** Gives a node the components that it lacks, and says whether it now has all. */
function fillGaps(
  source: SimplexField,
  host: number,
  basis: Float64Array,
  values: Float64Array,
  node: number,
): boolean {
  const { components, dofs } = source;
  let complete = true;
  for (let c = 0; c < components; c++) {
    if (!Number.isNaN(values[node * components + c])) continue;
    let sum = 0;
    for (let i = 0; i < basis.length; i++) {
      const value = source.values[dofs[host * basis.length + i] * components + c];
      if (Number.isFinite(value) || Math.abs(basis[i]) > VANISHED) sum += basis[i] * value;
    }
    values[node * components + c] = sum;
    if (Number.isNaN(sum)) complete = false;
  }
  return complete;
}
