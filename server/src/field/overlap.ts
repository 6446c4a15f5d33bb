import { simplexWeights } from "../mesh/barycentric.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { withRoom } from "../support/arrays.js";

/** A corner of a piece: its four weights in the new simplex, then its four in the old. */
export const CORNER = 8;
export const PIECE = 4 * CORNER;
/** A corner this near a facet, in barycentric weight, is on it. */
const ON_FACET = 1e-13;

/**
 * Cuts what a new straight simplex shares with an old one into simplices: the local supermesh of Farrell and Maddison
 * (2011). All is in barycentric weights, so stretching costs no accuracy.
 */
export class Overlap {
  pieces: Float64Array = new Float64Array(16 * PIECE);
  count = 0;
  /** Bit i: the new simplex reaches beyond the old one's facet that is opposite corner i. */
  crossed = 0;
  private readonly point = new Float64Array(3);
  private readonly weights = new Float64Array(4);
  private readonly corners = new Float64Array(PIECE);
  private readonly inside = new Int32Array(4);
  private readonly outside = new Int32Array(4);

  constructor(
    private readonly fresh: SimplexMesh,
    private readonly old: SimplexMesh,
  ) {}

  cut(simplex: number, host: number): this {
    const { fresh, old, point, weights, pieces } = this;
    const { dim } = fresh;
    let apart = (1 << (dim + 1)) - 1;
    this.crossed = 0;
    for (let i = 0; i <= dim; i++) {
      for (let axis = 0; axis < 3; axis++)
        point[axis] = fresh.points[3 * fresh.nodes[simplex * fresh.width + i] + axis];
      simplexWeights(old.points, dim, old.nodes, host * old.width, point, weights);
      for (let j = 0; j <= dim; j++) {
        pieces[i * CORNER + j] = i === j ? 1 : 0;
        pieces[i * CORNER + 4 + j] = weights[j];
        if (weights[j] > ON_FACET) apart &= ~(1 << j);
        if (weights[j] < -ON_FACET) this.crossed |= 1 << j;
      }
    }
    this.count = apart ? 0 : 1;
    for (let j = 0; j <= dim; j++) {
      if (this.crossed & (1 << j)) for (let piece = this.count - 1; piece >= 0; piece--) this.clip(piece, 4 + j);
    }
    return this;
  }

  /** The share of the new simplex that a piece takes. */
  share(piece: number): number {
    const { pieces: p } = this;
    const at = piece * PIECE + 1;
    const ux = p[at + CORNER] - p[at];
    const uy = p[at + CORNER + 1] - p[at + 1];
    const vx = p[at + 2 * CORNER] - p[at];
    const vy = p[at + 2 * CORNER + 1] - p[at + 1];
    if (this.fresh.dim === 2) return Math.abs(ux * vy - uy * vx);
    const uz = p[at + CORNER + 2] - p[at + 2];
    const vz = p[at + 2 * CORNER + 2] - p[at + 2];
    return Math.abs(
      (uy * vz - uz * vy) * (p[at + 3 * CORNER] - p[at]) +
        (uz * vx - ux * vz) * (p[at + 3 * CORNER + 1] - p[at + 1]) +
        (ux * vy - uy * vx) * (p[at + 3 * CORNER + 2] - p[at + 2]),
    );
  }

  /**
   * Replaces a piece by its part where the weight at `level` is positive. The corners of that part are the inside
   * corners and the cuts of their edges to the outside ones. They make a grid, and each staircase through it is a simplex.
   */
  private clip(piece: number, level: number): void {
    const { inside, outside, corners } = this;
    let ins = 0;
    let outs = 0;
    let clear = false;
    for (let i = 0; i <= this.fresh.dim; i++) {
      const weight = this.pieces[piece * PIECE + i * CORNER + level];
      if (weight < -ON_FACET) outside[outs++] = i * CORNER;
      else inside[ins++] = i * CORNER;
      if (weight > ON_FACET) clear = true;
    }
    if (outs === 0) return;
    const pieces = (this.pieces = withRoom(this.pieces, (this.count + 3) * PIECE));
    const last = --this.count * PIECE;
    for (let k = 0; k < PIECE; k++) {
      corners[k] = pieces[piece * PIECE + k];
      pieces[piece * PIECE + k] = pieces[last + k];
    }
    if (!clear) return;
    for (const stairs of STAIRCASES[ins + outs - 1][outs]) {
      let to = this.count++ * PIECE;
      for (let i = 0, row = 0, column = -1; i < ins + outs; i++, to += CORNER) {
        const a = inside[row];
        const b = column < 0 ? a : outside[column];
        const t = column < 0 ? 0 : Math.max(0, corners[a + level] / (corners[a + level] - corners[b + level]));
        for (let k = 0; k < CORNER; k++) pieces[to + k] = corners[a + k] + t * (corners[b + k] - corners[a + k]);
        if (stairs & (1 << i)) column++;
        else row++;
      }
    }
  }
}

/** By number of steps, then of those that go across: the paths, with a bit set for each step across. */
const STAIRCASES: readonly (readonly number[])[][] = [[], [], [[], [1, 2], [3]], [[], [1, 2, 4], [3, 5, 6], [7]]];
