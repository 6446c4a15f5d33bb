import { monomials, termCount } from "../numeric/polynomial.js";
import type { Substitution } from "../numeric/substitution.js";
import { termsPerComponent } from "./recovery.js";

/** Interpolates the terms of the sites round a point. */
export class TermBlender {
  private readonly sum: Float64Array;
  private readonly width: number;
  private readonly leading: number;
  /** For each leading term and variable: the next term whose derivative it is, and half of that one's exponent. */
  private readonly sources: Int32Array;
  private readonly factors: Float64Array;

  constructor(
    private readonly variables: number,
    private readonly order: number,
    private readonly components: number,
  ) {
    const { starts, raised, exponents } = monomials(variables, order + 2);
    const first = starts[order + 1];
    this.width = termsPerComponent(variables, order);
    this.leading = termCount(variables, order + 1);
    this.sum = new Float64Array(components * this.width);
    this.sources = raised.slice(first * variables, (first + this.leading) * variables).map((term) => term - first);
    this.factors = Float64Array.from(this.sources, (term, k) => exponents[3 * (first + term) + (k % variables)] / 2);
  }

  clear(): void {
    for (let i = 0; i < this.sum.length; i++) this.sum[i] = 0;
  }

  /**
   * Adds the terms of a site, for a point at this offset from it. Half of each site's Taylor step makes the blend exact
   * where the leading term varies as a quadratic.
   */
  add(terms: Float64Array, site: number, weight: number, offset: Float64Array): void {
    const { sum, width, leading, sources, factors } = this;
    const spatial = this.variables === 3;
    const x = offset[0];
    const y = offset[1];
    const z = offset[2];
    for (let at = sum.length * site, to = 0; to < sum.length; at += width, to += width) {
      for (let i = 0, k = 0; i < leading; i++) {
        let term = terms[at + i] + x * factors[k] * terms[at + sources[k++]];
        term += y * factors[k] * terms[at + sources[k++]];
        if (spatial) term += z * factors[k] * terms[at + sources[k++]];
        sum[to + i] += weight * term;
      }
      for (let i = leading; i < width; i++) sum[to + i] += weight * terms[at + i];
    }
  }

  /** Writes the sum in the substitution's `dim` new variables. */
  substitute(substitution: Substitution, dim: number, out: Float64Array): void {
    const { sum, order, width, leading } = this;
    const step = out.length / this.components;
    for (let from = 0, to = 0; from < sum.length; from += width, to += step) {
      substitution.apply(order + 1, sum, from, out, to);
      substitution.apply(order + 2, sum, from + leading, out, to + termCount(dim, order + 1));
    }
  }
}
