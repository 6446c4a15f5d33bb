/**
 * Symmetric 3 by 3 tensors, stored in flat arrays as xx, xy, yy, xz, yz, zz (Medit's order, whose first three are the
 * 2D tensor). Each function takes an array and the offset of the tensor in it; an output may be its own input.
 */
export const TENSOR = 6;

export function setIsotropic(out: Float64Array, to: number, value: number): void {
  out[to] = out[to + 2] = out[to + 5] = value;
  out[to + 1] = out[to + 3] = out[to + 4] = 0;
}

export function copyTensor(t: Float64Array, at: number, out: Float64Array, to: number): void {
  for (let i = 0; i < TENSOR; i++) out[to + i] = t[at + i];
}

/** v' T v */
export function quadraticForm(t: Float64Array, at: number, x: number, y: number, z: number): number {
  return (
    x * (t[at] * x + 2 * (t[at + 1] * y + t[at + 3] * z)) + y * (t[at + 2] * y + 2 * t[at + 4] * z) + t[at + 5] * z * z
  );
}

/** By elimination: cofactors cancel to noise on a turned tensor with one dominant eigenvalue. Needs T positive. */
export function positiveDeterminant(t: Float64Array, at: number): number {
  const xx = t[at];
  const yy = t[at + 2] - (t[at + 1] * t[at + 1]) / xx;
  const yz = t[at + 4] - (t[at + 1] * t[at + 3]) / xx;
  return xx * (yy * (t[at + 5] - (t[at + 3] * t[at + 3]) / xx) - yz * yz);
}

export function isPositiveDefinite(t: Float64Array, at: number): boolean {
  const determinant = positiveDeterminant(t, at);
  return t[at] > 0 && t[at] * t[at + 2] > t[at + 1] * t[at + 1] && determinant > 0 && determinant < Infinity;
}

/** Eigenvalues in no order; eigenvector i is `vectors[3 i .. 3 i + 2]`. */
export class Eigensystem {
  readonly values = new Float64Array(3);
  readonly vectors = new Float64Array(9);
  /** Entry i couples the two axes other than i. */
  private readonly coupling = new Float64Array(3);

  /** Cyclic Jacobi, which keeps small eigenvalues accurate. An axis that is not coupled keeps its place. */
  decompose(t: Float64Array, at: number): this {
    const { values, vectors, coupling } = this;
    values[0] = t[at];
    values[1] = t[at + 2];
    values[2] = t[at + 5];
    coupling[0] = t[at + 4];
    coupling[1] = t[at + 3];
    coupling[2] = t[at + 1];
    for (let i = 0; i < 9; i++) vectors[i] = i % 4 === 0 ? 1 : 0;
    for (let sweep = 0; sweep < 16; sweep++) {
      if (this.rotate(0, 1, 2) + this.rotate(0, 2, 1) + this.rotate(1, 2, 0) === 0) break;
    }
    return this;
  }

  /** Writes the tensor that has the present values and vectors. */
  compose(out: Float64Array, to: number): void {
    const v = this.vectors;
    const a = this.values[0];
    const b = this.values[1];
    const c = this.values[2];
    out[to] = a * v[0] * v[0] + b * v[3] * v[3] + c * v[6] * v[6];
    out[to + 1] = a * v[0] * v[1] + b * v[3] * v[4] + c * v[6] * v[7];
    out[to + 2] = a * v[1] * v[1] + b * v[4] * v[4] + c * v[7] * v[7];
    out[to + 3] = a * v[0] * v[2] + b * v[3] * v[5] + c * v[6] * v[8];
    out[to + 4] = a * v[1] * v[2] + b * v[4] * v[5] + c * v[7] * v[8];
    out[to + 5] = a * v[2] * v[2] + b * v[5] * v[5] + c * v[8] * v[8];
  }

  private rotate(p: number, q: number, other: number): number {
    const { values, vectors, coupling } = this;
    const entry = coupling[other];
    if (!(entry * entry > 1e-30 * Math.abs(values[p] * values[q]))) return 0;
    const half = (values[q] - values[p]) / (2 * entry);
    const tangent = (half < 0 ? -1 : 1) / (Math.abs(half) + Math.sqrt(half * half + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    const sine = tangent * cosine;
    values[p] -= tangent * entry;
    values[q] += tangent * entry;
    coupling[other] = 0;
    const withP = coupling[q];
    coupling[q] = cosine * withP - sine * coupling[p];
    coupling[p] = sine * withP + cosine * coupling[p];
    for (let i = 0; i < 3; i++) {
      const old = vectors[3 * p + i];
      vectors[3 * p + i] = cosine * old - sine * vectors[3 * q + i];
      vectors[3 * q + i] = sine * old + cosine * vectors[3 * q + i];
    }
    return 1;
  }
}

const scratch = new Eigensystem();

export function tensorLog(t: Float64Array, at: number, out: Float64Array, to: number): void {
  const { values } = scratch.decompose(t, at);
  for (let i = 0; i < 3; i++) values[i] = Math.log(values[i]);
  scratch.compose(out, to);
}

export function tensorPower(t: Float64Array, at: number, power: number, out: Float64Array, to: number): void {
  const { values } = scratch.decompose(t, at);
  for (let i = 0; i < 3; i++) values[i] = values[i] ** power;
  scratch.compose(out, to);
}

export function tensorExp(t: Float64Array, at: number, out: Float64Array, to: number): void {
  const { values } = scratch.decompose(t, at);
  for (let i = 0; i < 3; i++) values[i] = Math.exp(values[i]);
  scratch.compose(out, to);
}
