import { mapPoint, type Affine } from "../../numeric/affine.js";
import { load, vector } from "../../numeric/vector.js";
import type { Complex, Gluing } from "../complex.js";
import { Locator } from "../locator.js";
import { linearSimplices, selectPatches, type SimplexMesh } from "../simplexMesh.js";

/** Nodes on the two sides of a gluing: `copies[k]` is nearest to the image of `masters[k]`, and `gaps[k]` from it. */
export interface Match {
  masters: Int32Array;
  copies: Int32Array;
  gaps: Float64Array;
}

export function matchNodes(points: Float64Array, map: Affine, masters: Int32Array, candidates: Int32Array): Match {
  const locator = new Locator(linearSimplices(0, candidates, points));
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
    Int32Array.from(new Set(sideOf(complex.simplices[dim], patches, cornersOnly).nodes)),
  );
  return matchNodes(complex.points, map, from, to);
}

/** The simplices of one side of a gluing. */
export function sideOf(mesh: SimplexMesh, patches: number[], cornersOnly: boolean): SimplexMesh {
  const wanted = new Set(patches);
  return selectPatches(mesh, (patch) => wanted.has(patch), cornersOnly);
}
