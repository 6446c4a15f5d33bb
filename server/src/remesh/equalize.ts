import { IntList } from "../support/arrays.js";
import { collapseEdge } from "./collapse.js";
import { INVERTED } from "./objective.js";
import type { Workshop } from "./workshop.js";

/** Splits and collapses by the cells' costs alone, with no regard to lengths. */
export interface EqualizeRules {
  /** An edge may be split if its cells cost more than this on average. */
  splitAbove?: number;
  /** A vertex may go if its cells cost less than this on average, and would then cost less than `collapseTo`. */
  collapseBelow?: number;
  collapseTo?: number;
  /** Of the zone's vertices, at most this share comes, and as many go: those that pay best. */
  share: number;
}

/** A change at an edge, with the cost of its cavity when it was weighed and what it gains for each cell. */
interface Offer {
  a: number;
  b: number;
  oldSum: number;
  gain: number;
}

const ANY_COLLAPSE = { shortest: Infinity, longest: Infinity, fairCost: INVERTED / 2 };
const neighbours = new IntList();

export function collapseCheapCells(
  shop: Workshop,
  { collapseBelow = 0, collapseTo = Infinity, share }: EqualizeRules,
): number {
  const { zone, fabric, cavity } = shop;
  const offers: Offer[] = [];
  for (const a of zone.vertices.items.subarray(0, collapseBelow ? zone.vertices.length : 0)) {
    if (fabric.ranks[a] === 0 || !cavity.open(a) || cavity.oldSum >= collapseBelow * cavity.cells.length) continue;
    const { items, length } = zone.neighbours(a, neighbours, fabric.stores[fabric.ranks[a]]);
    const { oldSum, cells } = cavity;
    let best: Offer | undefined;
    for (let i = 0, limit = Math.min(collapseTo * cells.length, INVERTED); i < length; i++) {
      if (!cavity.fill(items[i], INVERTED / 2, limit) || cavity.newSum > collapseTo * cavity.newCount) continue;
      limit = cavity.newSum;
      best = { a, b: items[i], oldSum, gain: (oldSum - limit) / (cells.length - cavity.newCount) };
    }
    if (best) offers.push(best);
  }
  const gone = new Set<number>();
  return takeBest(offers, share * zone.vertices.length, ({ a, b, oldSum }) => {
    if (gone.has(b) || !cavity.open(a) || cavity.oldSum !== oldSum || !collapseEdge(shop, a, b, ANY_COLLAPSE))
      return false;
    gone.add(a);
    return true;
  });
}

export function splitDearCells(shop: Workshop, { splitAbove = Infinity, share }: EqualizeRules): number {
  const { zone, cavity, placer, fidelity } = shop;
  const halve = (): boolean => {
    placer.placeOnEdge(cavity, 0.5);
    return cavity.fill(zone.spare, INVERTED / 2, cavity.oldSum);
  };
  const offers: Offer[] = [];
  for (const a of zone.vertices.items.subarray(0, splitAbove < Infinity ? zone.vertices.length : 0)) {
    const { items, length } = zone.neighbours(a, neighbours);
    for (let i = 0; i < length; i++) {
      const b = items[i];
      if (!zone.leads(a, b) || !cavity.open(a, b) || cavity.oldSum <= splitAbove * cavity.cells.length) continue;
      if (halve())
        offers.push({ a, b, oldSum: cavity.oldSum, gain: (cavity.oldSum - cavity.newSum) / cavity.cells.length });
    }
  }
  return takeBest(offers, share * zone.vertices.length, ({ a, b, oldSum }) => {
    if (!cavity.open(a, b) || cavity.oldSum !== oldSum || !halve()) return false;
    if (!fidelity.allows(cavity, zone.spare, true) || !cavity.commit(zone.spare)) return false;
    zone.adoptSpare(a);
    return true;
  });
}

/** An offer whose cavity has changed since is refused by `take`, so each place gets only its best. */
function takeBest(offers: Offer[], most: number, take: (offer: Offer) => boolean): number {
  let taken = 0;
  for (const offer of offers.sort((p, q) => q.gain - p.gain)) {
    if (taken >= most) break;
    if (take(offer)) taken++;
  }
  return taken;
}
