/**
 * The monomials in `dim` variables up to a degree, by rising degree. Those of one degree come in the order
 * x², xy, xz, y², yz, z², and a homogeneous polynomial is the list of their coefficients.
 */
export class Monomials {
  readonly count: number;
  /** Where each degree begins, and then `count`. */
  readonly starts: Int32Array;
  /** Three for each monomial. */
  readonly exponents: Int32Array;
  /** Each monomial but 1 is its parent times a variable. */
  readonly parents: Int32Array;
  readonly variables: Int32Array;
  /** At `monomial * dim + variable`: their product, or -1 beyond the degree. */
  readonly raised: Int32Array;
  /** At `monomial * dim + variable`: their quotient, or -1. */
  readonly lowered: Int32Array;

  constructor(
    readonly dim: number,
    readonly degree: number,
  ) {
    this.starts = new Int32Array(degree + 2);
    for (let n = 0; n <= degree; n++) this.starts[n + 1] = this.starts[n] + termCount(dim, n);
    const count = (this.count = this.starts[degree + 1]);
    this.exponents = new Int32Array(3 * count);
    this.parents = new Int32Array(count);
    this.variables = new Int32Array(count);
    this.raised = new Int32Array(count * dim).fill(-1);
    this.lowered = new Int32Array(count * dim).fill(-1);
    for (let parent = 0; parent < this.starts[degree]; parent++) {
      for (let variable = 0; variable < dim; variable++) {
        const powers = this.exponents.slice(3 * parent, 3 * parent + 3);
        powers[variable]++;
        const child = this.indexOf(powers[0], powers[1], powers[2]);
        this.exponents.set(powers, 3 * child);
        this.parents[child] = this.lowered[child * dim + variable] = parent;
        this.variables[child] = variable;
        this.raised[parent * dim + variable] = child;
      }
    }
  }

  indexOf(x: number, y: number, z: number): number {
    return this.starts[x + y + z] + (this.dim === 3 ? ((y + z) * (y + z + 1)) / 2 + z : y);
  }

  /** Writes `factor` times each monomial at the point. */
  evaluate(point: Float64Array, at: number, factor: number, out: Float64Array, to = 0): void {
    const { count, parents, variables } = this;
    out[to] = factor;
    for (let i = 1; i < count; i++) out[to + i] = out[to + parents[i]] * point[at + variables[i]];
  }

  /** Writes the derivative of a homogeneous polynomial along one variable. */
  differentiate(degree: number, terms: Float64Array, at: number, axis: number, out: Float64Array, to: number): void {
    const { dim, starts, raised, exponents } = this;
    for (let i = starts[degree - 1]; i < starts[degree]; i++) {
      const power = exponents[3 * i + axis] + 1;
      out[to + i - starts[degree - 1]] = power * terms[at + raised[i * dim + axis] - starts[degree]];
    }
  }
}

/** How many coefficients a homogeneous polynomial has. */
export function termCount(dim: number, degree: number): number {
  return dim === 3 ? ((degree + 1) * (degree + 2)) / 2 : dim === 2 ? degree + 1 : 1;
}

const tables: Monomials[] = [];

export function monomials(dim: number, degree: number): Monomials {
  return (tables[4 * degree + dim] ??= new Monomials(dim, degree));
}
