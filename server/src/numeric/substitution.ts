import { monomials, termCount, type Monomials } from "./polynomial.js";

/**
 * Turns homogeneous polynomials p(x) in `inputs` variables into p(B y) in `outputs` variables. B is factored into shears
 * and a scaling, each of which is cheap to apply. Complete pivoting keeps that accurate however stretched B is.
 */
export class Substitution {
  private readonly dim: number;
  private readonly table: Monomials;
  private readonly additions: Int32Array[][];
  private readonly matrix = new Float64Array(9);
  /** The x and the y of each pivot. */
  private readonly rows = new Int32Array(3);
  private readonly columns = new Int32Array(3);
  /** The x that becomes each y, and the powers of the factor between them. */
  private readonly sources = Int32Array.of(0, 1, 2);
  private readonly powers: Float64Array;
  /** Each shear's `3 * changed + added` and its factor: those of x in their order, then those of y in theirs. */
  private readonly shears = new Int32Array(6);
  private readonly factors = new Float64Array(6);
  private readonly inX: Float64Array;
  private readonly inY: Float64Array;

  constructor(
    private readonly inputs: number,
    private readonly outputs: number,
    degree: number,
  ) {
    const dim = (this.dim = Math.max(inputs, outputs));
    this.table = monomials(dim, degree);
    this.additions = Array.from({ length: degree + 1 }, (_, n) => shearAdditions(dim, n));
    this.powers = new Float64Array(3 * (degree + 1)).fill(1);
    this.inX = new Float64Array(termCount(dim, degree));
    this.inY = new Float64Array(termCount(dim, degree));
  }

  /** `images[3 j ..]` is the x that the j-th unit vector of y stands for. There are two or three. */
  set(images: Float64Array): void {
    const { dim, inputs, outputs, matrix, rows, columns, sources, powers, shears, factors } = this;
    for (let j = 0; j < dim; j++) {
      rows[j] = columns[j] = j;
      for (let i = 0; i < dim; i++) matrix[3 * j + i] = i < inputs && j < outputs ? images[3 * j + i] : 0;
    }
    for (let step = 0, first = 0, last = dim * (dim - 1) - 1; step < dim; step++) {
      if (step < dim - 1) this.choosePivot(step);
      const x = rows[step];
      const y = columns[step];
      const pivot = matrix[3 * y + x];
      const inverse = pivot === 0 ? 0 : 1 / pivot;
      sources[y] = x;
      for (let at = y + 3; at < powers.length; at += 3) powers[at] = powers[at - 3] * pivot;
      for (let k = step + 1; k < dim; k++) {
        const factor = (factors[first] = matrix[3 * y + rows[k]] * inverse);
        shears[first++] = 3 * rows[k] + x;
        factors[last] = matrix[3 * columns[k] + x] * inverse;
        shears[last--] = 3 * y + columns[k];
        for (let j = step + 1; j < dim; j++) matrix[3 * columns[j] + rows[k]] -= factor * matrix[3 * columns[j] + x];
      }
    }
  }

  apply(degree: number, terms: Float64Array, at: number, out: Float64Array, to: number): void {
    const { dim, inX, inY, sources, powers } = this;
    const { starts, exponents } = this.table;
    const count = starts[degree + 1] - starts[degree];
    const half = dim === 3 ? 3 : 1;
    if (this.inputs === dim) for (let i = 0; i < count; i++) inX[i] = terms[at + i];
    else {
      inX.fill(0);
      for (let i = 0; i <= degree; i++) inX[withoutZ(i)] = terms[at + i];
    }
    this.shear(degree, inX, 0, half);
    for (let i = 0, e = 3 * starts[degree]; i < count; i++, e += 3) {
      const y = exponents[e + sources[1]];
      const z = exponents[e + sources[2]];
      const scale = powers[3 * (degree - y - z)] * powers[3 * y + 1] * powers[3 * z + 2];
      inY[dim === 3 ? withoutZ(y + z) + z : y] = scale * inX[i];
    }
    this.shear(degree, inY, half, 2 * half);
    if (this.outputs === dim) for (let i = 0; i < count; i++) out[to + i] = inY[i];
    else for (let i = 0; i <= degree; i++) out[to + i] = inY[withoutZ(i)];
  }

  private shear(degree: number, terms: Float64Array, first: number, end: number): void {
    for (let k = first; k < end; k++) {
      const factor = this.factors[k];
      if (factor === 0) continue;
      const pairs = this.additions[degree][this.shears[k]];
      for (let i = 0; i < pairs.length; i++) terms[pairs[i] >> 8] += factor * terms[pairs[i] & 0xff];
    }
  }

  private choosePivot(step: number): void {
    const { dim, matrix, rows, columns } = this;
    let row = step;
    let column = step;
    let largest = 0;
    for (let j = step; j < dim; j++) {
      for (let i = step; i < dim; i++) {
        const size = Math.abs(matrix[3 * columns[j] + rows[i]]);
        if (size <= largest) continue;
        largest = size;
        row = i;
        column = j;
      }
    }
    swap(rows, step, row);
    swap(columns, step, column);
  }
}

/** Among the terms of one degree in x, y and z, the place of the one with this power of y and none of z. */
function withoutZ(power: number): number {
  return (power * (power + 1)) >> 1;
}

function swap(items: Int32Array, i: number, j: number): void {
  const item = items[i];
  items[i] = items[j];
  items[j] = item;
}

const known: Int32Array[][] = [];

/**
 * At `3 * changed + added`: Horner's scheme for adding a multiple of one variable to another, as steps
 * `256 * target + source` that each add that multiple of one term to another.
 */
function shearAdditions(dim: number, degree: number): Int32Array[] {
  const { starts, exponents, raised, lowered } = monomials(dim, degree);
  return (known[4 * degree + dim] ??= Array.from({ length: 9 }, (_, shear) => {
    const [changed, added] = [Math.floor(shear / 3), shear % 3];
    const steps: number[] = [];
    for (let round = 0; round < degree && changed !== added && Math.max(changed, added) < dim; round++) {
      // A term is read before it is written in the same round, so the steps of a round do not wait for each other.
      for (let power = 1; power <= degree; power++) {
        for (let term = starts[degree]; term < starts[degree + 1]; term++) {
          if (exponents[3 * term + changed] !== power || exponents[3 * term + added] > round) continue;
          if (power + exponents[3 * term + added] <= round) continue;
          const target = raised[lowered[term * dim + changed] * dim + added];
          steps.push(256 * (target - starts[degree]) + term - starts[degree]);
        }
      }
    }
    return Int32Array.from(steps);
  }));
}
