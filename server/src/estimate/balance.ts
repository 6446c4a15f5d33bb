import { monomials, termCount, type Monomials } from "../numeric/polynomial.js";
import { Substitution } from "../numeric/substitution.js";
import { Eigensystem, TENSOR } from "../numeric/tensor.js";
import type { Ellipsoid } from "./ellipsoid.js";

const MAX_STEPS = 12;
/** No direction counts as weaker than this share of the mean, which bounds a step. */
export const WEAKEST = 1e-6;
/** Stretching by less than this has converged. */
export const SETTLED = 1.01;

/**
 * Measures how much homogeneous polynomials vary along each direction, by the Bombieri products of their derivatives.
 * Their Bombieri norm, among all frames of one volume, is least in the frame where they vary alike along all.
 */
export class Balance {
  private readonly table: Monomials;
  private readonly factorials: Float64Array;
  private readonly substitution: Substitution;
  private readonly turned: Float64Array;
  private readonly variation = new Float64Array(TENSOR);
  private readonly eigen = new Eigensystem();

  constructor(
    private readonly dim: number,
    private readonly degree: number,
  ) {
    const { count, parents, variables, exponents } = (this.table = monomials(dim, degree));
    this.factorials = new Float64Array(count).fill(1);
    for (let i = 1; i < count; i++) this.factorials[i] = this.factorials[parents[i]] * exponents[3 * i + variables[i]];
    this.substitution = new Substitution(dim, dim, degree);
    this.turned = new Float64Array(termCount(dim, degree));
  }

  /** Adds one polynomial's variation to a tensor. */
  addVariation(terms: Float64Array, at: number, out: Float64Array): void {
    const { dim, degree, factorials } = this;
    const { starts, raised, exponents } = this.table;
    const first = at - starts[degree];
    for (let i = starts[degree - 1]; i < starts[degree]; i++) {
      const weight = factorials[i];
      const x = (exponents[3 * i] + 1) * terms[first + raised[i * dim]];
      const y = (exponents[3 * i + 1] + 1) * terms[first + raised[i * dim + 1]];
      out[0] += weight * x * x;
      out[1] += weight * x * y;
      out[2] += weight * y * y;
      if (dim === 2) continue;
      const z = (exponents[3 * i + 2] + 1) * terms[first + raised[i * dim + 2]];
      out[3] += weight * x * z;
      out[4] += weight * y * z;
      out[5] += weight * z * z;
    }
  }

  /** Stretches the cell until the polynomials are balanced in it and about 1 on it. False if they are all zero. */
  fit(polynomials: Float64Array, count: number, anisotropy: number, cell: Ellipsoid): boolean {
    const { dim, degree, substitution, turned, variation, eigen } = this;
    const unit = degree * this.factorials[this.table.starts[degree]];
    for (let step = 0; step < MAX_STEPS; step++) {
      substitution.set(cell.columns());
      variation.fill(0);
      for (let k = 0; k < count; k++) {
        substitution.apply(degree, polynomials, k * turned.length, turned, 0);
        this.addVariation(turned, 0, variation);
      }
      const mean = (variation[0] + variation[2] + variation[5]) / dim;
      if (!(mean > 0)) return false;
      const { values } = eigen.decompose(variation, 0);
      let settled = true;
      for (let i = 0; i < dim; i++) {
        values[i] = (Math.max(values[i], WEAKEST * mean) / unit) ** (-0.5 / degree);
        settled &&= values[i] < SETTLED && values[i] * SETTLED > 1;
      }
      cell.stretch(eigen);
      if (cell.limitAnisotropy(anisotropy) && step > 2) break;
      if (settled) break;
    }
    return true;
  }
}
