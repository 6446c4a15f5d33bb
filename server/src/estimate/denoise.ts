import { monomials, type Monomials } from "../numeric/polynomial.js";
import { Substitution } from "../numeric/substitution.js";
import { Eigensystem, TENSOR } from "../numeric/tensor.js";
import { Balance } from "./balance.js";

/** By order, how many times the misfit a coefficient may be wrong; but never by more than a share of the largest. */
const DOUBT = [0, 0, 4, 8, 15, 30];
const MOST_DOUBT = 0.5;

/**
 * Where a patch does not resolve a layer, what the fit misses leaks into all its highest terms, and hides that the layer
 * is flat: the mesh would then stay round for many passes. The terms of degree 2 and 3 stand far above that noise, and
 * show the layer's shape. So a high term that is within the noise is held to the size that this shape predicts.
 */
export class Denoiser {
  private readonly table: Monomials;
  private readonly guides: Balance[];
  private readonly substitution: Substitution;
  /** The square root of each monomial's multinomial coefficient: how large rotation makes its terms. */
  private readonly spreads: Float64Array;
  private readonly turned: Float64Array;
  private readonly expected: Float64Array;
  private readonly variation = new Float64Array(TENSOR);
  private readonly eigen = new Eigensystem();
  private readonly back = new Float64Array(9);

  /** For fits of degree `order + 2`. */
  constructor(
    private readonly dim: number,
    private readonly order: number,
  ) {
    const { count, parents, variables, exponents: e } = (this.table = monomials(dim, order + 2));
    this.guides = [new Balance(dim, 2), new Balance(dim, 3)];
    this.substitution = new Substitution(dim, dim, order + 2);
    this.spreads = new Float64Array(count).fill(1);
    for (let i = 1; i < count; i++) {
      const degree = e[3 * i] + e[3 * i + 1] + e[3 * i + 2];
      this.spreads[i] = this.spreads[parents[i]] * Math.sqrt(degree / e[3 * i + variables[i]]);
    }
    this.turned = new Float64Array(count);
    this.expected = new Float64Array(count);
  }

  /** Changes the two highest degrees of a fit in place. `misfit` is the root mean square of its residuals. */
  apply(coefficients: Float64Array, misfit: number): void {
    const { dim, order, table, substitution, spreads, turned, expected, variation, back } = this;
    const { starts } = table;
    variation.fill(0);
    this.guides.forEach((guide, i) => guide.addVariation(coefficients, starts[2 + i], variation));
    const { values, vectors } = this.eigen.decompose(variation, 0);
    const strongest = Math.max(values[0], values[1], values[2]);
    if (!(strongest > 0)) return;
    for (let i = 0; i < dim; i++) values[i] = (Math.max(values[i], 0) / strongest) ** 0.25;
    table.evaluate(values, 0, 1, expected);

    substitution.set(vectors);
    for (let degree = order + 1; degree <= order + 2; degree++) {
      substitution.apply(degree, coefficients, starts[degree], turned, starts[degree]);
    }
    let largest = 0;
    for (let i = starts[order + 1]; i < table.count; i++) largest = Math.max(largest, Math.abs(turned[i]) / spreads[i]);
    const doubt = Math.min(DOUBT[order] * misfit, MOST_DOUBT * largest);
    for (let i = starts[order + 1]; i < table.count; i++) {
      const size = Math.abs(turned[i]);
      const kept = Math.max(size - doubt * spreads[i], Math.min(size, largest * expected[i] * spreads[i]));
      turned[i] = turned[i] < 0 ? -kept : kept;
    }
    for (let i = 0; i < 9; i++) back[i] = vectors[3 * (i % 3) + Math.floor(i / 3)];
    substitution.set(back);
    for (let degree = order + 1; degree <= order + 2; degree++) {
      substitution.apply(degree, turned, starts[degree], coefficients, starts[degree]);
    }
  }
}
