import type { Mesh, PeriodicLink } from "../mesh.js";
import type { Cells } from "../classify/cells.js";
import type { Features } from "../classify/labelled.js";
import { facetCorners } from "../classify/sides.js";

/** Makes corners of the vertices that links between points pair. */
export function pinPeriodicPoints(links: PeriodicLink[], { around }: Cells, features: Features[]): void {
  for (const node of links.flatMap(({ dim, pairs }) => (dim === 0 ? [...pairs] : [])))
    if (around.starts[node + 1] > around.starts[node]) features[0].sides.add([node]);
}

/** Freezes the sides that `links` pair, by their entity or else by their nodes, and every paired vertex. */
export function freezePeriodicSides(mesh: Mesh, links: PeriodicLink[], cells: Cells, features: Features[]): void {
  const { simplices, neighbours, around } = cells;
  const { dim } = simplices;
  const linked = new Set(links.flatMap((link) => [`${link.dim} ${link.tag}`, `${link.dim} ${link.masterTag}`]));
  const periodic = mesh.entities.map((entity) => linked.has(`${entity.dim} ${entity.tag}`));
  for (const { claims, frozen } of features) {
    for (let k = 0; k < claims.simplices.length; k++)
      if (periodic[claims.entities.items[k]]) frozen.push(claims.simplices.items[k]);
  }
  const corners = new Int32Array(dim);
  const { sides, frozen } = features[dim - 1];
  const ofCorners = Int32Array.from(links.flatMap((link) => (link.dim === 0 ? [...link.pairs] : [])));
  const lists = links.map(({ pairs }) => pairs);
  for (const pairs of lists.some(({ length }) => length === 0) ? [...lists, ofCorners] : lists) {
    for (const half of [0, 1]) {
      const paired = new Set(pairs.filter((_, k) => k % 2 === half));
      for (const node of paired) {
        for (const cell of around.items.subarray(around.starts[node], around.starts[node + 1])) {
          for (let i = 0; i <= dim; i++) {
            if (neighbours[cell * (dim + 1) + i] >= 0) continue;
            if (facetCorners(simplices, cell, i, corners).every((corner) => paired.has(corner)))
              frozen.push(sides.add(corners));
          }
        }
      }
    }
  }
  const held = new Set<number>();
  for (const { sides, frozen } of features) {
    for (const side of frozen.toArray())
      for (let i = 0; i <= sides.dim; i++) held.add(sides.corners.items[side * (sides.dim + 1) + i]);
  }
  for (const { pairs } of links) {
    for (const node of pairs) {
      if (!held.has(node) && around.starts[node + 1] > around.starts[node])
        features[0].frozen.push(features[0].sides.add([node]));
    }
  }
}
