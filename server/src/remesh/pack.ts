import { TENSOR } from "../numeric/tensor.js";
import { shared, type Crew } from "../support/crew.js";
import { attach, createFabric, listSimplices, NONE, VERTEX_ARRAYS, type Fabric, type Store } from "./fabric.js";
import { cellBulk } from "./lengths.js";
import { sortIntoBlocks } from "./ordering.js";
import { capacity, dealSlots, poolsLength, VERTEX_POOL } from "./pool.js";
import { markZones, zoneCount } from "./zoning.js";

const VERTICES_IN_BLOCK = 48;
/** Smaller parts would be mostly seam. */
const LEAST_BLOCKS_IN_PART = 64;
const MOST_PARTS = 64;
/** One packing serves for this much growth. */
const MOST_GROWTH = 12;
const LEAST_ROOM = 256;
/** Room over the forecast. Pages that are never written cost nothing, and a second copy of the mesh costs much. */
const LEAST_MARGIN = 1.25;
const FRESH_MARGIN = 1.7;

/**
 * Renumbers the mesh so that neighbours are close in memory, cuts it into parts of equal work, and gives each the room
 * that it is likely to need, times `slack`. The parts depend on the mesh alone, and so does the result.
 */
export function pack(old: Fabric, slack: number, crew: Crew): { fabric: Fabric; growth: number; finalGrowth: number } {
  const { order, weights, growth, finalGrowth } = weighVertices(old);
  const expected = order.length * growth;
  const depth = Math.max(0, Math.round(Math.log2(expected / VERTICES_IN_BLOCK)));
  const parts = Math.max(1, Math.min(MOST_PARTS, 2 ** depth / LEAST_BLOCKS_IN_PART));
  const starts = sortIntoBlocks(old, order, weights, depth);
  for (let block = 0; block < 2 ** depth; block++) {
    for (let k = starts[block]; k < starts[block + 1]; k++) old.blocks[order[k]] = block;
  }

  const numbers = new Int32Array(old.ranks.length);
  for (let k = 0; k < order.length; k++) numbers[order[k]] = k;
  const lists = old.stores.map((store) => listSimplices(store, order));
  const counts = [...lists.map((list) => list.length)];
  counts[VERTEX_POOL] = order.length;
  const roomFor = (kind: number, factor: number): number => {
    const extra = (of: number): number => slack * counts[of] * (factor - 1);
    // A feature may lie all in one part, yet each part gets its share of the room.
    const spare = kind > 0 && kind < old.dim ? Math.min(2 * parts * extra(kind), extra(old.dim)) : extra(kind);
    return Math.ceil(counts[kind] + spare + slack * LEAST_ROOM * (parts + 1) * Math.min(8, parts + 1));
  };
  const fits = counts.every((_, kind) => capacity(old, kind) >= roomFor(kind, LEAST_MARGIN * growth));
  const fabric = fits ? old : enlarged(old, (kind) => roomFor(kind, FRESH_MARGIN * finalGrowth));
  fabric.parts = parts;
  fabric.blocksInPart = 2 ** depth / parts;
  fabric.pools = shared(Int32Array, poolsLength(zoneCount(parts)));

  const scratch = new Int32Array(Math.max(2 * TENSOR * order.length, ...lists.map((list) => 2 * list.length)));
  for (const name of VERTEX_ARRAYS) {
    permute(old[name], fabric[name], order, old[name].length / old.ranks.length, scratch);
  }
  permute(old.costs, fabric.costs, lists[old.dim], 1, scratch);
  lists.forEach((list, dim) => relink(old.stores[dim], fabric.stores[dim], list, numbers, scratch));
  fabric.strayed.fill(1);
  markZones(fabric, crew);

  const shares = new Array<number>(zoneCount(parts)).fill(0);
  for (let k = 0; k < order.length; k++) shares[fabric.zones[k]] += weights[order[k]];
  const total = shares.reduce((sum, share) => sum + share);
  const evened = shares.map((share) => (0.9 * share) / total + 0.1 / shares.length);
  counts.forEach((count, kind) => dealSlots(fabric, kind, count, evened));
  return { fabric, growth, finalGrowth };
}

/** Each vertex weighs what it is and what it is about to become. */
function weighVertices(fabric: Fabric): {
  order: Int32Array;
  weights: Float32Array;
  growth: number;
  finalGrowth: number;
} {
  const { corners, next, first, labels } = fabric.stores[fabric.dim];
  const order = new Int32Array(first.length);
  const weights = new Float32Array(first.length);
  let count = 0;
  let [cells, soon, atLast] = [0, 0, 0];
  for (let vertex = 0; vertex < first.length; vertex++) {
    if (first[vertex] === NONE) continue;
    order[count++] = vertex;
    // Any cell at the vertex is a fair sample of its size.
    weights[vertex] = 1 + Math.min(MOST_GROWTH, cellBulk(fabric, corners, first[vertex] & ~3));
    for (let link = first[vertex]; link >= 0; link = next[link]) {
      if (link & 3) continue;
      const bulk = fabric.frozenPatches[labels[link >> 2]] ? 1 : Math.max(1, cellBulk(fabric, corners, link));
      cells++;
      soon += Math.min(MOST_GROWTH, bulk);
      atLast += bulk;
    }
  }
  return {
    order: order.slice(0, count),
    weights,
    growth: soon / cells,
    finalGrowth: Math.min(atLast, 4 * soon) / cells,
  };
}

function enlarged(old: Fabric, roomFor: (kind: number) => number): Fabric {
  return createFabric(
    old,
    roomFor(VERTEX_POOL),
    old.stores.map((_, dim) => roomFor(dim)),
  );
}

type Items = Float64Array | Int32Array | Uint8Array;

/** `to` may be `from`. Wide items are moved as 32-bit words, so that one tight loop serves them all. */
function permute(from: Items, to: Items, order: Int32Array, width: number, scratch: Int32Array): void {
  if (from instanceof Uint8Array) {
    for (let k = 0; k < order.length; k++) scratch[k] = from[order[k]];
    return to.set(scratch.subarray(0, order.length));
  }
  const words = (width * from.BYTES_PER_ELEMENT) / 4;
  const target = new Int32Array(to.buffer);
  gatherWords(new Int32Array(from.buffer), from === to ? scratch : target, order, words);
  if (from === to) target.set(scratch.subarray(0, order.length * words));
}

function gatherWords(source: Int32Array, out: Int32Array, order: Int32Array, words: number): void {
  for (let k = 0, at = 0, count = order.length; k < count; k++) {
    for (let i = order[k] * words, end = i + words; i < end; i++) out[at++] = source[i];
  }
}

function relink(from: Store, to: Store, list: Int32Array, numbers: Int32Array, scratch: Int32Array): void {
  permute(from.labels, to.labels, list, 1, scratch);
  // The links are about to be made anew, so their array can hold the corners meanwhile.
  permute(from.corners, to.next, list, 4, scratch);
  to.first.fill(NONE);
  for (let link = 4 * list.length - 1; link >= 0; link--) {
    if (to.next[link] === NONE) to.corners[link] = NONE;
    else attach(to, link, numbers[to.next[link]]);
  }
}
