import { DualSimplex, type LinearProgram, type ProgramSolver } from "../numeric/dualSimplex.js";
import { monomials, termCount } from "../numeric/polynomial.js";
import { Substitution } from "../numeric/substitution.js";
import { Eigensystem, TENSOR } from "../numeric/tensor.js";
import { Balance } from "./balance.js";
import { Ellipsoid } from "./ellipsoid.js";

export const DEFAULT_ANISOTROPY = 1e4;

const MAX_STEPS = 20;
/** A step must lower the logarithm of the determinant by this much. */
const LEAST_GAIN = 0.004;
/** No bound lies further below the largest than this, which keeps the program finite where the polynomial vanishes. */
const FLOOR = 4;

/** Unit vectors on half the circle or sphere. The axes and their bisectors come first, as the first basis. */
function directions(dim: number, degree: number): number[][] {
  const half = Math.SQRT1_2;
  if (dim === 2) {
    const count = 8 * (degree + 2);
    const steps = [...new Set([0, count / 2, count / 4, ...Array(count).keys()])];
    return steps.map((step) => [Math.cos((Math.PI * step) / count), Math.sin((Math.PI * step) / count), 0]);
  }
  const count = 30 * degree;
  const spiral = Array.from({ length: count }, (_, i) => {
    const [z, angle] = [(i + 0.5) / count, i * Math.PI * (3 - Math.sqrt(5))];
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  });
  const axes = [0, 1, 2].map((axis) => [0, 1, 2].map((i) => Number(i === axis)));
  return [...axes, ...axes.map((axis) => axis.map((value) => half * (1 - value))), ...spiral];
}

/** The least trace of L with z' L z above a bound for each direction z. The unknowns are L as a tensor. */
export function logSimplexProgram(dim: number, degree: number): LinearProgram {
  const size = (dim * (dim + 1)) / 2;
  const row = ([x, y, z]: number[]): number[] => [x * x, 2 * x * y, y * y, 2 * x * z, 2 * y * z, z * z].slice(0, size);
  return {
    cost: Float64Array.of(1, 0, 1, 0, 0, 1).slice(0, size),
    rows: Float64Array.from(directions(dim, degree).flatMap(row)),
  };
}

/**
 * Finds the largest ellipsoid on which homogeneous polynomials have a root sum of squares of at most 1, by a sequence of
 * linear programs (Coulaud, Loseille and Schrooyen 2024). It starts from the balanced frame and takes only steps that
 * gain, which settles ties towards isotropy and does not depend on the axes.
 */
export class LogSimplex {
  /** Asked where the dual simplex finds no optimum. */
  fallback?: ProgramSolver;
  /** Whether the last call met a program that nothing solved. Its answer is then a bound, but not the best. */
  failed = false;

  private readonly simplex: DualSimplex;
  private readonly balance: Balance;
  private readonly substitution: Substitution;
  /** Each monomial at each direction. */
  private readonly table: Float64Array;
  private readonly bounds: Float64Array;
  private readonly turned: Float64Array;
  private readonly logarithm = new Float64Array(TENSOR);
  private readonly eigen = new Eigensystem();
  private readonly trial: Ellipsoid;
  private readonly answer: Ellipsoid;

  constructor(
    private readonly dim: number,
    private readonly degree: number,
    private readonly anisotropy = DEFAULT_ANISOTROPY,
  ) {
    const basis = monomials(dim, degree);
    const rays = directions(dim, degree);
    const values = new Float64Array(basis.count);
    this.table = Float64Array.from(
      rays.flatMap((ray) => {
        basis.evaluate(Float64Array.from(ray), 0, 1, values);
        return [...values.subarray(basis.starts[degree])];
      }),
    );
    this.simplex = new DualSimplex(logSimplexProgram(dim, degree));
    this.balance = new Balance(dim, degree);
    this.substitution = new Substitution(dim, dim, degree);
    this.bounds = new Float64Array(rays.length);
    this.turned = new Float64Array(termCount(dim, degree));
    this.trial = new Ellipsoid(dim);
    this.answer = new Ellipsoid(dim);
  }

  /** Writes the Q of least determinant with |p(x)| <= (x' Q x)^(degree / 2). False, with Q zero, if p is zero. */
  bound(polynomials: Float64Array, count: number, out: Float64Array, to = 0): boolean {
    this.answer.setRound(1);
    const found = this.fit(polynomials, count, this.answer);
    if (found) this.answer.toTensor(out, to);
    else out.fill(0, to, to + TENSOR);
    return found;
  }

  /** The same, as the ellipsoid that `cell` becomes. It comes in round. */
  fit(polynomials: Float64Array, count: number, cell: Ellipsoid): boolean {
    const { dim, trial, bounds, logarithm, eigen } = this;
    this.failed = false;
    if (!this.balance.fit(polynomials, count, this.anisotropy, cell)) return false;
    this.simplex.restart();
    trial.copy(cell);
    let volume = 0;
    for (let step = 0; step < MAX_STEPS; step++) {
      this.touch(polynomials, count, trial);
      const gain = 2 * Math.log(trial.volume() / volume);
      if (gain > 0) cell.copy(trial);
      if (!(gain > LEAST_GAIN)) break;
      volume = trial.volume();
      this.failed = !this.simplex.solve(bounds, logarithm) && !this.fallback?.(bounds, logarithm);
      if (this.failed || logarithm[0] + logarithm[2] + logarithm[5] > -LEAST_GAIN) break;
      const { values } = eigen.decompose(logarithm, 0);
      for (let i = 0; i < dim; i++) values[i] = Math.exp(-values[i] / 2);
      trial.stretch(eigen);
      trial.limitAnisotropy(this.anisotropy);
    }
    return true;
  }

  /** Scales the cell until the polynomials just reach 1 on it, and sets the bounds of the program there. */
  touch(polynomials: Float64Array, count: number, cell: Ellipsoid): void {
    const { degree, substitution, table, bounds, turned } = this;
    const width = turned.length;
    substitution.set(cell.columns());
    bounds.fill(0);
    for (let k = 0; k < count; k++) {
      substitution.apply(degree, polynomials, k * width, turned, 0);
      for (let ray = 0; ray < bounds.length; ray++) {
        let value = 0;
        for (let i = 0; i < width; i++) value += table[ray * width + i] * turned[i];
        bounds[ray] += value * value;
      }
    }
    let largest = 0;
    for (let ray = 0; ray < bounds.length; ray++) if (bounds[ray] > largest) largest = bounds[ray];
    for (let ray = 0; ray < bounds.length; ray++)
      bounds[ray] = Math.max(Math.log(bounds[ray] / largest) / degree, -FLOOR);
    cell.scale(largest ** (-0.5 / degree));
  }
}
