import { mapPoint, type Affine } from "../../numeric/affine.js";
import { load, vector } from "../../numeric/vector.js";
import type { Complex, Gluing } from "../complex.js";
import { Locator } from "../locator.js";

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
export function matchSides(complex: Complex, gluing: Gluing, cornersOnly = false): Match {
  const { dim, count, width, nodes, labels } = complex.simplices[gluing.dim];
  const [masters, copies] = [gluing.masters, gluing.copies].map((patches) => {
    const wanted = new Set(patches);
    const found = new Set<number>();
    for (let simplex = 0; simplex < count; simplex++) {
      if (wanted.has(labels[simplex]))
        for (let i = 0; i < (cornersOnly ? dim + 1 : width); i++) found.add(nodes[simplex * width + i]);
    }
    return Int32Array.from(found);
  });
  return matchNodes(complex.points, gluing.map, masters, copies);
}
