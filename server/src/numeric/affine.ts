import { inverse, Matrix } from "ml-matrix";
import type { Vector } from "./vector.js";

/** An affine map of space: the first three rows of its 4 by 4 matrix. */
export type Affine = Float64Array;

export const IDENTITY: Affine = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

export function mapVector(map: Affine, given: Vector, out: Vector): Vector {
  const [x, y, z] = given;
  for (let i = 0; i < 3; i++) out[i] = map[4 * i] * x + map[4 * i + 1] * y + map[4 * i + 2] * z;
  return out;
}

export function mapPoint(map: Affine, given: Vector, out: Vector): Vector {
  mapVector(map, given, out);
  for (let i = 0; i < 3; i++) out[i] += map[4 * i + 3];
  return out;
}

/** `first`, and then `second`. */
export function composeMaps(first: Affine, second: Affine, out: Affine = new Float64Array(12)): Affine {
  for (let i = 0; i < 12; i++) {
    const [row, column] = [i & ~3, i & 3];
    out[i] = column === 3 ? second[i] : 0;
    for (let k = 0; k < 3; k++) out[i] += second[row + k] * first[4 * k + column];
  }
  return out;
}

/** Throws if the map is singular. */
export function invertMap(map: Affine): Affine {
  return Float64Array.from(
    inverse(Matrix.from1DArray(4, 4, [...map, 0, 0, 0, 1]))
      .to1DArray()
      .slice(0, 12),
  );
}

/** The map that takes the axes to these three vectors, and the origin to this point. */
export function mapOntoFrame(axes: Vector[], origin: Vector): Affine {
  return IDENTITY.map((_, i) => ((i & 3) === 3 ? origin : axes[i & 3])[i >> 2]);
}

/** Makes the tensor at `at` measure each vector as it measured that vector's image under the map. */
export function pullBack(map: Affine, tensors: Float64Array, at: number, out: Float64Array, to: number): void {
  const [xx, xy, yy, xz, yz, zz] = tensors.subarray(at, at + 6);
  for (let j = 0, entry = to; j < 3; j++) {
    const x = xx * map[j] + xy * map[4 + j] + xz * map[8 + j];
    const y = xy * map[j] + yy * map[4 + j] + yz * map[8 + j];
    const z = xz * map[j] + yz * map[4 + j] + zz * map[8 + j];
    for (let i = 0; i <= j; i++) out[entry++] = x * map[i] + y * map[4 + i] + z * map[8 + i];
  }
}
