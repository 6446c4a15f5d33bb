import { reversedNodes } from "../../mesh/classify/sides.js";
import type { Complex, Shape } from "../../mesh/complex.js";
import type { Mesh } from "../../mesh/mesh.js";
import { curvedDimensions, findCurvedPatches } from "../../mesh/shape/pieces.js";
import { Projector } from "../../mesh/shape/projector.js";
import { linearSimplices, type SimplexMesh } from "../../mesh/simplexMesh.js";
import { IntList } from "../../support/arrays.js";
import type { Guide } from "./guide.js";
import { matchPatches, type Votes } from "./matching.js";

export interface TrueShape extends Shape {
  /** How many curve and surface patches lie on the guide, and how many that are curved do not. */
  matched: number;
  strays: number;
}

/** The shape of a complex that lies on a guide. A patch that does not keeps the shape of `fallback`. */
export function trueShape(complex: Complex, mesh: Mesh, guide: Guide, fallback: Shape): TrueShape {
  const { patches } = complex;
  const ownTag = (patch: number): number | undefined => mesh.entities[patches[patch].owners[0]?.entity]?.tag;
  const points = guide.find((simplices) => simplices)?.points ?? new Float64Array(0);
  const guided = new Set<number>();
  const simplices = [0, 1, 2].map((dim) => {
    const own = curvedDimensions(complex).includes(dim) && guide[dim];
    if (!own || !own.count) return linearSimplices(dim, new Int32Array(0), points);
    const matches = matchPatches(complex.simplices[dim], own, ownTag);
    for (const patch of matches.keys()) guided.add(patch);
    return labelledByPatch(own, matches);
  });
  const curved = findCurvedPatches({ ...complex, points, simplices });
  const projectors = simplices.map((own) => (own.count ? new Projector(own) : undefined));
  return {
    matched: guided.size,
    strays: patches.filter(({ dim }, patch) => guide[dim] && !guided.has(patch) && !fallback.isFlat(patch)).length,
    isFlat: (patch) => (guided.has(patch) ? !curved[patch] : fallback.isFlat(patch)),
    project(patch, point, direction, hint) {
      // A hint's remainder by 3 says whose it is: the fallback's, the lines' or the triangles'.
      const owner = guided.has(patch) ? patches[patch].dim : 0;
      const start = hint >= 0 && hint % 3 === owner ? (hint - owner) / 3 : -1;
      const found = (projectors[owner] ?? fallback).project(patch, point, direction, start);
      return found < 0 ? -1 : 3 * found + owner;
    },
  };
}

/** The guide's simplices under each patch, turned as the patch is. */
function labelledByPatch(guide: SimplexMesh, matches: Map<number, Votes>): SimplexMesh {
  const { dim, order, width } = guide;
  const users = new Map<number, [patch: number, vote: number][]>();
  for (const [patch, votes] of matches)
    for (const [tag, vote] of votes) users.set(tag, [...(users.get(tag) ?? []), [patch, vote]]);
  const reversal = reversedNodes(dim, order);
  const [nodes, labels] = [new IntList(), new IntList()];
  for (let simplex = 0; simplex < guide.count; simplex++) {
    for (const [patch, vote] of users.get(guide.labels[simplex]) ?? []) {
      for (let i = 0; i < width; i++) nodes.push(guide.nodes[simplex * width + (vote < 0 ? reversal[i] : i)]);
      labels.push(patch);
    }
  }
  return { ...guide, count: labels.length, nodes: nodes.toArray(), labels: labels.toArray() };
}
