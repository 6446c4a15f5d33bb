import { vector } from "../numeric/vector.js";
import { collapseEdge, type CollapseRules } from "./collapse.js";
import { NONE } from "./fabric.js";
import { INVERTED } from "./objective.js";
import type { Workshop } from "./workshop.js";

export interface MendRules {
  /** Dearer cells are mended. */
  mendAbove: number;
  /** A new edge may be this long. */
  longest: number;
}

/** The worst new cell may cost this share of the worst old one. */
const WORTHWHILE = 0.7;
/** How far from an edge's middle towards the centre of the cells round it a new vertex is tried. */
const PULLS = [1, 0.5, 1.6];

const middle = vector();
const centre = vector();
const place = vector();

/** Where swaps and moves are stuck with a poor cell, takes a vertex away or adds one, whatever the lengths say. */
export function mendPoorCells(shop: Workshop, rules: MendRules): number {
  const { zone, fabric } = shop;
  const collapse: CollapseRules = { shortest: Infinity, longest: rules.longest, fairCost: 0, worsening: WORTHWHILE };
  let mended = 0;
  for (const vertex of zone.listed) {
    const link = zone.dearestLink(vertex);
    if (link === NONE || fabric.costs[link >> 2] <= rules.mendAbove) continue;
    const others = [1, 2, 3].map((turn) => zone.cells.corners[link ^ turn]).filter((other) => other !== NONE);
    const done =
      others.some((other) => collapseEdge(shop, vertex, other, collapse)) ||
      others.some((other) => zone.leads(vertex, other) && insertBesideEdge(shop, vertex, other));
    if (done) mended++;
  }
  return mended;
}

/** Splits an inner edge at a point off it, as a sliver needs. */
function insertBesideEdge({ fabric, zone, cavity, placer }: Workshop, a: number, b: number): boolean {
  const { dim, planar, points } = fabric;
  if (!cavity.open(a, b) || cavity.rank < (planar ? 2 : 3)) return false;
  const { items, length } = cavity.cells;
  for (let axis = 0; axis < 3; axis++) {
    middle[axis] = (points[3 * a + axis] + points[3 * b + axis]) / 2;
    centre[axis] = 0;
    for (let k = 0; k < length; k++) {
      for (let i = 0; i <= dim; i++)
        centre[axis] += points[3 * zone.cells.corners[4 * items[k] + i] + axis] - middle[axis];
    }
  }
  placer.placeOnEdge(cavity, 0.5);
  for (const pull of PULLS) {
    for (let axis = 0; axis < 3; axis++) place[axis] = middle[axis] + (pull * centre[axis]) / (length * (dim - 1));
    placer.moveOnTo(place, a);
    if (!cavity.fill(zone.spare, Math.min(WORTHWHILE * cavity.oldWorst, INVERTED), Infinity)) continue;
    if (!cavity.commit(zone.spare)) return false;
    zone.adoptSpare(a);
    return true;
  }
  return false;
}
