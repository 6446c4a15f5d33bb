import { termCount } from "../numeric/polynomial.js";
import { shared } from "../support/crew.js";
import { Denoiser } from "./denoise.js";
import { PatchFit, type Samples } from "./patchFit.js";
import type { Sites } from "./sites.js";
import { defineSiteTask } from "./siteTask.js";

/** The terms of each component's Taylor series that elements of degree `order` miss first. */
export interface Derivatives {
  order: number;
  components: number;
  /**
   * For each site and component: the homogeneous polynomials of degree `order + 1` (leading) and `order + 2` (next), in
   * the coordinates along the site's axes.
   */
  terms: Float64Array;
  /** The same without noise (see `Denoiser`): a better guide to the cells' shape, but a biased measure of their error. */
  guide?: Float64Array;
}

/** The numbers that one component has at one site. */
export function termsPerComponent(dim: number, order: number): number {
  return termCount(dim, order + 1) + termCount(dim, order + 2);
}

export interface RecoveryTask {
  points: Float64Array;
  sites: Sites;
  samples: Samples;
  order: number;
  /** Whether each component's terms are followed by those of the guide. */
  guided?: boolean;
}

/** How many roundings a value may have suffered. */
const ROUNDING = 8 * Number.EPSILON;

/** The terms of the sites from `first` up to `end`. Those that rounding alone could cause are zero. */
export function recoverTerms(
  { points, sites, samples, order, guided }: RecoveryTask,
  first: number,
  end: number,
): Float64Array {
  const { dim } = sites;
  const { components } = samples;
  const patch = new PatchFit(points, sites, samples, order + 2);
  const { coefficients, centre, radii } = patch;
  const { starts, exponents, raised, count } = patch.fit.basis;
  const [leading, next] = [starts[order + 1], starts[order + 2]];
  const step = (count - leading) * (guided ? 2 : 1);
  const terms = new Float64Array((end - first) * components * step);
  const magnitude = largestOf(samples.values, 0, samples.values.length);
  const denoiser = guided ? new Denoiser(dim, order) : undefined;
  const inverseRadii = new Float64Array(3);
  const scales = new Float64Array(count);
  const store = (to: number): void => {
    for (let i = leading; i < count; i++) terms[to + i] = coefficients[i] * scales[i];
    // The series moves from the patch's centre to the site.
    for (let i = leading; i < next; i++) {
      for (let j = 0; j < dim; j++)
        terms[to + i] -= centre[j] * (exponents[3 * i + j] + 1) * terms[to + raised[i * dim + j]];
    }
  };

  for (let site = first; site < end; site++) {
    if (!patch.moveTo(site)) continue;
    let blur = 0;
    for (let i = 0; i < dim; i++) {
      inverseRadii[i] = 1 / radii[i];
      for (let j = 0; j < 3; j++)
        blur += Math.abs(points[3 * sites.vertices[site] + j] * sites.axes[9 * site + 3 * i + j]) / radii[i];
    }
    patch.fit.basis.evaluate(inverseRadii, 0, 1, scales);
    for (let component = 0; component < components; component++) {
      patch.solve(component);
      const noise = ROUNDING * (magnitude + blur * patch.span) * patch.fit.amplification;
      if (!(largestOf(coefficients, leading, count) > noise)) continue;
      const at = ((site - first) * components + component) * step;
      store(at - leading);
      if (!denoiser) continue;
      denoiser.apply(coefficients, patch.misfit());
      store(at + step / 2 - leading);
    }
  }
  return terms;
}

function largestOf(values: Float64Array, first: number, end: number): number {
  let largest = 0;
  for (let i = first; i < end; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  return largest;
}

export const RECOVER_TERMS = defineSiteTask("recover-terms", recoverTerms);

/** The weighted components of several fields side by side, without those that elements of this order hold exactly. */
export function joinDerivatives(
  sites: Sites,
  order: number,
  guided: boolean,
  parts: { terms: Float64Array; weight: number }[],
): Derivatives {
  const width = termsPerComponent(sites.dim, order);
  const step = guided ? 2 * width : width;
  const kept = parts.flatMap(({ terms, weight }) => {
    const stride = terms.length / sites.count;
    const offsets = Array.from({ length: stride / step }, (_, component) => component * step);
    const matters = (offset: number): boolean => {
      for (let at = offset; at < terms.length; at += stride)
        for (let i = 0; i < width; i++) if (terms[at + i]) return true;
      return false;
    };
    return offsets
      .filter((offset) => weight > 0 && matters(offset))
      .map((offset) => ({ terms, weight, stride, offset }));
  });
  const join = (skip: number): Float64Array => {
    const joined = shared(Float64Array, sites.count * kept.length * width);
    kept.forEach(({ terms, weight, stride, offset }, component) => {
      for (let site = 0; site < sites.count; site++) {
        const to = (site * kept.length + component) * width;
        for (let i = 0; i < width; i++) joined[to + i] = weight * terms[site * stride + offset + skip + i];
      }
    });
    return joined;
  };
  return { order, components: kept.length, terms: join(0), guide: guided ? join(width) : undefined };
}
