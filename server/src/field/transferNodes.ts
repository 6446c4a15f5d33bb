import { joinBlocks } from "../mesh/blocks.js";
import type { ElementBlock, Mesh } from "../mesh/mesh.js";
import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { load, vector } from "../numeric/vector.js";
import { IntList } from "../support/arrays.js";
import type { Donor } from "./donors.js";
import type { NodeField, SimplexField } from "./field.js";
import { defineFindingTask, runFinding } from "./finder.js";

/** A basis function this small belongs to a node off the side where the point lies. That node may lack a value. */
const VANISHED = 1e-9;

/** New nodes, each with a simplex that has it. */
interface Wanted {
  nodes: Int32Array;
  owners: Int32Array;
  /** A field that has values at the old corners alone gets none between the new ones. */
  isCorner: Int32Array;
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
  const results = fields.map((field) => ({
    ...field,
    steps: field.steps.map((step) => ({ ...step, values: keptValues(step.values, field.components, kept) })),
  }));
  const steps = fields.flatMap((field, f) => results[f].steps.map(({ values }, step) => ({ field, step, values })));
  const lacking = new Uint8Array(kept.length);
  for (let node = 0; node < kept.length; node++) lacking[node] = kept[node] < 0 ? 1 : 0;

  for (let dim = 0; dim <= 3; dim++) {
    const open = to.blocks.filter(({ type, nodes }) => type.dim === dim && nodes.some((node) => lacking[node]));
    for (const { donor, blocks } of groupAlike(open, donorOf)) {
      const carried = steps.flatMap(({ field, step, values }) => {
        const source = donor.field(field, step);
        return source ? [{ source, values }] : [];
      });
      if (!carried.length) continue;
      const wanted = wantedNodes(blocks, lacking);
      const data = { wanted, simplices: joinBlocks(blocks, to.points), sources: carried.map(({ source }) => source) };
      const ranges = runFinding(donor, VALUES_AT_NODES, data, wanted.nodes.length);
      if (carried.length === steps.length) for (const node of wanted.nodes) lacking[node] = 0;
      carried.forEach(({ source, values }, s) => {
        const found = ranges.map((range) => range[s]);
        fillGaps(values, source.components, wanted.nodes, found, lacking);
      });
    }
  }
  return results;
}

/** For each source, its components at each wanted node. */
export const VALUES_AT_NODES = defineFindingTask(
  "values-at-nodes",
  (finder, { wanted, simplices, sources }: { wanted: Wanted; simplices: SimplexMesh; sources: SimplexField[] }) => {
    const { dim, order, width } = finder.simplices;
    const reference = referenceSimplex(dim, order);
    const basis = new Float64Array(width);
    const corners = finder.weights.subarray(0, dim + 1);
    const point = vector();
    return (first, end) => {
      const results = sources.map(({ components }) => new Float64Array((end - first) * components).fill(NaN));
      for (let k = first; k < end; k++) {
        const host = finder.find(load(simplices.points, wanted.nodes[k], point), simplices, wanted.owners[k]);
        reference.basis(finder.weights, 0, basis);
        for (let s = 0; s < sources.length; s++) {
          const cornersOnly = sources[s].degree < order;
          if (cornersOnly && !wanted.isCorner[k]) continue;
          evaluateWhereGiven(sources[s], host, cornersOnly ? corners : basis, results[s], k - first);
        }
      }
      return results;
    };
  },
);

/** The values of the nodes that stay, and NaN at the others. */
function keptValues(old: Float64Array, components: number, kept: Int32Array): Float64Array {
  const values = new Float64Array(kept.length * components).fill(NaN);
  for (let node = 0; node < kept.length; node++) {
    for (let c = 0; kept[node] >= 0 && c < components; c++)
      values[node * components + c] = old[kept[node] * components + c];
  }
  return values;
}

/** The blocks that have one type and one donor. */
function groupAlike(
  blocks: readonly ElementBlock[],
  donorOf: (block: ElementBlock) => Donor | undefined,
): { donor: Donor; blocks: ElementBlock[] }[] {
  const groups: { donor: Donor; blocks: ElementBlock[] }[] = [];
  for (const block of blocks) {
    const donor = donorOf(block);
    const group = groups.find((other) => other.donor === donor && other.blocks[0].type.id === block.type.id);
    if (group) group.blocks.push(block);
    else if (donor) groups.push({ donor, blocks: [block] });
  }
  return groups;
}

/** A node comes once for each block that has it, as a field may cover only some of them. */
function wantedNodes(blocks: readonly ElementBlock[], lacking: Uint8Array): Wanted {
  const { width, dim } = blocks[0].type;
  const [nodes, owners, isCorner] = [new IntList(), new IntList(), new IntList()];
  const listedIn = new Int32Array(lacking.length).fill(-1);
  for (let b = 0, owner = 0; b < blocks.length; b++) {
    const own = blocks[b].nodes;
    for (let at = 0; at < own.length; at += width, owner++) {
      for (let i = 0; i < width; i++) {
        const node = own[at + i];
        if (!lacking[node] || listedIn[node] === b) continue;
        listedIn[node] = b;
        nodes.push(node);
        owners.push(owner);
        isCorner.push(i <= dim ? 1 : 0);
      }
    }
  }
  return { nodes: nodes.toArray(), owners: owners.toArray(), isCorner: isCorner.toArray() };
}

/** Gives the nodes the components that they lack, from ranges of found ones, and marks those that still lack one. */
function fillGaps(
  values: Float64Array,
  components: number,
  nodes: Int32Array,
  ranges: readonly Float64Array[],
  lacking: Uint8Array,
): void {
  let k = 0;
  for (const found of ranges) {
    for (let from = 0; from < found.length; k++) {
      for (let at = nodes[k] * components, end = at + components; at < end; at++, from++) {
        if (Number.isNaN(values[at])) values[at] = found[from];
        if (Number.isNaN(values[at])) lacking[nodes[k]] = 1;
      }
    }
  }
}

function evaluateWhereGiven(
  { components, dofs, values }: SimplexField,
  host: number,
  basis: Float64Array,
  out: Float64Array,
  item: number,
): void {
  for (let c = 0; c < components; c++) {
    let sum = 0;
    for (let i = 0; i < basis.length; i++) {
      const value = values[dofs[host * basis.length + i] * components + c];
      if (Number.isFinite(value) || Math.abs(basis[i]) > VANISHED) sum += basis[i] * value;
    }
    out[item * components + c] = sum;
  }
}
