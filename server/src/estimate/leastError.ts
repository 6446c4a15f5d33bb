import { Form } from "../numeric/form.js";
import { termCount } from "../numeric/polynomial.js";
import { Substitution } from "../numeric/substitution.js";
import { Eigensystem, TENSOR } from "../numeric/tensor.js";
import { Balance, SETTLED, WEAKEST } from "./balance.js";
import type { Scaling } from "./demand.js";
import type { Ellipsoid } from "./ellipsoid.js";
import { unitSimplex } from "./unitSimplex.js";

const MAX_STEPS = 20;
/** The next term counts this much more than on a cell centred at the site, as the metric there also serves its neighbours. */
const NEXT_WEIGHT = 4;
/** The row and the column of each entry of a tensor. */
const [ROW, COLUMN] = [Int8Array.of(0, 0, 1, 0, 1, 2), Int8Array.of(0, 1, 1, 2, 2, 2)];

/**
 * Shapes a cell by the true interpolation error of a unit simplex in it, averaged over its rotations. The term after the
 * leading one counts too, so where the leading one vanishes along a direction, the cell stops short of where the next
 * would spoil it.
 */
export class LeastError {
  private readonly substitution: Substitution;
  private readonly parts: { degree: number; size: number; form: Form; balance: Balance; weight: number }[];
  private readonly turned: Float64Array;
  private readonly own = new Float64Array(TENSOR);
  /** How the squared error grows with a stretch along each direction. Its trace is the error's degree. */
  private readonly growth = new Float64Array(TENSOR);
  private readonly resistance = new Float64Array(3);
  private readonly eigen = new Eigensystem();

  constructor(
    private readonly scaling: Scaling,
    private readonly components: number,
    nextWeight = NEXT_WEIGHT,
  ) {
    const { dim, order, norm } = scaling;
    this.substitution = new Substitution(dim, dim, order + 2);
    this.turned = new Float64Array(termCount(dim, order + 2));
    this.parts = unitSimplex(dim, order)
      .turnedForms(norm.derivatives)
      .map((matrix, next) => {
        const degree = order + 1 + next;
        return {
          degree,
          size: termCount(dim, degree),
          form: new Form(matrix),
          balance: new Balance(dim, degree),
          weight: next ? nextWeight : 1,
        };
      });
  }

  /** The mean square of the error, or of its gradient, on a unit simplex in this cell. */
  meanSquare(terms: Float64Array, at: number, cell: Ellipsoid): number {
    const { substitution, parts, components, turned, own, growth } = this;
    const { dim, norm } = this.scaling;
    const width = parts[0].size + parts[1].size;
    substitution.set(cell.columns());
    growth.fill(0);
    let total = 0;
    for (let next = 0; next < 2; next++) {
      const { degree, form, balance, weight } = parts[next];
      let square = 0;
      own.fill(0);
      for (let component = 0; component < components; component++) {
        substitution.apply(degree, terms, at + component * width + next * parts[0].size, turned, 0);
        square += weight * form.valueAt(turned, 0);
        balance.addVariation(turned, 0, own);
      }
      const trace = own[0] + own[2] + own[5];
      if (trace > 0) for (let i = 0; i < TENSOR; i++) growth[i] += (degree * square * own[i]) / trace;
      total += square;
    }
    for (let i = 0; i < TENSOR; i++) growth[i] /= total;
    return norm.derivatives ? (total * inverseSquares(cell)) / dim : total;
  }

  /**
   * Stretches the cell to the best one with the error of this level, and then scales it to an error of 1. With no level,
   * it keeps its volume meanwhile. False if there is no error.
   */
  fit(terms: Float64Array, at: number, level: number | undefined, cell: Ellipsoid): boolean {
    const { growth, resistance, eigen } = this;
    const { dim, order, norm, limits } = this.scaling;
    const { sizes } = cell;
    const rate = order + 1 - norm.derivatives;
    let square = this.meanSquare(terms, at, cell);
    if (!(square > 0)) return false;
    for (let step = 0, settled = false; step < (level === undefined ? 4 : MAX_STEPS) && !settled; step++) {
      const logSize = (Math.log(square) / 2 + Math.log(cell.volume()) / norm.power) / (rate + dim / norm.power);
      const excess = level === undefined ? 1 : Math.exp(2 * (order + 1) * Math.max(-3, Math.min(3, logSize - level)));
      // At the optimum the error grows alike along all directions. A gradient also falls with the shortest size.
      const even = (growth[0] + growth[2] + growth[5] - norm.derivatives) / dim;
      const inverses = norm.derivatives && inverseSquares(cell);
      for (let i = 0; i < 3; i++) resistance[i] = Math.sqrt(even + (inverses && 1 / (sizes[i] * sizes[i] * inverses)));
      for (let i = 0; i < TENSOR; i++) growth[i] *= excess / (resistance[ROW[i]] * resistance[COLUMN[i]]);
      // The longest size acts as a steep penalty, so that the other sizes settle beside it.
      for (let i = 0; i < dim; i++) growth[(i * (i + 3)) / 2] += (sizes[i] / limits.hmax) ** 4;
      const { values } = eigen.decompose(growth, 0);
      for (let i = 0; i < dim; i++) values[i] = Math.max(values[i], WEAKEST * excess) ** (-0.5 / (order + 1));
      const [a, b, c] = sizes;
      cell.stretch(eigen);
      const limited = cell.limitAnisotropy(limits.anisotropy);
      settled = limited ? isSettled(cell.volume() / (a * b * (dim === 3 ? c : 1))) && step > 2 : true;
      for (let i = 0; i < dim && !limited; i++) settled &&= isSettled(values[i]);
      square = this.meanSquare(terms, at, cell);
    }
    if (!(square > 0)) return false;
    cell.scale(square ** (-0.5 / rate));
    return true;
  }
}

function isSettled(factor: number): boolean {
  return factor < SETTLED && factor * SETTLED > 1;
}

function inverseSquares({ dim, sizes }: Ellipsoid): number {
  let sum = 0;
  for (let i = 0; i < dim; i++) sum += 1 / (sizes[i] * sizes[i]);
  return sum;
}
