import type { Samples } from "../estimate/patchFit.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { PolynomialFit } from "../numeric/polynomialFit.js";

/** What `evaluate` gives for each component: the value, its slopes along x and y, and then xx, xy and yy. */
export const JET = 6;
/** For each cell: its centre, and by rows the map from there to the polynomial's variables. */
const FRAME = 6;

/**
 * A quantity near each planar triangle, as a polynomial in space. It stays put when the triangle's nodes move, is
 * smooth, and costs no search to read. A cell where the quantity is not given has zero.
 */
export class CellPolynomials {
  readonly components: number;
  readonly jets: Float64Array;
  private readonly frames: Float64Array;
  private readonly terms: Float64Array;
  private readonly size: number;

  /** Each of `parts` has more samples on a cell than the polynomial has terms. Their components stand side by side. */
  constructor(
    cells: SimplexMesh,
    parts: readonly Samples[],
    private readonly degree: number,
  ) {
    const fit = new PolynomialFit(2, degree, 0);
    const size = (this.size = fit.basis.count);
    const components = (this.components = parts.reduce((sum, part) => sum + part.components, 0));
    this.jets = new Float64Array(JET * components);
    this.frames = new Float64Array(FRAME * cells.count);
    this.terms = new Float64Array(size * components * cells.count);
    const hornerOrder: number[] = [];
    for (let i = degree; i >= 0; i--)
      for (let j = degree - i; j >= 0; j--) hornerOrder.push(fit.basis.indexOf(i, j, 0));
    const width = parts[0].dofs.length / cells.count;
    const [places, values, solved] = [3 * width, width, size].map((length) => new Float64Array(length));
    const weights = new Float64Array(width).fill(1);
    for (let cell = 0, to = 0; cell < cells.count; cell++) {
      this.setFrame(cells, cell);
      for (let i = 0; i < width; i++) {
        const at = 3 * parts[0].dofs[cell * width + i];
        this.variables(cell, parts[0].positions[at], parts[0].positions[at + 1], places, 3 * i);
      }
      fit.setPoints(places, weights, width);
      for (const part of parts) {
        for (let c = 0; c < part.components; c++, to += size) {
          const base = part.values[part.dofs[cell * width] * part.components + c];
          for (let i = 0; i < width; i++)
            values[i] = part.values[part.dofs[cell * width + i] * part.components + c] - base;
          fit.solve(values, solved);
          solved[0] += base;
          if (Number.isFinite(solved[0])) for (let i = 0; i < size; i++) this.terms[to + i] = solved[hornerOrder[i]];
        }
      }
    }
  }

  /** Horner's rule in each variable, carrying the derivatives along. The second ones are set only if asked for. */
  evaluate(cell: number, x: number, y: number, second = false): Float64Array {
    const { jets, frames, terms, degree, components } = this;
    const at = FRAME * cell;
    const ux = frames[at + 2];
    const uy = frames[at + 3];
    const vx = frames[at + 4];
    const vy = frames[at + 5];
    const u = ux * (x - frames[at]) + uy * (y - frames[at + 1]);
    const v = vx * (x - frames[at]) + vy * (y - frames[at + 1]);
    for (let to = 0, k = cell * components * this.size; to < jets.length; to += JET) {
      let f = 0;
      let fu = 0;
      let fv = 0;
      let halfUu = 0;
      let fuv = 0;
      let halfVv = 0;
      for (let row = 0; row <= degree; row++) {
        let g = 0;
        let gv = 0;
        let halfG = 0;
        for (let j = 0; j <= row; j++) {
          if (second) halfG = halfG * v + gv;
          gv = gv * v + g;
          g = g * v + terms[k++];
        }
        if (second) {
          halfUu = halfUu * u + fu;
          fuv = fuv * u + fv;
          halfVv = halfVv * u + halfG;
        }
        fu = fu * u + f;
        fv = fv * u + gv;
        f = f * u + g;
      }
      jets[to] = f;
      jets[to + 1] = fu * ux + fv * vx;
      jets[to + 2] = fu * uy + fv * vy;
      if (!second) continue;
      jets[to + 3] = 2 * (halfUu * ux * ux + fuv * ux * vx + halfVv * vx * vx);
      jets[to + 4] = 2 * (halfUu * ux * uy + halfVv * vx * vy) + fuv * (ux * vy + uy * vx);
      jets[to + 5] = 2 * (halfUu * uy * uy + fuv * uy * vy + halfVv * vy * vy);
    }
    return jets;
  }

  /** The variables make the straight triangle a regular one inside the unit circle. */
  private setFrame({ width, nodes, points }: SimplexMesh, cell: number): void {
    const [a, b, c] = [0, 1, 2].map((corner) => 3 * nodes[cell * width + corner]);
    const [ux, uy] = [0, 1].map((axis) => (points[b + axis] - points[a + axis]) / Math.sqrt(3));
    const [vx, vy] = [0, 1].map((axis) => (2 * points[c + axis] - points[a + axis] - points[b + axis]) / 3);
    const area = ux * vy - uy * vx;
    this.frames.set([points[c] - vx, points[c + 1] - vy, vy / area, -vx / area, -uy / area, ux / area], FRAME * cell);
  }

  private variables(cell: number, x: number, y: number, out: Float64Array, to: number): void {
    const { frames } = this;
    const at = FRAME * cell;
    out[to] = frames[at + 2] * (x - frames[at]) + frames[at + 3] * (y - frames[at + 1]);
    out[to + 1] = frames[at + 4] * (x - frames[at]) + frames[at + 5] * (y - frames[at + 1]);
  }
}
