import { straightMeasure, type SimplexMesh } from "../mesh/simplexMesh.js";
import type { Donor } from "./donors.js";
import { errorMoments } from "./errorMoments.js";
import type { SimplexField } from "./field.js";
import { basisIntegrals, MassMatrix } from "./mass.js";
import type { FieldPair } from "./transferElements.js";

/** Measures that differ by less than this share are those of one domain. */
const SAME_MEASURE = 1e-9;

/**
 * Turns interpolated targets into the L2 projections of their sources (Farrell and Maddison 2011), and then gives back
 * what rounding, sampling or limiting took from their integrals. If the domain has changed there is no integral to
 * keep: it returns the share by which the measure did, and otherwise 0.
 */
export function conserve(
  donor: Donor,
  simplices: SimplexMesh,
  pairs: readonly FieldPair[],
  fixed?: Uint8Array,
): number {
  const { dim, count, width, nodes, points } = simplices;
  if (!pairs.length) return 0;
  const measures = new Float64Array(count).map((_, s) => Math.abs(straightMeasure(points, dim, nodes, s * width)));
  const moments = errorMoments(donor, simplices, measures, pairs);
  const labels = new Set(simplices.labels);
  const [oldRegion, newRegion] = [donor.simplices, simplices].map((mesh) => new Region(mesh, labels));
  let change = 0;
  pairs.forEach(({ source, target }, p) => {
    const { components, values } = target;
    const mass = new MassMatrix(dim, target.degree, target.dofs, measures);
    for (let c = 0; c < components; c++) {
      const before = oldRegion.survey(source, c);
      const changes = target.continuous ? mass.solve(moments[p][c], fixed) : mass.solveEach(moments[p][c]);
      // A projection rings beside a front. A linear field has no value beyond those of its nodes, and should gain none.
      const [low, high] = target.continuous && source.degree === 1 ? [before.low, before.high] : [-Infinity, Infinity];
      changes.forEach((step, dof) => {
        if (step !== 0)
          values[dof * components + c] = Math.max(low, Math.min(high, values[dof * components + c] + step));
      });
      const after = newRegion.survey(target, c);
      const grown = Math.abs(after.measure / before.measure - 1);
      if (grown > SAME_MEASURE) change = Math.max(change, grown);
      else restoreIntegral(target, c, before, after, fixed);
    }
  });
  return change;
}

/** One component of a field, on the simplices where it has values. */
interface Survey {
  measure: number;
  integral: number;
  low: number;
  high: number;
  /** What each value counts for in the integral. */
  weights: Float64Array;
}

/** The simplices that have one of some labels. */
class Region {
  private readonly integrals: Float64Array[] = [];

  constructor(
    private readonly mesh: SimplexMesh,
    private readonly labels: ReadonlySet<number>,
  ) {}

  survey({ degree, components, dofs, values }: SimplexField, component: number): Survey {
    const { mesh } = this;
    const integrals = (this.integrals[degree] ??= basisIntegrals(mesh, degree));
    const width = dofs.length / mesh.count;
    const survey = {
      measure: 0,
      integral: 0,
      low: Infinity,
      high: -Infinity,
      weights: new Float64Array(values.length / components),
    };
    for (let s = 0; s < mesh.count; s++) {
      let counts = this.labels.has(mesh.labels[s]);
      for (let k = s * width; counts && k < (s + 1) * width; k++)
        counts = Number.isFinite(values[dofs[k] * components + component]);
      for (let k = s * width; counts && k < (s + 1) * width; k++) {
        const value = values[dofs[k] * components + component];
        survey.weights[dofs[k]] += integrals[k];
        survey.measure += integrals[k];
        survey.integral += integrals[k] * value;
        survey.low = Math.min(survey.low, value);
        survey.high = Math.max(survey.high, value);
      }
    }
    return survey;
  }
}

/** Spreads the missing integral over the values between the old extremes, so that a level region stays level. */
function restoreIntegral(
  field: SimplexField,
  component: number,
  before: Survey,
  after: Survey,
  fixed?: Uint8Array,
): void {
  const { components, values } = field;
  const { low, high } = before;
  const missing = before.integral - after.integral;
  const between = (value: number): number =>
    value > low && value < high ? ((value - low) * (high - value)) / (high - low) : 0;
  const evenly = (): number => 1;
  for (const room of [between, evenly]) {
    const shares = after.weights.map((weight, dof) =>
      weight && !fixed?.[dof] ? room(values[dof * components + component]) : 0,
    );
    const total = shares.reduce((sum, share, dof) => sum + share * after.weights[dof], 0);
    if (!(total > (room === between ? Math.abs(missing) : 0))) continue;
    shares.forEach((share, dof) => (values[dof * components + component] += (share * missing) / total));
    return;
  }
}
