import type { ElementField, Field } from "../field/field.js";
import { indexTags } from "../formats/tagIndex.js";
import { Locator } from "../mesh/locator.js";
import { boundingBox, meshDimension, type Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";

/** Solvers print coordinates with as few as six digits. */
const SAME_PLACE = 1e-5;

/** The fields of a solution file that has its own copy of the mesh, which it may have numbered in another way. */
export function fieldsOnMesh(copy: Mesh, mesh: Mesh, file: string): Field[] {
  const refuse = (cause: string): never => {
    throw new InputError(`its mesh is not the input's (${cause}); to follow its fields, adapt this file itself`, {
      file,
    });
  };
  if (copy.blocks.length && orderOf(copy) > orderOf(mesh)) refuse(`it is of order ${orderOf(copy)}`);
  const twins = twinNodes(copy, mesh);
  const dim = meshDimension(mesh);
  for (const { type, nodes } of mesh.blocks.filter((block) => block.type.dim === dim)) {
    const alone = nodes.find((node, at) => twins[node] < 0 && at % type.width < type.corners);
    if (alone !== undefined) refuse(`it has no node at the place of node ${mesh.nodeTags[alone]}`);
  }
  const elements = copy.fields.some(({ kind }) => kind !== "node") ? twinElements(copy, mesh, twins) : [];
  return copy.fields.map((field): Field => {
    if (field.kind === "node") {
      const steps = field.steps.map((step) => ({
        ...step,
        values: picked(twins, field.components, () => step.values),
      }));
      return { ...field, steps };
    }
    const turned = field.kind === "element-node" && elements.find((block) => block.turned !== undefined);
    if (turned) refuse(`it lists the corners of element ${turned.turned} in another order`);
    return {
      ...field,
      steps: field.steps.map((step) => ({ ...step, values: elements.map((twin) => onBlock(copy, step, twin)) })),
    };
  });
}

function orderOf({ blocks }: Mesh): number {
  return blocks.reduce((most, { type }) => Math.max(most, type.order), 1);
}

/** For each node of the mesh, the node of the copy that is at its place, or -1. The one with its tag is tried first. */
function twinNodes(copy: Mesh, mesh: Mesh): Int32Array {
  const { low, high, diagonal } = boundingBox(mesh.points);
  const tolerance = SAME_PLACE * Math.max(diagonal, ...[...low, ...high].map(Math.abs));
  const byTag = indexTags([copy.nodeTags]);
  const gap = (node: number, twin: number): number => {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) sum += Math.abs(mesh.points[3 * node + axis] - copy.points[3 * twin + axis]);
    return sum;
  };
  const twins = Int32Array.from(mesh.nodeTags, (tag) => byTag.get(tag));
  if (twins.every((twin, node) => twin >= 0 && gap(node, twin) <= Math.min(tolerance, SAME_PLACE * diagonal)))
    return twins;
  const count = copy.nodeTags.length;
  const nodes = Int32Array.from(copy.nodeTags, (_, node) => node);
  const locator = new Locator({
    dim: 0,
    order: 1,
    count,
    width: 1,
    nodes,
    labels: new Int32Array(count),
    points: copy.points,
  });
  return twins.map((tagged, node) => {
    const nearest = locator.locate(mesh.points[3 * node], mesh.points[3 * node + 1], mesh.points[3 * node + 2], -1);
    const twin = tagged >= 0 && gap(node, tagged) <= gap(node, nearest) ? tagged : nearest;
    return gap(node, twin) <= tolerance ? twin : -1;
  });
}

/** For each element of a block, the block and the element of the copy that has its corners; -1 where none has. */
interface BlockTwins {
  blocks: Int32Array;
  elements: Int32Array;
  /** The tag of an element whose twin has its corners in another order. */
  turned?: number;
}

function twinElements(copy: Mesh, mesh: Mesh, twinOf: Int32Array): BlockTwins[] {
  // Elements are chained under their lowest corner.
  const heads = new Int32Array(copy.nodeTags.length).fill(-1);
  const links = new Int32Array(3 * copy.blocks.reduce((sum, { tags }) => sum + tags.length, 0));
  const cornersOf = (of: Mesh, block: number, element: number): Int32Array => {
    const { type, nodes } = of.blocks[block];
    return nodes.subarray(element * type.width, element * type.width + type.corners);
  };
  let link = 0;
  copy.blocks.forEach(({ tags }, block) => {
    for (let element = 0; element < tags.length; element++, link += 3) {
      const lowest = Math.min(...cornersOf(copy, block, element));
      links.set([block, element, heads[lowest]], link);
      heads[lowest] = link;
    }
  });
  return mesh.blocks.map(({ type, tags }, block) => {
    const twins: BlockTwins = {
      blocks: new Int32Array(tags.length).fill(-1),
      elements: new Int32Array(tags.length).fill(-1),
    };
    for (let element = 0; element < tags.length; element++) {
      const corners = cornersOf(mesh, block, element).map((node) => twinOf[node]);
      for (let at = heads[Math.min(...corners)] ?? -1; at >= 0; at = links[at + 2]) {
        const others = cornersOf(copy, links[at], links[at + 1]);
        if (copy.blocks[links[at]].type.shape !== type.shape || !corners.every((node) => others.includes(node)))
          continue;
        [twins.blocks[element], twins.elements[element]] = [links[at], links[at + 1]];
        if (corners.some((node, i) => node !== others[i])) twins.turned ??= tags[element];
      }
    }
    return twins;
  });
}

function onBlock(
  copy: Mesh,
  { values }: ElementField["steps"][0],
  { blocks, elements }: BlockTwins,
): Float64Array | undefined {
  const first = blocks.find((block) => values[block] !== undefined) ?? -1;
  const given = values[first];
  return given && picked(elements, given.length / copy.blocks[first].tags.length, (element) => values[blocks[element]]);
}

/** The `width` values of each of these rows; NaN for a row of -1. */
function picked(rows: Int32Array, width: number, tableOf: (at: number) => Float64Array | undefined): Float64Array {
  const values = new Float64Array(rows.length * width).fill(NaN);
  rows.forEach((row, at) => {
    const table = row < 0 ? undefined : tableOf(at);
    if (table) for (let i = 0; i < width; i++) values[at * width + i] = table[row * width + i];
  });
  return values;
}
