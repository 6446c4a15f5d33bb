import type { PeriodicLink } from "../mesh.js";

/** The place of a node in its pair. */
export const [COPY, MASTER] = [0, 1];

export function nodesOfHalf(pairs: Int32Array, half: number): Set<number> {
  return new Set(pairs.filter((_, k) => k % 2 === half));
}

/** Some files leave the ends of a side to the links between points, so that a side of one edge has no pair of its own. */
export function pairsOfPoints(links: readonly PeriodicLink[]): Int32Array {
  return Int32Array.from(links.flatMap(({ dim, pairs }) => (dim === 0 ? [...pairs] : [])));
}
