import { withRoom } from "../support/arrays.js";
import { monomials, type Monomials } from "./polynomial.js";

/**
 * Weighted least squares by a polynomial, for points near the unit ball. The normal equations are read from the points'
 * moments, which are far fewer than their entries; a step of refinement wins back the digits that they lose.
 */
export class PolynomialFit {
  readonly basis: Monomials;
  /** How many monomials the points could not tell from earlier ones. Their coefficients are zero. */
  dropped = 0;
  /** About how much larger an error in the values can make one in the coefficients. */
  amplification = 1;

  private readonly products: Monomials;
  private readonly productOf: Int32Array;
  private readonly moments: Float64Array;
  private readonly row: Float64Array;
  /** The Cholesky factor by rows, with its diagonal inverted. */
  private readonly factor: Float64Array;
  private readonly step: Float64Array;
  /** For each point, its weight times each monomial. */
  private design = new Float64Array(0);
  private count = 0;

  /** On well spread points, the share of a monomial that lower ones do not explain falls about fourfold with each degree. */
  constructor(
    dim: number,
    degree: number,
    private readonly leastPivot = 0.05 * 6 ** -degree,
  ) {
    const { count, exponents: e } = (this.basis = monomials(dim, degree));
    this.products = monomials(dim, 2 * degree);
    this.productOf = Int32Array.from({ length: count * count }, (_, entry) => {
      const [i, j] = [3 * Math.floor(entry / count), 3 * (entry % count)];
      return this.products.indexOf(e[i] + e[j], e[i + 1] + e[j + 1], e[i + 2] + e[j + 2]);
    });
    this.moments = new Float64Array(this.products.count);
    this.row = new Float64Array(this.products.count);
    this.factor = new Float64Array(count * count);
    this.step = new Float64Array(count);
  }

  /** `points` has three numbers for each. */
  setPoints(points: Float64Array, weights: Float64Array, count: number): void {
    const { moments, row } = this;
    const { parents, variables } = this.products;
    const size = this.basis.count;
    const design = (this.design = withRoom(this.design, count * size));
    this.count = count;
    moments.fill(0);
    for (let p = 0; p < count; p++) {
      moments[0] += row[0] = weights[p];
      for (let i = 1; i < row.length; i++) moments[i] += row[i] = row[parents[i]] * points[3 * p + variables[i]];
      for (let i = 0; i < size; i++) design[p * size + i] = row[i];
    }
    this.factorize();
  }

  /** The coefficients of `basis` that best give these values at the points. */
  solve(values: Float64Array, out: Float64Array): void {
    const { design, step, count } = this;
    const size = step.length;
    out.fill(0);
    for (let round = 0; round < (this.basis.degree > 3 ? 2 : 1); round++) {
      step.fill(0);
      for (let p = 0; p < count; p++) {
        let fitted = 0;
        if (round > 0) for (let i = 0; i < size; i++) fitted += design[p * size + i] * out[i];
        const residual = values[p] - fitted / design[p * size];
        for (let i = 0; i < size; i++) step[i] += design[p * size + i] * residual;
      }
      this.substitute();
      for (let i = 0; i < size; i++) out[i] += step[i];
    }
  }

  /** The weighted root mean square of what these coefficients miss. */
  misfit(values: Float64Array, coefficients: Float64Array): number {
    const { design, count } = this;
    const size = coefficients.length;
    let sum = 0;
    for (let p = 0; p < count; p++) {
      let residual = design[p * size] * values[p];
      for (let i = 0; i < size; i++) residual -= design[p * size + i] * coefficients[i];
      sum += (residual * residual) / design[p * size];
    }
    return Math.sqrt(sum / this.moments[0]);
  }

  private factorize(): void {
    const { factor, moments, productOf } = this;
    const size = this.basis.count;
    let smallest = 1;
    this.dropped = 0;
    for (let i = 0; i < size; i++) {
      const diagonal = moments[productOf[i * size + i]];
      let pivot = diagonal;
      for (let j = 0; j < i; j++) {
        let sum = moments[productOf[i * size + j]];
        for (let k = 0; k < j; k++) sum -= factor[i * size + k] * factor[j * size + k];
        factor[i * size + j] = sum *= factor[j * size + j];
        pivot -= sum * sum;
      }
      const distinct = pivot > this.leastPivot * diagonal && pivot > 1e-14 * moments[0];
      factor[i * size + i] = distinct ? 1 / Math.sqrt(pivot) : 0;
      if (distinct) smallest = Math.min(smallest, pivot / moments[0]);
      else this.dropped++;
    }
    this.amplification = 1 / Math.sqrt(smallest);
  }

  private substitute(): void {
    const { factor, step } = this;
    const size = step.length;
    for (let i = 0; i < size; i++) {
      let sum = step[i];
      for (let k = 0; k < i; k++) sum -= factor[i * size + k] * step[k];
      step[i] = sum * factor[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      const value = (step[i] *= factor[i * size + i]);
      for (let k = 0; k < i; k++) step[k] -= factor[i * size + k] * value;
    }
  }
}
