import { IntList } from "../support/arrays.js";
import { collapseEdge, type CollapseRules } from "./collapse.js";
import { NONE } from "./fabric.js";
import { cellBulk, edgeLength } from "./lengths.js";
import { splitEdge, type SplitRules } from "./split.js";
import type { Workshop } from "./workshop.js";
import { DISTURBED } from "./zone.js";

export interface BalanceRules {
  /** How many cells there should be where one unit cell fits. */
  density: number;
  /** Their `longest` and `shortest` say which edges may be taken. */
  split: SplitRules;
  collapse: CollapseRules;
}

/** Cells for each vertex, by dimension. */
const CELLS_PER_VERTEX = [0, 1, 2, 5.5];
/** A block may be this far off, as a share of its cells, before it is worth disturbing. */
const TOLERANCE = 0.02;

const neighbours = new IntList();
const partners: number[] = [];
const scores: number[] = [];

/**
 * Edges between 0.7 and 1.4 leave the count free within a factor of two or three. This sets it: a block that is short of
 * cells splits its longest edges, one with too many collapses its shortest, and what is left over goes to the next
 * block, as in dithering.
 */
export function balanceDensity(shop: Workshop, rules: BalanceRules): number {
  const { zone, fabric } = shop;
  const { listed } = zone;
  const unit = CELLS_PER_VERTEX[fabric.dim];
  let debt = 0;
  let changes = 0;
  for (let start = 0, end = 0; start < listed.length; start = end) {
    while (end < listed.length && fabric.blocks[listed[end]] === fabric.blocks[listed[start]]) end++;
    const block = listed.subarray(start, end);
    debt += missingCells(shop, block, rules.density);
    if (Math.abs(debt) < unit * Math.max(1, TOLERANCE * block.length)) continue;
    const splitting = debt > 0;
    findEdges(shop, block, splitting);
    while (splitting ? debt > unit / 2 : debt < -unit / 2) {
      let best = 0;
      for (let i = 1; i < block.length; i++) if (scores[i] > scores[best]) best = i;
      if (!(scores[best] > (splitting ? rules.split.longest : 1 / rules.collapse.shortest))) break;
      scores[best] = 0;
      const gained = change(shop, block[best], partners[best], splitting, rules);
      if (gained === 0) continue;
      debt -= gained;
      changes++;
      for (let i = 0; i < block.length; i++) if (fabric.pending[block[i]] & DISTURBED) scores[i] = 0;
    }
    // What a block cannot settle must not crowd or starve the blocks after it.
    const most = unit * Math.max(2, 0.1 * block.length);
    debt = Math.max(-most, Math.min(most, debt));
  }
  return changes;
}

function missingCells({ fabric, zone }: Workshop, block: Int32Array, density: number): number {
  const { corners, next, first, labels } = zone.cells;
  let missing = 0;
  for (const vertex of block) {
    for (let link = first[vertex]; link >= 0; link = next[link]) {
      if ((link & 3) === 0 && !fabric.frozenPatches[labels[link >> 2]])
        missing += density * cellBulk(fabric, corners, link) - 1;
    }
  }
  return missing;
}

/** The longest edge at each vertex, or the shortest along which it can go. */
function findEdges({ fabric, zone }: Workshop, block: Int32Array, splitting: boolean): void {
  for (let k = 0; k < block.length; k++) {
    const vertex = block[k];
    const rank = splitting ? fabric.dim : fabric.ranks[vertex];
    scores[k] = 0;
    partners[k] = NONE;
    fabric.pending[vertex] &= ~DISTURBED;
    if (rank === 0) continue;
    const { items, length } = zone.neighbours(vertex, neighbours, fabric.stores[rank]);
    for (let i = 0; i < length; i++) {
      const edge = edgeLength(fabric, vertex, items[i]);
      const score = splitting ? edge : 1 / edge;
      if (score <= scores[k]) continue;
      scores[k] = score;
      partners[k] = items[i];
    }
  }
}

/** How many cells were gained. */
function change(shop: Workshop, vertex: number, partner: number, splitting: boolean, rules: BalanceRules): number {
  const done = splitting
    ? splitEdge(shop, vertex, partner, rules.split)
    : collapseEdge(shop, vertex, partner, rules.collapse);
  return done ? shop.cavity.newCount - shop.cavity.cells.length : 0;
}
