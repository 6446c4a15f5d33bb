import { IntList } from "../support/arrays.js";
import { findSimplex, NONE } from "./fabric.js";
import { edgeLength } from "./lengths.js";
import { collapseKeepsTopology } from "./linkCondition.js";
import { INVERTED } from "./objective.js";
import type { Workshop } from "./workshop.js";
import { TO_COLLAPSE } from "./zone.js";

export interface CollapseRules {
  /** Shorter edges are collapsed. */
  shortest: number;
  /** A new edge may be this long, or as long as the one that it replaces. */
  longest: number;
  /** A new cell may cost this much, or `worsening` times the worst old one, which is 1 unless given. */
  fairCost: number;
  worsening?: number;
}

const MOST_TRIES = 3;

const neighbours = new IntList();
const ring = new IntList();
const lengths: number[] = [];

/** Removes vertices that have a short edge. A vertex that has just grown waits a pass, so that none swallows a region. */
export function collapseShortEdges(shop: Workshop, rules: CollapseRules): number {
  const { zone, fabric } = shop;
  const grown = new Set<number>();
  let collapses = 0;
  for (let k = 0; k < zone.vertices.length; k++) {
    const gone = zone.vertices.items[k];
    if (!zone.takeTurn(gone, TO_COLLAPSE) || fabric.ranks[gone] === 0) continue;
    const { items, length } = zone.neighbours(gone, neighbours, fabric.stores[fabric.ranks[gone]]);
    for (let i = 0; i < length; i++) lengths[i] = edgeLength(fabric, gone, items[i]);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      let nearest = 0;
      for (let i = 1; i < length; i++) if (lengths[i] < lengths[nearest]) nearest = i;
      if (!(lengths[nearest] < rules.shortest)) break;
      if (grown.has(gone)) {
        fabric.pending[gone] |= TO_COLLAPSE;
        break;
      }
      if (collapseEdge(shop, gone, items[nearest], rules)) {
        grown.add(items[nearest]);
        collapses++;
        break;
      }
      lengths[nearest] = Infinity;
    }
  }
  return collapses;
}

/** Removes `gone`, which is of the zone, by sliding it along its own patch onto its neighbour `kept`. */
export function collapseEdge(shop: Workshop, gone: number, kept: number, rules: CollapseRules): boolean {
  const { fabric, zone, cavity, fidelity } = shop;
  const rank = fabric.ranks[gone];
  if (rank === 0 || (rank < fabric.dim && findSimplex(fabric.stores[rank], gone, kept) === NONE)) return false;
  cavity.open(gone);
  const limit = Math.min(Math.max(rules.fairCost, (rules.worsening ?? 1) * cavity.oldWorst), INVERTED);
  if (!cavity.fill(kept, limit, Infinity) || stretches(shop, gone, kept, rules.longest)) return false;
  const provenByCells = rank === (fabric.planar ? 2 : 3) && cavity.oldWorst < INVERTED;
  if (!provenByCells && !(collapseKeepsTopology(shop, kept) && fidelity.allows(cavity, kept))) return false;
  cavity.commit(kept);
  zone.dropVertex(gone);
  return true;
}

function stretches({ fabric, zone }: Workshop, gone: number, kept: number, longest: number): boolean {
  const { items, length } = zone.neighbours(gone, ring);
  for (let i = 0; i < length; i++) {
    const after = edgeLength(fabric, kept, items[i]);
    if (after <= longest || after <= 1.05 * edgeLength(fabric, gone, items[i])) continue;
    if (findSimplex(zone.cells, kept, items[i]) === NONE) return true;
  }
  return false;
}
