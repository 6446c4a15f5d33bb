import { mapPoint } from "../../numeric/affine.js";
import { load, vector } from "../../numeric/vector.js";
import type { Complex } from "../complex.js";
import type { Mesh, PeriodicLink } from "../mesh.js";
import { matchSides } from "./match.js";

/**
 * The links of `input` between sides, for an adapted complex. `ofInput` and `ofPoint` give the output's number for each
 * node of the input and each point of the complex. A link between cells only says that a mesh was copied, and goes.
 */
export function renewLinks(input: Mesh, adapted: Complex, ofInput: Int32Array, ofPoint: Int32Array): PeriodicLink[] {
  const gluings = new Map(adapted.gluings?.map((gluing) => [gluing.link, gluing]));
  return input.periodic.flatMap((link, index) => {
    if (link.dim >= adapted.dim) return [];
    const masterOf = new Map<number, number>();
    for (let k = 0; k < link.pairs.length; k += 2) {
      const [copy, master] = [ofInput[link.pairs[k]], ofInput[link.pairs[k + 1]]];
      if (copy >= 0 && master >= 0) masterOf.set(copy, master);
    }
    const gluing = gluings.get(index);
    if (gluing) {
      const { masters, copies } = matchSides(adapted, gluing);
      masters.forEach((master, k) => masterOf.set(ofPoint[copies[k]], ofPoint[master]));
    }
    return masterOf.size || !link.pairs.length ? [{ ...link, pairs: Int32Array.from([...masterOf].flat()) }] : [];
  });
}

/**
 * Moves each new high-order node of a copy to its master's image, in place, as the two were put on the shape one by one.
 */
export function alignCopies(complex: Complex): void {
  const { points, origins, gluings = [], simplices, dim } = complex;
  if (simplices[dim].order === 1) return;
  const matches = gluings.map((gluing) => matchSides(complex, gluing));
  const image = vector();
  // A master may itself be a copy, once for each direction.
  for (let round = 0; round < dim; round++) {
    matches.forEach(({ masters, copies }, g) => {
      masters.forEach((master, k) => {
        if (origins[copies[k]] < 0)
          points.set(mapPoint(gluings[g].map, load(points, master, image), image), 3 * copies[k]);
      });
    });
  }
}
