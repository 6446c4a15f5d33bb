import { monomials } from "../numeric/polynomial.js";
import { PatchFit } from "./patchFit.js";
import type { RecoveryTask } from "./recovery.js";

/**
 * For each site and component of a field on triangles, its whole Taylor series up to `degree` in the coordinates along
 * the site's axes, but for the constant. Zero where the field has no values.
 */
export function taylorSeries({ points, sites, samples, order }: RecoveryTask, degree: number): Float64Array {
  const patch = new PatchFit(points, sites, samples, order + 2);
  const { coefficients, centre, radii } = patch;
  const fitted = patch.fit.basis;
  const { count, exponents } = monomials(2, degree);
  const series = new Float64Array(sites.count * samples.components * count);
  for (let site = 0; site < sites.count; site++) {
    if (!patch.moveTo(site)) continue;
    for (let component = 0; component < samples.components; component++) {
      patch.solve(component);
      // Horner's shift along each axis moves the series from the patch's centre to the site.
      for (let axis = 0; axis < 2; axis++) {
        for (let least = 1; least <= fitted.degree; least++) {
          for (let i = fitted.count - 1; i > 0; i--) {
            if (fitted.exponents[3 * i + axis] >= least)
              coefficients[fitted.lowered[2 * i + axis]] -= (centre[axis] / radii[axis]) * coefficients[i];
          }
        }
      }
      for (let i = 1; i < count; i++) {
        const scale = radii[0] ** exponents[3 * i] * radii[1] ** exponents[3 * i + 1];
        series[(site * samples.components + component) * count + i] = coefficients[i] / scale;
      }
    }
  }
  return series;
}
