import { tableOf } from "../classify/sideTable.js";
import type { Complex, Gluing } from "../complex.js";
import { boundingBox, type Mesh, type PeriodicLink } from "../mesh.js";
import { linkMap } from "./linkMap.js";
import { matchSides, sideOf } from "./match.js";
import { COPY, MASTER, nodesOfHalf, pairsOfPoints } from "./pairs.js";

/** How far a copy may lie from its master's image, as a share of the mesh's size: coordinates may have six digits. */
const PERIODIC_NOISE = 1e-5;

/**
 * A gluing for each link between curves or surfaces that the cells have. Undefined if a link's sides are not copies of
 * each other, or if a paired vertex would be left free to go.
 */
export function findGluings(mesh: Mesh, complex: Complex): Gluing[] | undefined {
  const { dim, points, planar, simplices } = complex;
  const tolerance = PERIODIC_NOISE * boundingBox(points, simplices[dim].nodes).diagonal;
  const ranks = lowestDimensions(complex);
  // 1 for the points that no pass can part from their images: corners, those that are no vertex, and then the glued.
  const bound = ranks.map((rank) => Number(rank === 0 || rank > dim));
  const gluings: Gluing[] = [];
  const ends = pairsOfPoints(mesh.periodic);
  for (const [index, link] of mesh.periodic.entries()) {
    if (link.dim === 0 || link.dim >= dim) continue;
    const bare = link.pairs.length === 0 && link.dim === dim - 1;
    const [copies, masters] = [COPY, MASTER].map((half) =>
      patchesOfSide(mesh, complex, ranks, bare ? { ...link, pairs: ends } : link, half),
    );
    if (!copies.length && !masters.length) continue;
    if (bare && gluings.some((other) => other.copies.join() === copies.join())) continue;
    const sides = [copies, masters].map((patches) => new Set(sideOf(simplices[link.dim], patches, true).nodes));
    const ownEnds = ends.filter((_, k) => sides[0].has(ends[k & ~1]) && sides[1].has(ends[k | 1]));
    const gluing = [link.pairs, Int32Array.from([...link.pairs, ...ownEnds])]
      .flatMap((pairs) => linkMap({ ...link, pairs }, points, planar, tolerance) ?? [])
      .map((map) => ({ link: index, dim: link.dim, map, masters, copies }))
      .find((candidate) => bindCopies(complex, candidate, tolerance, bound));
    if (!gluing) return undefined;
    gluings.push(gluing);
  }
  const allBound = mesh.periodic.every((link) => link.dim >= dim || link.pairs.every((node) => bound[node]));
  return allBound ? gluings : undefined;
}

/** For each point, the least dimension of a simplex that has it as a corner; 4 if there is none. */
function lowestDimensions({ points, simplices }: Complex): Uint8Array {
  const ranks = new Uint8Array(points.length / 3).fill(4);
  for (const { dim, count, width, nodes } of simplices.toReversed()) {
    for (let at = 0; at < count * width; at += width) for (let i = 0; i <= dim; i++) ranks[nodes[at + i]] = dim;
  }
  return ranks;
}

/** The patches of the copy or the master: by their entity, or where it has no elements, by the pairs. */
function patchesOfSide(mesh: Mesh, complex: Complex, ranks: Uint8Array, link: PeriodicLink, half: number): number[] {
  const tag = half === MASTER ? link.masterTag : link.tag;
  const owned = complex.patches.flatMap(({ dim, owners }, patch) =>
    dim === link.dim && owners.some(({ entity }) => mesh.entities[entity].tag === tag) ? [patch] : [],
  );
  if (owned.length) return owned;
  const paired = nodesOfHalf(link.pairs, half);
  const { dim, count, width, nodes, labels } = complex.simplices[link.dim];
  const found = new Set<number>();
  for (let simplex = 0; simplex < count; simplex++) {
    let listed = 0;
    for (let i = 0; i <= dim; i++) {
      const node = nodes[simplex * width + i];
      // Some files leave the rim of a side to the links of lower dimension.
      if (paired.has(node)) listed += ranks[node] === dim ? dim + 1 : 1;
    }
    if (listed > dim) found.add(labels[simplex]);
  }
  return [...found];
}

/** Whether the copy has just the master's simplices. Marks the vertices of both. */
function bindCopies(complex: Complex, gluing: Gluing, tolerance: number, bound: Uint8Array): boolean {
  const [master, copy] = [gluing.masters, gluing.copies].map((patches) =>
    sideOf(complex.simplices[gluing.dim], patches, true),
  );
  if (master.count !== copy.count) return false;
  const { masters, copies, gaps } = matchSides(complex, gluing, true);
  if (gaps.some((gap) => gap > tolerance)) return false;
  const copyOf = new Map(Array.from(masters, (node, k) => [node, copies[k]]));
  const images = master.nodes.map((node) => copyOf.get(node) ?? -1);
  const table = tableOf(copy);
  for (let at = 0; at < images.length; at += master.width) if (table.find(images, at) < 0) return false;
  for (const node of [...masters, ...copies]) bound[node] = 1;
  return true;
}
