import { dot, vector } from "../numeric/vector.js";
import { IntList } from "../support/arrays.js";
import { findSimplex, NONE } from "./fabric.js";
import { sideDirection } from "./fidelity.js";
import { splitEdge, type SplitRules } from "./split.js";
import type { Workshop } from "./workshop.js";

/** Two sides whose directions are nearer than this, as a cosine, may be one smooth curve or surface. */
const SMOOTH = Math.SQRT1_2;
const FORCED: SplitRules = { longest: 0, leastBulk: 0, nearest: 0, fairCost: 0, worsening: 1e12 };

const directions = [vector(), vector()];

/**
 * An ear is a cell with two facets on one smooth curve or surface. Bending it to the shape would open the angle between
 * them to 180 degrees, where its Jacobian vanishes, so the edge opposite that angle is split.
 */
export function splitEars(shop: Workshop): number {
  const { fabric, zone } = shop;
  const { next, first } = zone.cells;
  const edges = new IntList();
  for (const vertex of zone.listed) {
    if (fabric.ranks[vertex] === fabric.dim) continue;
    for (let link = first[vertex]; link >= 0; link = next[link]) if ((link & 3) === 0) noteEar(shop, link, edges);
  }
  let splits = 0;
  for (let k = 0; k < edges.length; k += 2) {
    const [a, b] = [edges.items[k], edges.items[k + 1]];
    const inner = findSimplex(fabric.stores[fabric.dim - 1], a, b) === NONE;
    if (inner && splitEdge(shop, a, b, FORCED)) splits++;
  }
  return splits;
}

/** The edge opposite two facets joins the corners that each of them lacks. */
function noteEar({ fabric, zone }: Workshop, at: number, edges: IntList): void {
  const { dim, points, ranks, stores, curvedPatches } = fabric;
  const cell = zone.cells.corners.subarray(at, at + dim + 1);
  if (cell.some((vertex) => ranks[vertex] === dim)) return;
  const { corners, labels } = stores[dim - 1];
  const facets = Array.from(cell, (lacked) => {
    const [a, b, c] = cell.filter((vertex) => vertex !== lacked);
    return findSimplex(stores[dim - 1], a, b, c);
  });
  for (let i = 1; i <= dim; i++) {
    for (let j = 0; j < i; j++) {
      const pair = [facets[i], facets[j]];
      if (pair.includes(NONE) || !pair.some((facet) => curvedPatches[labels[facet]])) continue;
      pair.forEach((facet, k) =>
        sideDirection(points, corners[4 * facet], corners[4 * facet + 1], corners[4 * facet + 2], directions[k]),
      );
      if (Math.abs(dot(directions[0], directions[1])) < SMOOTH) continue;
      edges.push(cell[i]);
      edges.push(cell[j]);
    }
  }
}
