import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { CommonQuadrature } from "./commonQuadrature.js";
import type { Donor } from "./donors.js";
import { defineFindingTask, runFinding } from "./finder.js";
import { CORNER } from "./overlap.js";
import { evaluate } from "./simplexField.js";
import type { FieldPair } from "./transferElements.js";

/** Cutting a simplex into its pieces costs about as much as so many searches. */
const SEARCHES_FOR_SIMPLEX = 20;

interface Projection {
  simplices: SimplexMesh;
  measures: Float64Array;
  pairs: readonly FieldPair[];
}

/** What one range of simplices adds to the moments of one pair: the components of each basis function that it meets. */
class Share {
  readonly dofs: Int32Array;
  readonly sums: Float64Array;
  /** For each basis function of each simplex, its place in `dofs`. */
  readonly places: Int32Array;

  constructor(own: Int32Array, components: number) {
    const placeOf = new Map<number, number>();
    this.places = own.map((dof) => placeOf.get(dof) ?? placeOf.set(dof, placeOf.size).size - 1);
    this.dofs = Int32Array.from(placeOf.keys());
    this.sums = new Float64Array(placeOf.size * components);
  }
}

/** For each pair and component: the integral of source minus target against each basis function of the target. */
export function errorMoments(
  donor: Donor,
  simplices: SimplexMesh,
  measures: Float64Array,
  pairs: readonly FieldPair[],
): Float64Array[][] {
  const data = { simplices, measures, pairs: pairs.map(({ source, target }) => ({ source, target })) };
  const ranges = runFinding(donor, ERROR_MOMENTS, data, simplices.count, SEARCHES_FOR_SIMPLEX);
  return pairs.map(({ target: { components, values } }, p) =>
    Array.from({ length: components }, (_, c) => {
      const moments = new Float64Array(values.length / components);
      for (const { dofs, sums } of ranges.map((range) => range[p]))
        for (let k = 0; k < dofs.length; k++) moments[dofs[k]] += sums[k * components + c];
      return moments;
    }),
  );
}

export const ERROR_MOMENTS = defineFindingTask(
  "error-moments",
  (finder, { simplices, measures, pairs }: Projection) => {
    const degreesOf = (side: keyof FieldPair): number[] => [...new Set(pairs.map((pair) => pair[side].degree))];
    const [oldDegrees, newDegrees] = [degreesOf("source"), degreesOf("target")];
    const highest = Math.max(...oldDegrees, ...newDegrees);
    const rule = new CommonQuadrature(finder, simplices, highest);
    const references = Array.from({ length: highest + 1 }, (_, degree) => referenceSimplex(simplices.dim, degree));
    const [oldBases, newBases] = [0, 1].map(() => references.map(({ width }) => new Float64Array(width)));
    const most = pairs.reduce((length, { target }) => Math.max(length, target.components), 0);
    const [oldValue, newValue] = [new Float64Array(most), new Float64Array(most)];
    return (first, end) => {
      const shares = pairs.map(({ target: { dofs, degree, components } }) => {
        const { width } = references[degree];
        return new Share(dofs.subarray(first * width, end * width), components);
      });
      for (let s = first; s < end; s++) {
        const { count, places, weights, hosts } = rule.on(s);
        for (let q = 0; q < count; q++) {
          for (const degree of oldDegrees) references[degree].basis(places, q * CORNER + 4, oldBases[degree]);
          for (const degree of newDegrees) references[degree].basis(places, q * CORNER, newBases[degree]);
          for (let p = 0; p < pairs.length; p++) {
            const { source, target } = pairs[p];
            const { components } = target;
            const { sums, places: own } = shares[p];
            const basis = newBases[target.degree];
            const at = (s - first) * basis.length;
            evaluate(source, hosts[q], oldBases[source.degree], oldValue, 0);
            evaluate(target, s, basis, newValue, 0);
            for (let c = 0; c < components; c++) {
              const error = measures[s] * weights[q] * (oldValue[c] - newValue[c]);
              if (!Number.isFinite(error)) continue;
              for (let i = 0; i < basis.length; i++) sums[own[at + i] * components + c] += error * basis[i];
            }
          }
        }
      }
      return shares.map(({ dofs, sums }) => ({ dofs, sums }));
    };
  },
);
