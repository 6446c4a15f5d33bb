import { IntList } from "../support/arrays.js";
import { collapseEdge, type CollapseRules } from "./collapse.js";
import { SEAM } from "./fabric.js";
import { cellBulk, edgeLength, lengthSeenFrom, meanLength } from "./lengths.js";
import { INVERTED } from "./objective.js";
import type { Workshop } from "./workshop.js";
import { TO_SPLIT } from "./zone.js";

export interface SplitRules {
  /** Longer edges are split. */
  longest: number;
  /** Unless the cells round them are smaller than this on average, which swaps mend better. */
  leastBulk: number;
  /** Or the new vertex would be nearer than this to another. */
  nearest: number;
  /** A new cell may cost this much, or `worsening` times the worst old one. */
  fairCost: number;
  worsening: number;
  /** Only edges of curved patches are split. */
  curvedOnly?: boolean;
  /** Inner vertices that keep a far too long edge of a curved patch from being split are removed. */
  evicts?: boolean;
  /** `leastBulk` and `nearest` hold for the longest edges too. */
  thrifty?: boolean;
}

const LENGTH_CLASSES = 8;
/** No excuse keeps an edge of this length. */
const FAR_TOO_LONG = 2.5;

const MOST_EVICTIONS = 6;
const EVICTION: CollapseRules = { shortest: Infinity, longest: Infinity, fairCost: 0, worsening: 1e4 };

const neighbours = new IntList();

/** Splits the zone's long edges once, the longest first, which keeps the cells in shape. */
export function splitLongEdges(shop: Workshop, rules: SplitRules): number {
  const { zone, fabric } = shop;
  const classes = Array.from({ length: LENGTH_CLASSES }, () => new IntList());
  for (let k = 0; k < zone.vertices.length; k++) {
    const a = zone.vertices.items[k];
    if (!zone.takeTurn(a, TO_SPLIT)) continue;
    if (rules.curvedOnly && fabric.ranks[a] === fabric.dim) continue;
    const { items, length } = zone.neighbours(a, neighbours);
    for (let i = 0; i < length; i++) {
      if (!zone.leads(a, items[i])) continue;
      const shortness = rules.longest / edgeLength(fabric, a, items[i]);
      if (!(shortness < 1)) continue;
      const edges = classes[Math.floor(shortness * LENGTH_CLASSES)];
      edges.push(a);
      edges.push(items[i]);
    }
  }
  let splits = 0;
  for (const { items, length } of classes) {
    for (let k = 0; k < length; k += 2) if (splitMakingWay(shop, items[k], items[k + 1], rules)) splits++;
  }
  return splits;
}

/** A point on a curved wall can land beyond the thin cells that line it. Their inner vertices then have to go. */
function splitMakingWay(shop: Workshop, a: number, b: number, rules: SplitRules): boolean {
  const { fabric, zone, cavity } = shop;
  for (let tries = 0; !splitEdge(shop, a, b, rules); tries++) {
    if (
      !rules.evicts ||
      tries === MOST_EVICTIONS ||
      zone.id !== SEAM ||
      cavity.rank === fabric.dim ||
      !cavity.open(a, b)
    )
      return false;
    if (!fabric.curvedPatches[cavity.patch()] || edgeLength(fabric, a, b) < FAR_TOO_LONG || !evictBlocker(shop))
      return false;
  }
  return true;
}

/** Collapses away the inner vertex that is nearest to the spare, which is where the split was tried. */
function evictBlocker(shop: Workshop): boolean {
  const { fabric, zone, cavity } = shop;
  const distance = (vertex: number): number => lengthSeenFrom(fabric, zone.spare, vertex);
  const corners = [...cavity.cells.toArray()].flatMap((cell) => [
    ...zone.cells.corners.subarray(4 * cell, 4 * cell + fabric.dim + 1),
  ]);
  const [blocker] = corners
    .filter((vertex) => fabric.ranks[vertex] === fabric.dim)
    .sort((u, v) => distance(u) - distance(v));
  if (blocker === undefined) return false;
  const targets = [...zone.neighbours(blocker, neighbours).toArray()].sort((u, v) => distance(v) - distance(u));
  return targets.some((kept) => collapseEdge(shop, blocker, kept, EVICTION));
}

/** `a` is of the zone. */
export function splitEdge(shop: Workshop, a: number, b: number, rules: SplitRules): boolean {
  const { fabric, zone, cavity, placer, fidelity } = shop;
  if (!cavity.open(a, b)) return false;
  const curved = fabric.curvedPatches[cavity.patch()] === 1;
  if (rules.curvedOnly && !curved) return false;
  const fromA = lengthSeenFrom(fabric, a, b);
  const fromB = lengthSeenFrom(fabric, b, a);
  const length = meanLength(fromA, fromB);
  const excusable = rules.thrifty || length < FAR_TOO_LONG;
  if (excusable && rules.leastBulk > 0 && meanBulk(shop) < rules.leastBulk) return false;

  const { spare } = zone;
  placer.placeOnEdge(cavity, cutAt(length, fromB / fromA));
  if (cavity.rank === fabric.dim && excusable && crowds(shop, rules.nearest)) return false;
  const limit = Math.min(Math.max(rules.fairCost, rules.worsening * cavity.oldWorst), INVERTED);
  if (!cavity.fill(spare, limit, Infinity) || !fidelity.allows(cavity, spare, true) || !cavity.commit(spare))
    return false;
  zone.adoptSpare(a);
  return true;
}

/**
 * The share of the way at which to cut an edge whose metric grows by `ratio` along it, so that each piece is a whole
 * number of units long. Halving alone leaves a regular mesh stuck at one wrong length.
 */
function cutAt(length: number, ratio: number): number {
  const pieces = Math.max(2, Math.round(length));
  const share = Math.floor(pieces / 2) / pieces;
  if (Math.abs(ratio - 1) < 0.01) return share;
  return Math.min(0.85, Math.max(0.15, Math.log(1 + share * (ratio - 1)) / Math.log(ratio)));
}

function meanBulk({ fabric, zone, cavity }: Workshop): number {
  const { items, length } = cavity.cells;
  let sum = 0;
  for (let k = 0; k < length; k++) sum += cellBulk(fabric, zone.cells.corners, 4 * items[k]);
  return sum / length;
}

function crowds({ fabric, zone, cavity }: Workshop, nearest: number): boolean {
  const { core, cells } = cavity;
  for (let k = 0; k < cells.length; k++) {
    for (let i = 0; i <= fabric.dim; i++) {
      const vertex = zone.cells.corners[4 * cells.items[k] + i];
      if (vertex !== core[0] && vertex !== core[1] && lengthSeenFrom(fabric, zone.spare, vertex) < nearest) return true;
    }
  }
  return false;
}
