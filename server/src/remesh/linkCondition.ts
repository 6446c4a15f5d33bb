import { IntList } from "../support/arrays.js";
import { findSimplex, joins, NONE } from "./fabric.js";
import type { Workshop } from "./workshop.js";

const neighbours = new IntList();

/**
 * Whether the cavity's vertex can collapse onto `kept` without pinching a curve, a surface or the domain: whatever is
 * joined to both must be joined to their edge (Dey et al. 1999). Away from features, positive cells prove as much.
 */
export function collapseKeepsTopology({ fabric, zone, cavity }: Workshop, kept: number): boolean {
  const gone = cavity.core[0];
  for (let dim = cavity.rank; dim <= fabric.dim; dim++) {
    const store = fabric.stores[dim];
    const { items, length } = zone.neighbours(gone, neighbours, store);
    for (let i = 0; i < length; i++) {
      const other = items[i];
      if (other === kept || findSimplex(store, kept, other) === NONE) continue;
      if (findSimplex(store, gone, kept, other) === NONE) return false;
    }
  }
  const { corners, next, first } = fabric.stores[2];
  for (let link = first[gone]; link >= 0; link = next[link]) {
    if (joins(corners, link, kept)) continue;
    const at = link & ~3;
    const corner = link & 3;
    const twin = findSimplex(
      fabric.stores[2],
      kept,
      corners[at + ((corner + 1) % 3)],
      corners[at + ((corner + 2) % 3)],
    );
    if (twin !== NONE) return false;
  }
  return true;
}
