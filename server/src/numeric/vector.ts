/** Three numbers. An output may be one of the inputs. */
export type Vector = Float64Array;

export function vector(): Vector {
  return new Float64Array(3);
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function cross(a: Vector, b: Vector, out: Vector): Vector {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  out[2] = a[0] * b[1] - a[1] * b[0];
  out[0] = x;
  out[1] = y;
  return out;
}

export function scale(a: Vector, factor: number): Vector {
  for (let i = 0; i < 3; i++) a[i] *= factor;
  return a;
}

/** Adds `factor` times `b` to `a`. */
export function addScaled(a: Vector, factor: number, b: Vector): Vector {
  for (let i = 0; i < 3; i++) a[i] += factor * b[i];
  return a;
}

/** Gives the vector length 1, unless it is zero, and returns the length that it had. */
export function normalize(a: Vector): number {
  const length = norm(a);
  if (length > 0) scale(a, 1 / length);
  return length;
}

/** Takes from `a` its part along the unit vector `axis`. */
export function reject(a: Vector, axis: Vector): Vector {
  return addScaled(a, -dot(a, axis), axis);
}

/** Accurate near 0 and near pi too. */
export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(norm(cross(a, b, scratch)), dot(a, b));
}

/** Completes the unit vector `axis` to a right-handed frame `u`, `v`, `axis`. */
export function frameAround(axis: Vector, u: Vector, v: Vector): void {
  u.fill(0)[Math.abs(axis[0]) < 0.7 ? 0 : 1] = 1;
  normalize(reject(u, axis));
  cross(axis, u, v);
}

/** Item `index` of an array of vectors. */
export function load(vectors: Float64Array, index: number, out: Vector): Vector {
  for (let i = 0; i < 3; i++) out[i] = vectors[3 * index + i];
  return out;
}

/** The vector from one of these points to another. */
export function between(points: Float64Array, from: number, to: number, out: Vector): Vector {
  for (let i = 0; i < 3; i++) out[i] = points[3 * to + i] - points[3 * from + i];
  return out;
}

const scratch = vector();
