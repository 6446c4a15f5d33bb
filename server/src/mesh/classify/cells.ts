import { InputError } from "../../support/errors.js";
import type { Progress } from "../../support/progress.js";
import { SIMPLEX_SHAPES } from "../elementTypes.js";
import { blockStarts, meshDimension, type ElementBlock, type Mesh } from "../mesh.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { facetNeighbours, MANY_NEIGHBOURS, simplicesAtPoints, type Incidence } from "../topology.js";
import { Claims } from "./claims.js";
import { hostOf, runAgainst } from "./sides.js";
import { cornerOf } from "./sideTable.js";

/** The distinct triangles or tetrahedra of a mesh. */
export interface Cells {
  simplices: SimplexMesh;
  /** The number of each in the mesh. */
  elements: Int32Array;
  claims: Claims;
  around: Incidence;
  neighbours: Int32Array;
}

/** The blocks that adapt. */
function cellBlocks(mesh: Mesh): ElementBlock[] {
  const dim = meshDimension(mesh);
  const present = mesh.blocks.filter(({ type, tags }) => tags.length && type.dim === dim);
  const blocks = present.filter(({ type }) => type.simplex && dim >= 2);
  if (blocks.length) return blocks;
  const shapes = [...new Set(present.map(({ type }) => type.shape))].join(" and ");
  const found = shapes ? `it is made of ${shapes} elements` : "it has no element";
  throw new InputError(`the mesh has no triangle or tetrahedron to adapt: ${found}`);
}

export function gatherCells(mesh: Mesh, progress: Progress): Cells {
  const blocks = cellBlocks(mesh);
  const { dim, order, width } = blocks[0].type;
  const total = blocks.reduce((sum, block) => sum + block.tags.length, 0);
  const nodes = new Int32Array(total * width);
  const elements = new Int32Array(total);
  const claims = new Claims();
  const starts = blockStarts(mesh);
  const adapting = new Set(blocks);
  let count = 0;
  mesh.blocks.forEach((block, b) => {
    if (!adapting.has(block)) return;
    if (block.type.id !== blocks[0].type.id) throw new RangeError("the cells differ in type");
    for (let e = 0; e < block.tags.length; e++) {
      if (repeatsCorner(block.nodes, e * width, dim)) continue;
      for (let i = 0; i < width; i++) nodes[count * width + i] = block.nodes[e * width + i];
      claims.add(count, block.entity, false);
      elements[count++] = starts[b] + e;
    }
  });
  if (count === 0) throw new InputError(`every ${SIMPLEX_SHAPES[dim]} names one node twice`);
  if (count < total) progress.warn(`${total - count} elements that name one node twice are left out`);
  const connect = (count: number): Cells => {
    const labels = new Int32Array(count);
    const simplices = {
      dim,
      order,
      count,
      width,
      nodes: nodes.subarray(0, count * width),
      labels,
      points: mesh.points,
    };
    const around = simplicesAtPoints(simplices);
    return {
      simplices,
      elements: elements.subarray(0, count),
      claims,
      around,
      neighbours: facetNeighbours(simplices, around),
    };
  };
  const cells = connect(count);
  const distinct = mergeRepeats(cells);
  return distinct === count ? cells : connect(distinct);
}

export function repeatsCorner(nodes: Int32Array, at: number, dim: number): boolean {
  for (let i = 1; i <= dim; i++) if (cornerOf(nodes, at, i - 1, nodes[at + i]) >= 0) return true;
  return false;
}

/** Hands the claim of each repeated cell to its first copy and closes the gaps. Returns how many are left. */
function mergeRepeats({ simplices, elements, claims, around, neighbours }: Cells): number {
  const { dim, count, width, nodes } = simplices;
  const claimed = claims.simplices.items;
  let distinct = 0;
  for (let cell = 0; cell < count; cell++) {
    const across = neighbours[cell * (dim + 1)];
    const suspect =
      across === MANY_NEIGHBOURS ||
      neighbours[cell * (dim + 1) + 1] === MANY_NEIGHBOURS ||
      (across >= 0 && across === neighbours[cell * (dim + 1) + 1]);
    const first = suspect ? hostOf(simplices, around, nodes, cell * width, dim) : cell;
    claimed[cell] = first === cell ? distinct++ : claimed[first];
    if (first !== cell) claims.against.items[cell] = Number(runAgainst(nodes, cell * width, nodes, first * width, dim));
  }
  for (let cell = 0, next = 0; distinct < count && cell < count; cell++) {
    if (claimed[cell] !== next) continue;
    nodes.copyWithin(next * width, cell * width, (cell + 1) * width);
    elements[next++] = elements[cell];
  }
  return distinct;
}

/** The file's tags of the elements with these numbers. */
export function elementTags(mesh: Mesh, elements: readonly number[]): number[] {
  const starts = blockStarts(mesh);
  return elements.map((element) => {
    const block = starts.findLastIndex((start) => start <= element);
    return mesh.blocks[block].tags[element - starts[block]];
  });
}
