import { withRoom } from "../support/arrays.js";
import { monomials, type Monomials } from "./polynomial.js";

const BATCH = 4;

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

  private readonly productOf: Int32Array;
  private readonly batches: Int32Array;
  private readonly moments: Float64Array;
  /** The Cholesky factor by rows, with its diagonal inverted. */
  private readonly factor: Float64Array;
  private readonly step: Float64Array;
  /** For each monomial, its value at each point times the root of that point's weight. */
  private design = new Float64Array(0);
  /** Weighted likewise. */
  private residuals = new Float64Array(0);
  private count = 0;

  /** On well spread points, the share of a monomial that lower ones do not explain falls about fourfold with each degree. */
  constructor(
    dim: number,
    degree: number,
    private readonly leastPivot = 0.05 * 6 ** -degree,
  ) {
    const { count, exponents: e } = (this.basis = monomials(dim, degree));
    const products = monomials(dim, 2 * degree);
    this.productOf = new Int32Array(count * count).map((_, entry) => {
      const [i, j] = [3 * Math.floor(entry / count), 3 * (entry % count)];
      return products.indexOf(e[i] + e[j], e[i + 1] + e[j + 1], e[i + 2] + e[j + 2]);
    });
    this.batches = batchProducts(this.productOf, count);
    this.moments = new Float64Array(products.count);
    this.factor = new Float64Array(count * count);
    this.step = new Float64Array(count);
  }

  /** `points` has three numbers for each. */
  setPoints(points: Float64Array, weights: Float64Array, count: number): void {
    const { parents, variables, count: size } = this.basis;
    const design = (this.design = withRoom(this.design, count * size));
    this.residuals = withRoom(this.residuals, count);
    this.count = count;
    for (let p = 0; p < count; p++) design[p] = Math.sqrt(weights[p]);
    for (let i = 1; i < size; i++) {
      const own = i * count;
      const parent = parents[i] * count;
      const variable = variables[i];
      for (let p = 0; p < count; p++) design[own + p] = design[parent + p] * points[3 * p + variable];
    }
    this.sumMoments();
    this.factorize();
  }

  /** The coefficients of `basis` that best give these values at the points. */
  solve(values: Float64Array, out: Float64Array): void {
    const { design, residuals, step, count } = this;
    out.fill(0);
    for (let round = 0; round < (this.basis.degree > 3 ? 2 : 1); round++) {
      this.findResiduals(values, out, round && step.length);
      for (let i = 0; i < step.length; i++) step[i] = dot(design, i * count, residuals, count);
      this.substitute();
      for (let i = 0; i < step.length; i++) out[i] += step[i];
    }
  }

  /** The weighted root mean square of what these coefficients miss. */
  misfit(values: Float64Array, coefficients: Float64Array): number {
    this.findResiduals(values, coefficients, coefficients.length);
    return Math.sqrt(dot(this.residuals, 0, this.residuals, this.count) / this.moments[0]);
  }

  /** Of the first `terms` coefficients, two at a time. */
  private findResiduals(values: Float64Array, coefficients: Float64Array, terms: number): void {
    const { design, residuals, count } = this;
    for (let p = 0; p < count; p++) residuals[p] = design[p] * values[p];
    for (let i = 0; i < terms; i += 2) {
      const paired = i + 1 < terms;
      const one = coefficients[i];
      const other = paired ? coefficients[i + 1] : 0;
      const at = i * count;
      const next = paired ? at + count : at;
      for (let p = 0; p < count; p++) residuals[p] -= one * design[at + p] + other * design[next + p];
    }
  }

  private sumMoments(): void {
    const { design, batches, moments, productOf, count } = this;
    for (let k = 0; k < batches.length; k += 1 + BATCH) {
      const left = batches[k] * count;
      const a = batches[k + 1] * count;
      const b = batches[k + 2] * count;
      const c = batches[k + 3] * count;
      const d = batches[k + 4] * count;
      let withA = 0;
      let withB = 0;
      let withC = 0;
      let withD = 0;
      for (let p = 0; p < count; p++) {
        const value = design[left + p];
        withA += value * design[a + p];
        withB += value * design[b + p];
        withC += value * design[c + p];
        withD += value * design[d + p];
      }
      const row = batches[k] * this.basis.count;
      moments[productOf[row + batches[k + 1]]] = withA;
      moments[productOf[row + batches[k + 2]]] = withB;
      moments[productOf[row + batches[k + 3]]] = withC;
      moments[productOf[row + batches[k + 4]]] = withD;
    }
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

/** Each product once, as lists of one monomial and `BATCH` others to multiply it by, so that one loop sums several. */
function batchProducts(productOf: Int32Array, size: number): Int32Array {
  const batches: number[] = [];
  const done = new Set<number>();
  for (let left = size - 1; left >= 0; left--) {
    const row = productOf.subarray(left * size, (left + 1) * size);
    const rights = [...row.keys()].filter((right) => !done.has(row[right]) && done.add(row[right]));
    for (let k = 0; k < rights.length; k += BATCH) {
      batches.push(left);
      for (let i = 0; i < BATCH; i++) batches.push(rights[k + i] ?? rights[k]);
    }
  }
  return Int32Array.from(batches);
}

/** Two sums, so that an addition need not wait for the last one. */
function dot(a: Float64Array, at: number, b: Float64Array, count: number): number {
  let even = count & 1 ? a[at + count - 1] * b[count - 1] : 0;
  let odd = 0;
  for (let p = 1; p < count; p += 2) {
    even += a[at + p - 1] * b[p - 1];
    odd += a[at + p] * b[p];
  }
  return even + odd;
}
