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
