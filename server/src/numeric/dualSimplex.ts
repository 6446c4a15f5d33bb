import { inverse, Matrix } from "ml-matrix";

/** Least `cost . x` with `row . x >= bound` for each row, and x free. Only the bounds change from call to call. */
export interface LinearProgram {
  readonly cost: Float64Array;
  /** `cost.length` numbers for each row. */
  readonly rows: Float64Array;
}

/** Writes the optimum for these bounds, or says that it found none. */
export type ProgramSolver = (bounds: Float64Array, x: Float64Array) => boolean;

const FEASIBLE = 1e-9;
const LEAST_PIVOT = 1e-7;

/**
 * The dual simplex method for a few unknowns and numbers of order 1. A basis that was optimal for any bounds stays dual
 * feasible for all others, so each call goes on from the last. The first rows must be independent and hold the cost in
 * their cone.
 */
export class DualSimplex {
  private readonly size: number;
  private readonly basis: Int32Array;
  /** The inverse of the basis rows, by columns: column i moves x off row i alone. */
  private readonly edges: Float64Array;
  private readonly firstEdges: Float64Array;
  private readonly duals: Float64Array;
  private readonly entering: Float64Array;

  constructor(private readonly program: LinearProgram) {
    const size = (this.size = program.cost.length);
    const first = Matrix.from1DArray(size, size, [...program.rows.subarray(0, size * size)]);
    this.firstEdges = Float64Array.from(inverse(first).transpose().to1DArray());
    this.edges = new Float64Array(size * size);
    this.basis = new Int32Array(size);
    this.duals = new Float64Array(size);
    this.entering = new Float64Array(size);
    this.restart();
  }

  /** Forgets the earlier calls, on which the choice among equal optima depends. */
  restart(): void {
    this.edges.set(this.firstEdges);
    for (let i = 0; i < this.size; i++) this.basis[i] = i;
    this.inBasis(this.program.cost, 0, this.duals);
  }

  solve(bounds: Float64Array, x: Float64Array): boolean {
    const { size, basis, edges } = this;
    for (let pivots = 0; pivots < 20 * size; pivots++) {
      for (let j = 0; j < size; j++) {
        let sum = 0;
        for (let i = 0; i < size; i++) sum += edges[i * size + j] * bounds[basis[i]];
        x[j] = sum;
      }
      const row = this.mostViolated(bounds, x);
      if (row < 0) return Number.isFinite(x[0]);
      if (!this.enter(row)) break;
    }
    this.restart();
    return false;
  }

  private mostViolated(bounds: Float64Array, x: Float64Array): number {
    const { size } = this;
    const { rows } = this.program;
    let worst = -1;
    let most = FEASIBLE;
    for (let row = 0; row < bounds.length; row++) {
      let violation = bounds[row];
      for (let j = 0; j < size; j++) violation -= rows[row * size + j] * x[j];
      if (violation > most) {
        most = violation;
        worst = row;
      }
    }
    return worst;
  }

  private enter(row: number): boolean {
    const { size, edges, duals, entering } = this;
    this.inBasis(this.program.rows, row * size, entering);
    let leaving = -1;
    let least = Infinity;
    for (let i = 0; i < size; i++) {
      // The small addition settles ties for the largest pivot.
      const ratio = entering[i] > LEAST_PIVOT ? (Math.max(duals[i], 0) + 1e-11) / entering[i] : Infinity;
      if (ratio < least) {
        least = ratio;
        leaving = i;
      }
    }
    if (leaving < 0) return false;
    const scale = 1 / entering[leaving];
    duals[leaving] *= scale;
    for (let j = 0; j < size; j++) edges[leaving * size + j] *= scale;
    for (let i = 0; i < size; i++) {
      if (i === leaving) continue;
      duals[i] -= entering[i] * duals[leaving];
      for (let j = 0; j < size; j++) edges[i * size + j] -= entering[i] * edges[leaving * size + j];
    }
    this.basis[leaving] = row;
    return true;
  }

  /** Writes a vector as a combination of the basis rows. */
  private inBasis(vector: Float64Array, at: number, out: Float64Array): void {
    const { size, edges } = this;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += edges[i * size + j] * vector[at + j];
      out[i] = sum;
    }
  }
}
