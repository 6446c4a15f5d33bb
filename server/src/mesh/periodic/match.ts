import { mapPoint, type Affine } from "../../numeric/affine.js";
import { load, vector } from "../../numeric/vector.js";
import type { Complex, Gluing } from "../complex.js";
import { Locator } from "../locator.js";
import { selectPatches } from "../shape/pieces.js";
import type { SimplexMesh } from "../simplexMesh.js";

/** Nodes on the two sides of a gluing: `copies[k]` is nearest to the image of `masters[k]`, and `gaps[k]` from it. */
export interface Match {
  masters: Int32Array;
  copies: Int32Array;
  gaps: Float64Array;
}

export function matchNodes(points: Float64Array, map: Affine, masters: Int32Array, candidates: Int32Array): Match {
  const { length: count } = candidates;
  const labels = new Int32Array(count);
  const locator = new Locator({ dim: 0, order: 1, count, width: 1, nodes: candidates, labels, points });
  const gaps = new Float64Array(masters.length);
  const image = vector();
  const copies = masters.map((master, k) => {
    mapPoint(map, load(points, master, image), image);
    const nearest = locator.locate(image[0], image[1], image[2], -1);
    gaps[k] = locator.distance;
    return candidates[nearest];
  });
  return { masters, copies, gaps };
}

/** Matches all the nodes of a gluing, or only the corners. */
export function matchSides(complex: Complex, { dim, map, masters, copies }: Gluing, cornersOnly = false): Match {
  const [from, to] = [masters, copies].map((patches) =>
    Int32Array.from(nodesOfPatches(complex.simplices[dim], patches, cornersOnly)),
  );
  return matchNodes(complex.points, map, from, to);
}

export function nodesOfPatches(mesh: SimplexMesh, patches: number[], cornersOnly: boolean): Set<number> {
  const wanted = new Set(patches);
  return new Set(selectPatches(mesh, (patch) => wanted.has(patch), cornersOnly).nodes);
}
