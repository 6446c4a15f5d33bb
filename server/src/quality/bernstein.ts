/** Leaves room for the exponents of the Jacobian of a tetrahedron of order 10, so that keys add as exponents do. */
const KEY_RADIX = 32;

/**
 * The Bernstein polynomials on a product of unit simplices, with one degree for each: a tetrahedron is [3], a prism
 * [2, 1], a hexahedron [1, 1, 1]. They are positive and sum to 1, so a polynomial lies between its coefficients.
 */
export class BernsteinBasis {
  readonly size: number;
  /** For each polynomial, the exponent of each coordinate. The first corner of a simplex takes the rest. */
  readonly exponents: number[][];
  readonly multinomials: Float64Array;
  /** The key of a product is the sum of its factors' keys. */
  readonly keys: Int32Array;
  readonly indexByKey: Int32Array;

  constructor(
    readonly factors: readonly number[],
    readonly degrees: readonly number[],
  ) {
    this.exponents = factors.reduce<number[][]>(
      (heads, dim, f) => heads.flatMap((head) => exponentsUpTo(dim, degrees[f]).map((tail) => [...head, ...tail])),
      [[]],
    );
    this.size = this.exponents.length;
    this.multinomials = Float64Array.from(this.exponents, (exponents) =>
      barycentric(factors, exponents, degrees).reduce((product, powers) => product * multinomial(powers), 1),
    );
    this.keys = Int32Array.from(this.exponents, keyOf);
    this.indexByKey = new Int32Array(this.keys.reduce((most, key) => Math.max(most, key)) + 1);
    this.keys.forEach((key, index) => (this.indexByKey[key] = index));
  }

  indexOf(exponents: readonly number[]): number {
    return this.indexByKey[keyOf(exponents)];
  }

  valuesAt(point: readonly number[]): number[] {
    const coordinates = barycentric(this.factors, point).flat();
    return this.exponents.map((exponents, index) =>
      barycentric(this.factors, exponents, this.degrees)
        .flat()
        .reduce((product, power, i) => product * coordinates[i] ** power, this.multinomials[index]),
    );
  }

  /** The basis that holds the products of this one's polynomials and the other's. */
  times(other: BernsteinBasis): BernsteinBasis {
    return new BernsteinBasis(
      this.factors,
      this.degrees.map((degree, f) => degree + other.degrees[f]),
    );
  }
}

/** For each simplex of a product, the coordinates with what they leave of the total put first. */
export function barycentric(
  factors: readonly number[],
  point: readonly number[],
  totals?: readonly number[],
): number[][] {
  let end = 0;
  return factors.map((dim, f) => {
    const own = point.slice(end, (end += dim));
    return [own.reduce((rest, value) => rest - value, totals?.[f] ?? 1), ...own];
  });
}

function keyOf(exponents: readonly number[]): number {
  return exponents.reduce((key, exponent) => key * KEY_RADIX + exponent, 0);
}

function exponentsUpTo(dim: number, degree: number): number[][] {
  if (dim === 0) return [[]];
  return Array.from({ length: degree + 1 }, (_, first) =>
    exponentsUpTo(dim - 1, degree - first).map((rest) => [first, ...rest]),
  ).flat();
}

function multinomial(powers: readonly number[]): number {
  let [value, total] = [1, 0];
  for (const power of powers) for (let i = 1; i <= power; i++) value = (value * ++total) / i;
  return value;
}
