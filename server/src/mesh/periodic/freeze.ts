import type { Mesh, PeriodicLink } from "../mesh.js";
import type { Cells } from "../classify/cells.js";
import type { Features } from "../classify/labelled.js";
import { facetCorners } from "../classify/sides.js";
import { COPY, MASTER, nodesOfHalf, pairsOfPoints } from "./pairs.js";

/** Makes corners of the vertices that links between points pair. */
export function pinPeriodicPoints(links: PeriodicLink[], cells: Cells, [corners]: Features[]): void {
  for (const node of pairsOfPoints(links)) if (isVertex(cells, node)) corners.sides.add([node]);
}

/** Freezes the sides that `links` pair, by their entity or else by their nodes, and every paired vertex. */
export function freezePeriodicSides(mesh: Mesh, links: PeriodicLink[], cells: Cells, features: Features[]): void {
  freezeLinkedEntities(mesh, links, features);
  const lists = links.map(({ pairs }) => pairs);
  if (lists.some(({ length }) => length === 0)) lists.push(pairsOfPoints(links));
  for (const pairs of lists) {
    for (const half of [COPY, MASTER])
      freezeFacetsOn(nodesOfHalf(pairs, half), cells, features[cells.simplices.dim - 1]);
  }
  freezeLooseVertices(links, cells, features);
}

function freezeLinkedEntities(mesh: Mesh, links: PeriodicLink[], features: Features[]): void {
  const linked = new Set(links.flatMap((link) => [`${link.dim} ${link.tag}`, `${link.dim} ${link.masterTag}`]));
  const periodic = mesh.entities.map((entity) => linked.has(`${entity.dim} ${entity.tag}`));
  for (const { claims, frozen } of features) {
    for (let k = 0; k < claims.simplices.length; k++)
      if (periodic[claims.entities.items[k]]) frozen.push(claims.simplices.items[k]);
  }
}

/** The facets of the boundary that have no other corners than these. */
function freezeFacetsOn(
  nodes: Set<number>,
  { simplices, neighbours, around }: Cells,
  { sides, frozen }: Features,
): void {
  const { dim } = simplices;
  const corners = new Int32Array(dim);
  for (const node of nodes) {
    for (const cell of around.items.subarray(around.starts[node], around.starts[node + 1])) {
      for (let i = 0; i <= dim; i++) {
        if (neighbours[cell * (dim + 1) + i] >= 0) continue;
        if (facetCorners(simplices, cell, i, corners).every((corner) => nodes.has(corner)))
          frozen.push(sides.add(corners));
      }
    }
  }
}

/** The paired vertices that no frozen side holds yet. */
function freezeLooseVertices(links: PeriodicLink[], cells: Cells, features: Features[]): void {
  const held = new Set<number>();
  for (const { sides, frozen } of features) {
    for (const side of frozen.toArray())
      for (let i = 0; i <= sides.dim; i++) held.add(sides.corners.items[side * (sides.dim + 1) + i]);
  }
  const [{ sides, frozen }] = features;
  for (const { pairs } of links) {
    for (const node of pairs) if (!held.has(node) && isVertex(cells, node)) frozen.push(sides.add([node]));
  }
}

function isVertex({ around }: Cells, node: number): boolean {
  return around.starts[node + 1] > around.starts[node];
}
