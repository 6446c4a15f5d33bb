import { Substitution } from "../../server/src/numeric/substitution.js";

/** A rotation by columns: about z, and in 3D then about x. */
export function rotation(dim: number, angle: number): Float64Array {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const [ct, st] = dim === 3 ? [Math.cos(2 * angle), Math.sin(2 * angle)] : [1, 0];
  return Float64Array.of(c, s * ct, s * st, -s, c * ct, c * st, 0, -st, ct);
}

export function turned(dim: number, degree: number, terms: ArrayLike<number>, angle: number): Float64Array {
  const substitution = new Substitution(dim, dim, degree);
  const out = new Float64Array(terms.length);
  substitution.set(rotation(dim, angle));
  substitution.apply(degree, Float64Array.from(terms), 0, out, 0);
  return out;
}

/** The value of a homogeneous polynomial, with its own listing of the monomials. */
export function valueOf(dim: number, degree: number, terms: ArrayLike<number>, [x, y, z]: number[]): number {
  let [sum, i] = [0, 0];
  for (let rest = 0; rest <= degree; rest++) {
    for (let c = 0; c <= (dim === 3 ? rest : 0); c++)
      sum += terms[i++] * x ** (degree - rest) * y ** (rest - c) * (z ?? 0) ** c;
  }
  return sum;
}

export const planeDeterminant = (q: Float64Array) => q[0] * q[2] - q[1] * q[1];
