import { referenceSimplex } from "../mesh/reference.js";
import { monomials } from "../numeric/polynomial.js";
import { Substitution } from "../numeric/substitution.js";
import { gaussLegendre, simplexQuadrature, type Quadrature } from "../numeric/quadrature.js";
import { termsPerComponent } from "./recovery.js";

/**
 * The corners of the regular simplex with unit edges round the origin, three coordinates for each. It lies so that
 * changes of sign map it to itself, which leaves only a half or a quarter of the terms of a `Form`.
 */
export function unitCorners(dim: number): Float64Array {
  const r = 1 / Math.sqrt(12);
  if (dim === 2) return Float64Array.of(-0.5, -r, 0, 0.5, -r, 0, 0, 2 * r, 0);
  const h = 1 / Math.sqrt(8);
  return Float64Array.of(h, h, h, -h, h, -h, h, -h, -h, -h, -h, h);
}

/**
 * How Lagrange interpolation of one degree on the regular unit simplex errs on the monomials of the next two degrees.
 * Any cell is this one in other coordinates, so its error is linear in a field's terms, and the mean square is a form.
 */
export class UnitSimplex {
  readonly width: number;
  readonly rule: Quadrature;
  /** For each point of the rule, the error of each monomial. */
  readonly errors: Float64Array;
  /** The same for the derivative along each axis. */
  readonly slopes: Float64Array[];
  private readonly known: Float64Array[][] = [];
  private readonly knownTurned: Float64Array[][] = [];

  constructor(
    readonly dim: number,
    readonly order: number,
  ) {
    const width = (this.width = termsPerComponent(dim, order));
    const rule = (this.rule = simplexQuadrature(dim, 2 * (order + 2)));
    const basis = monomials(dim, order + 2);
    const first = basis.starts[order + 1];
    const reference = referenceSimplex(dim, order);
    const corners = unitCorners(dim);
    const monomialsAt = (weights: Float64Array, index: number): Float64Array => {
      const point = new Float64Array(3);
      for (let i = 0; i < 3 * (dim + 1); i++)
        point[i % 3] += weights[index * (dim + 1) + Math.floor(i / 3)] * corners[i];
      const values = new Float64Array(basis.count);
      basis.evaluate(point, 0, 1, values);
      return values;
    };
    const nodal = Array.from({ length: reference.width }, (_, node) => monomialsAt(reference.barycentric, node));
    const shapes = new Float64Array(reference.width);
    const gradients = new Float64Array(reference.width * dim);
    const subtractInterpolant = (out: Float64Array, at: number): void =>
      nodal.forEach((values, node) => {
        for (let i = 0; i < width; i++) out[at + i] -= shapes[node] * values[first + i];
      });

    this.errors = new Float64Array(rule.count * width);
    this.slopes = Array.from({ length: dim }, () => new Float64Array(rule.count * width));
    for (let q = 0; q < rule.count; q++) {
      const exact = monomialsAt(rule.points, q);
      this.errors.set(exact.subarray(first), q * width);
      reference.basis(rule.points, q * (dim + 1), shapes);
      subtractInterpolant(this.errors, q * width);
      reference.gradients(rule.points, q * (dim + 1), gradients);
      this.slopes.forEach((slope, axis) => {
        for (let i = first; i < basis.count; i++) {
          const power = basis.exponents[3 * i + axis];
          slope[q * width + i - first] = power && power * exact[basis.lowered[i * dim + axis]];
        }
        shapes.fill(0);
        // The gradient of a barycentric coordinate is twice its corner.
        gradients.forEach(
          (value, k) => (shapes[Math.floor(k / dim)] += 2 * value * corners[3 * ((k % dim) + 1) + axis]),
        );
        subtractInterpolant(slope, q * width);
      });
    }
  }

  /** The mean square of the error; for its gradient, the mean products of two components, in the order of a tensor. */
  forms(derivatives: number): Float64Array[] {
    const { errors, slopes } = this;
    return (this.known[derivatives] ??= derivatives
      ? slopes.flatMap((row, i) => slopes.slice(0, i + 1).map((column) => this.form(row, column)))
      : [this.form(errors, errors)]);
  }

  /** The matrix of the mean products of two of the tables above, made symmetric. */
  private form(left: Float64Array, right: Float64Array): Float64Array {
    const { width, rule } = this;
    const form = new Float64Array(width * width);
    for (let i = 0; i < width; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let q = 0, at = 0; q < rule.count; q++, at += width) {
          sum += rule.weights[q] * (left[at + i] * right[at + j] + left[at + j] * right[at + i]);
        }
        form[i * width + j] = form[j * width + i] = sum / 2;
      }
    }
    return form;
  }

  /** The mean square of the error or its gradient over all rotations of the simplex, as a form for each degree. */
  turnedForms(derivatives: number): Float64Array[] {
    const { dim, order, width } = this;
    const forms = this.forms(derivatives).filter((_, k) => k === 0 || k === 2 || k === 5);
    const { starts } = monomials(dim, order + 2);
    return (this.knownTurned[derivatives] ??= [order + 1, order + 2].map((degree) => {
      const [first, size] = [starts[degree] - starts[order + 1], starts[degree + 1] - starts[degree]];
      const block = Float64Array.from({ length: size * size }, (_, k) =>
        forms.reduce((sum, form) => sum + form[(first + Math.floor(k / size)) * width + first + (k % size)], 0),
      );
      return meanOverRotations(block, dim, degree);
    }));
  }
}

const simplices: UnitSimplex[] = [];

export function unitSimplex(dim: number, order: number): UnitSimplex {
  return (simplices[4 * order + dim] ??= new UnitSimplex(dim, order));
}

/** Exact: by Euler's angles, with even steps round z and Gauss points in the cosine of the tilt. */
function meanOverRotations(form: Float64Array, dim: number, degree: number): Float64Array {
  const steps = 2 * degree + 1;
  const spins = Array.from({ length: steps }, (_, step) => {
    const [c, s] = [Math.cos((2 * Math.PI * step) / steps), Math.sin((2 * Math.PI * step) / steps)];
    return { weight: 1 / steps, columns: Float64Array.of(c, s, 0, -s, c, 0, 0, 0, 1) };
  });
  const { points, weights } = gaussLegendre(degree + 1);
  const tilts = Array.from(points, (point, i) => {
    const [c, s] = [2 * point - 1, 2 * Math.sqrt(point * (1 - point))];
    return { weight: weights[i], columns: Float64Array.of(1, 0, 0, 0, c, s, 0, -s, c) };
  });
  const size = Math.round(Math.sqrt(form.length));
  const substitution = new Substitution(dim, dim, degree);
  const identity = Float64Array.from(form, (_, k) => Number(k % (size + 1) === 0));
  const [images, weighted] = [new Float64Array(form.length), new Float64Array(size)];
  return (dim === 2 ? [spins] : [spins, tilts, spins]).reduce((before, rotations) => {
    const mean = new Float64Array(form.length);
    for (const { weight, columns } of rotations) {
      substitution.set(columns);
      for (let i = 0; i < size; i++) substitution.apply(degree, identity, i * size, images, i * size);
      for (let i = 0; i < size; i++) {
        weighted.fill(0);
        for (let a = 0; a < size; a++)
          for (let b = 0; b < size; b++) weighted[a] += before[a * size + b] * images[i * size + b];
        for (let j = 0; j < size; j++)
          for (let a = 0; a < size; a++) mean[i * size + j] += weight * weighted[a] * images[j * size + a];
      }
    }
    return mean;
  }, form);
}
