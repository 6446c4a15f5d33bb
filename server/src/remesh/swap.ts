import { IntList } from "../support/arrays.js";
import { findSimplex, joins, NONE } from "./fabric.js";
import { edgeLength } from "./lengths.js";
import { INVERTED } from "./objective.js";
import type { Workshop } from "./workshop.js";
import { TO_SWAP } from "./zone.js";

export interface SwapRules {
  /** The edges of dearer cells are tried. */
  swapAbove: number;
  /** A larger ring is less often bettered: each cell beyond four round an edge raises that limit by this factor. */
  ringFactor: number;
  /** The faces of dearer tetrahedra are tried too, and their swaps may make edges of any length. */
  poorCost: number;
  /** A new edge may be this long, or as long as the old one. */
  longest: number;
  /** What a cell is worth: without it, swaps would favour fewer tetrahedra over better ones. */
  cellCredit: number;
}

/** A gain below this share is rounding, and could be undone for ever. */
const LEAST_GAIN = 0.999;
const LARGEST_RING = 9;

const dear = new IntList();
const ends = new IntList();
const ring = new IntList();

export function swapEdges(shop: Workshop, rules: SwapRules): number {
  const { zone, fabric } = shop;
  const { next, first } = zone.cells;
  const limits = Float64Array.from({ length: 256 }, (_, cells) =>
    cells === 0 || cells > LARGEST_RING ? Infinity : rules.swapAbove * rules.ringFactor ** Math.max(0, cells - 4),
  );
  let swaps = 0;
  for (let k = 0; k < zone.vertices.length; k++) {
    const a = zone.vertices.items[k];
    if (!zone.takeTurn(a, TO_SWAP)) continue;
    let worst = 0;
    dear.length = 0;
    for (let link = first[a]; link >= 0; link = next[link]) {
      const cost = fabric.costs[link >> 2];
      dear.pushIf(link, +(cost > rules.swapAbove));
      worst = Math.max(worst, cost);
    }
    if (!dear.length) continue;
    listEnds(shop, a, limits);
    for (let i = 0; i < ends.length; i++) if (swapEdge(shop, a, ends.items[i], rules)) swaps++;
    if (fabric.dim === 3 && worst > rules.poorCost && swapFaceAt(shop, a, rules)) swaps++;
  }
  return swaps;
}

/** The far ends of the dear cells' edges from `a`, where a cell is above the limit for so many cells round the edge. */
function listEnds({ fabric, zone }: Workshop, a: number, limits: Float64Array): void {
  const { corners, next, first } = zone.cells;
  const { tallies } = zone.marks;
  const solid = fabric.dim === 3;
  for (let k = 0; k < dear.length; k++) {
    for (let turn = 1; turn < 4; turn++) {
      const b = corners[dear.items[k] ^ turn];
      if (b !== NONE) tallies[b] = solid ? 0 : 2;
    }
  }
  for (let link = first[a]; solid && link >= 0; link = next[link]) {
    tallies[corners[link ^ 1]]++;
    tallies[corners[link ^ 2]]++;
    tallies[corners[link ^ 3]]++;
  }
  ends.length = 0;
  for (let k = 0; k < dear.length; k++) {
    const link = dear.items[k];
    for (let turn = 1; turn < 4; turn++) {
      const b = corners[link ^ turn];
      if (b === NONE || !(fabric.costs[link >> 2] > limits[tallies[b]])) continue;
      tallies[b] = 0;
      if (zone.leads(a, b)) ends.push(b);
    }
  }
}

/** Replaces the edge by the best fan from one vertex of the ring round it. On a surface the fan must start on it. */
export function swapEdge(shop: Workshop, a: number, b: number, rules: SwapRules): boolean {
  const { fabric, cavity } = shop;
  if (!cavity.open(a, b) || cavity.rank < 2 || cavity.cells.length > LARGEST_RING) return false;
  const onSurface = cavity.rank === 2;
  if (onSurface && cavity.simplices[2].length !== 2) return false;
  listRing(shop, cavity.rank);
  const count = cavity.cells.length;
  const newCount = fabric.dim === 2 ? 2 : 2 * (count - (onSurface && isOpenShell(shop) ? 1 : 2));
  // Fans from opposite vertices of a small ring are the same fan.
  const fans = fabric.dim === 2 ? 1 : onSurface ? (newCount <= 2 ? 1 : 2) : count < 5 ? count - 2 : count;

  let best = NONE;
  let sumLimit = LEAST_GAIN * (cavity.oldSum + rules.cellCredit * (newCount - count));
  for (let i = 0; i < fans; i++) {
    const apex = ring.items[i];
    if (!cavity.fill(apex, Math.min(cavity.oldWorst, INVERTED) * (fabric.dim === 2 ? 2 : 1), sumLimit)) continue;
    if (cavity.newWorst >= INVERTED || !mayFan(shop, apex, rules)) continue;
    best = apex;
    sumLimit = LEAST_GAIN * cavity.newSum;
  }
  if (best === NONE) return false;
  if (fans > 1) cavity.fill(best, Infinity, Infinity);
  return cavity.commit(best);
}

/** The vertices beside the core in the cavity's simplices of this dimension. */
function listRing({ fabric, cavity }: Workshop, dim: number): void {
  const { corners } = fabric.stores[dim];
  const { items, length } = cavity.simplices[dim];
  const { core } = cavity;
  ring.length = 0;
  for (let k = 0; k < length; k++) {
    for (let i = 0; i <= dim; i++) {
      const vertex = corners[4 * items[k] + i];
      if (vertex !== core[0] && vertex !== core[1] && vertex !== core[2] && ring.indexOf(vertex) < 0) ring.push(vertex);
    }
  }
}

/** Whether the tetrahedra round a surface's edge lie on one side of it only. */
function isOpenShell({ zone, cavity }: Workshop): boolean {
  return cellsWith(zone.cells.corners, cavity.cells, ring.items[0]) === 1;
}

function cellsWith(corners: Int32Array, cells: IntList, vertex: number, other = vertex): number {
  let count = 0;
  for (let k = 0; k < cells.length; k++) {
    const at = 4 * cells.items[k];
    const has =
      (corners[at] === vertex || joins(corners, at, vertex)) && (corners[at] === other || joins(corners, at, other));
    if (has) count++;
  }
  return count;
}

/** Whether the fan's new edges are new indeed, short enough, and true to the shape. */
function mayFan({ fabric, zone, cavity, fidelity }: Workshop, apex: number, rules: SwapRules): boolean {
  const { corners } = zone.cells;
  const { core, cells } = cavity;
  const longest =
    cavity.oldWorst > rules.poorCost ? Infinity : Math.max(rules.longest, edgeLength(fabric, core[0], core[1]));
  const provenByCells = cavity.rank === (fabric.planar ? 2 : 3) && cavity.oldWorst < INVERTED;
  for (let k = 0; k < cells.length; k++) {
    for (let i = 0; i <= fabric.dim; i++) {
      const other = corners[4 * cells.items[k] + i];
      if (other === apex || other === core[0] || other === core[1] || other === core[2]) continue;
      const suspect = !provenByCells && findSimplex(zone.cells, apex, other) !== NONE;
      if ((suspect || edgeLength(fabric, apex, other) > longest) && cellsWith(corners, cells, apex, other) === 0)
        return false;
    }
  }
  if (provenByCells) return true;
  if (cavity.rank === 2 && fabric.dim === 3 && !mayTurnSurfaceEdge(fabric.stores, cavity.cells, corners)) return false;
  return fidelity.allows(cavity, apex);
}

/** The surface's new edge may exist only in a lone flat tetrahedron on the boundary, which the swap peels off. */
function mayTurnSurfaceEdge(stores: Workshop["fabric"]["stores"], cells: IntList, corners: Int32Array): boolean {
  const [from, to] = ring.items;
  if (findSimplex(stores[2], from, to) !== NONE || findSimplex(stores[1], from, to) !== NONE) return false;
  return cells.length === 1 || cellsWith(corners, cells, from, to) === 0;
}

/** Makes three tetrahedra of two, at a face of the worst cell at this vertex. */
function swapFaceAt(shop: Workshop, a: number, rules: SwapRules): boolean {
  const { fabric, zone, cavity } = shop;
  const { corners } = zone.cells;
  const worst = zone.dearestLink(a);
  if (fabric.costs[worst >> 2] <= rules.poorCost) return false;
  for (let turn = 1; turn < 4; turn++) {
    if (!cavity.open(a, corners[worst ^ turn], corners[worst ^ ((turn % 3) + 1)])) continue;
    if (cavity.rank < 3 || cavity.cells.length !== 2) continue;
    listRing(shop, 3);
    const apex = ring.items[0];
    const limit = Math.min(LEAST_GAIN * cavity.oldWorst, INVERTED);
    if (!cavity.fill(apex, limit, LEAST_GAIN * (cavity.oldSum + rules.cellCredit))) continue;
    if (mayFan(shop, apex, rules)) return cavity.commit(apex);
  }
  return false;
}
