const TERMS = 9;
const INVERSES = Float64Array.from({ length: TERMS + 1 }, (_, k) => 1 / k);

/**
 * The exponential of a symmetric tensor without its eigenvectors, and so several times faster than `tensorExp`, to about
 * nine digits of the largest eigenvalue. Returns the geometric mean of the eigenvalues.
 *
 * For A without trace, A³ = p A + q I (Cayley and Hamilton), so the series and its squarings need only three numbers.
 */
export function seriesExp(t: Float64Array, at: number, out: Float64Array, to: number): number {
  const shift = (t[at] + t[at + 2] + t[at + 5]) / 3;
  const xx = t[at] - shift;
  const xy = t[at + 1];
  const yy = t[at + 2] - shift;
  const xz = t[at + 3];
  const yz = t[at + 4];
  const zz = t[at + 5] - shift;
  const p = (xx * xx + yy * yy + zz * zz) / 2 + xy * xy + xz * xz + yz * yz;
  const q = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  let squarings = 0;
  let scale = 1;
  for (; p * scale * scale > 0.1 && squarings < 16; squarings++) scale /= 2;

  let c0 = 1;
  let c1 = 0;
  let c2 = 0;
  for (let k = TERMS; k > 0; k--) {
    const factor = scale * INVERSES[k];
    const highest = c2;
    c2 = factor * c1;
    c1 = factor * (c0 + p * highest);
    c0 = 1 + factor * q * highest;
  }
  for (; squarings > 0; squarings--) {
    const third = 2 * c1 * c2;
    const fourth = c2 * c2;
    c2 = 2 * c0 * c2 + c1 * c1 + p * fourth;
    c1 = 2 * c0 * c1 + p * third + q * fourth;
    c0 = c0 * c0 + q * third;
  }

  const size = Math.exp(shift);
  out[to] = size * (c0 + c1 * xx + c2 * (xx * xx + xy * xy + xz * xz));
  out[to + 1] = size * (c1 * xy + c2 * (xy * (xx + yy) + xz * yz));
  out[to + 2] = size * (c0 + c1 * yy + c2 * (xy * xy + yy * yy + yz * yz));
  out[to + 3] = size * (c1 * xz + c2 * (xz * (xx + zz) + xy * yz));
  out[to + 4] = size * (c1 * yz + c2 * (yz * (yy + zz) + xy * xz));
  out[to + 5] = size * (c0 + c1 * zz + c2 * (xz * xz + yz * yz + zz * zz));
  return size;
}
