import { solvePositive } from "../../numeric/cholesky.js";
import { addScaled, between, dot, frameAround, normalize, vector } from "../../numeric/vector.js";
import type { IntList } from "../../support/arrays.js";

/** x, y, xx, xy, yy and zz; then the cubic terms, if there are enough vertices to fix them. */
const QUADRIC_TERMS = 6;
const ALL_TERMS = 10;
const ENOUGH_FOR_CUBIC = 15;
/** Where the vertices do not fix the quadric, as on a cylinder with two rows of them, it is the least curved one. */
const DAMPING = [1e-10, 1e-10, 1e-6, 1e-6, 1e-6, 1e-5, 1e-3, 1e-3, 1e-3, 1e-3];

/** Fits the height z to those terms round a vertex, in a frame that makes its first ring round. */
export class QuadricFit {
  private readonly u = vector();
  private readonly v = vector();
  private readonly offset = vector();
  private readonly row = new Float64Array(ALL_TERMS);
  private readonly matrix = new Float64Array(ALL_TERMS ** 2);
  private readonly solution = new Float64Array(ALL_TERMS);

  constructor(private readonly points: Float64Array) {}

  /** Turns `normal` to that of the fit, if there is one. The first `near` of the vertices are the first ring. */
  improve(centre: number, vertices: IntList, near: number, normal: Float64Array): void {
    const { u, v, offset, row, matrix, solution } = this;
    if (!this.roundFrame(centre, vertices, near, normal)) return;
    const terms = vertices.length >= ENOUGH_FOR_CUBIC ? ALL_TERMS : QUADRIC_TERMS;
    matrix.fill(0);
    solution.fill(0);
    for (let k = 0; k < vertices.length; k++) {
      between(this.points, centre, vertices.items[k], offset);
      const x = (row[0] = dot(offset, u));
      const y = (row[1] = dot(offset, v));
      const z = dot(offset, normal);
      row[2] = x * x;
      row[3] = x * y;
      row[4] = y * y;
      row[5] = z * z;
      row[6] = x * row[2];
      row[7] = y * row[2];
      row[8] = x * row[4];
      row[9] = y * row[4];
      const weight = 1 / (0.5 + x * x + y * y) ** 3;
      for (let i = 0; i < terms; i++) {
        solution[i] += weight * row[i] * z;
        for (let j = 0; j <= i; j++) matrix[i * terms + j] += weight * row[i] * row[j];
      }
    }
    for (let i = 0; i < terms; i++) matrix[i * terms + i] = matrix[i * terms + i] * (1 + DAMPING[i]) || 1;
    if (solvePositive(matrix, terms, solution))
      normalize(addScaled(addScaled(normal, -solution[0], u), -solution[1], v));
  }

  /** Makes `u` and `v` the gradients of coordinates in which the first ring has unit covariance. */
  private roundFrame(centre: number, vertices: IntList, near: number, normal: Float64Array): boolean {
    const { u, v, offset } = this;
    frameAround(normal, u, v);
    let [xx, xy, yy] = [0, 0, 0];
    for (let k = 0; k < near; k++) {
      between(this.points, centre, vertices.items[k], offset);
      xx += dot(offset, u) ** 2 / near;
      xy += (dot(offset, u) * dot(offset, v)) / near;
      yy += dot(offset, v) ** 2 / near;
    }
    const across = yy - (xy * xy) / xx;
    if (!(across > 1e-14 * yy)) return false;
    for (let axis = 0; axis < 3; axis++) {
      v[axis] = (v[axis] - (xy / xx) * u[axis]) / Math.sqrt(across);
      u[axis] /= Math.sqrt(xx);
    }
    return true;
  }
}
