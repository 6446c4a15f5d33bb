import type { Complex } from "../mesh/complex.js";
import { matchSides } from "../mesh/periodic/match.js";
import { invertMap, pullBack } from "../numeric/affine.js";
import { TENSOR } from "../numeric/tensor.js";
import { intersectTensor } from "./intersect.js";

/** Periodic sides have one mesh, so each of their vertices takes the finer sizes of all its twins. In place. */
export function shareAcrossGluings(complex: Complex, metric: Float64Array): Float64Array {
  // Only the map between whole facets says how every direction turns.
  const sides = (complex.gluings ?? [])
    .filter(({ dim }) => dim === complex.dim - 1)
    .map((gluing) => ({ ...matchSides(complex, gluing, true), map: gluing.map, back: invertMap(gluing.map) }));
  const theirs = new Float64Array(TENSOR);
  for (let round = 0; round < complex.dim; round++) {
    for (const { masters, copies, map, back } of sides) {
      masters.forEach((master, k) => {
        pullBack(map, metric, TENSOR * copies[k], theirs, 0);
        intersectTensor(metric, TENSOR * master, theirs, 0);
        if (copies[k] !== master) pullBack(back, metric, TENSOR * master, metric, TENSOR * copies[k]);
      });
    }
  }
  return metric;
}
