import { Matrix, pseudoInverse } from "ml-matrix";
import { referenceSimplex } from "../mesh/reference.js";
import type { InterpolationScheme } from "./field.js";

/** Gmsh's numbers for the families of points, lines, triangles and tetrahedra. */
const SIMPLEX_FAMILIES = [1, 2, 3, 5];

/** How the values that a file gives on one simplex make a Lagrange polynomial. */
export interface ValueBasis {
  degree: number;
  /** A row for each Lagrange node and a column for each given value. Undefined if they are the same thing. */
  toLagrange?: Matrix;
}

/** What `count` values on a simplex mean. If they fit no basis, as on a serendipity element, the corners' are used. */
export function valueBasis(dim: number, count: number, scheme?: InterpolationScheme): ValueBasis {
  const given = schemeBasis(dim, scheme);
  if (given?.toLagrange?.columns === count) return given;
  let degree = 0;
  while (dim > 0 && referenceSimplex(dim, degree).width < count) degree++;
  if (referenceSimplex(dim, degree).width === count) return { degree };
  return count > dim
    ? { degree: 1, toLagrange: Matrix.eye(dim + 1, count) }
    : { degree: 0, toLagrange: Matrix.eye(1, count) };
}

/** Turns the Lagrange values of simplices into the scheme's, if it has a basis of that degree for them. */
export function inScheme(
  values: Float64Array,
  components: number,
  dim: number,
  degree: number,
  scheme?: InterpolationScheme,
): Float64Array {
  const basis = schemeBasis(dim, scheme);
  return basis?.toLagrange && basis.degree === degree
    ? changeBasis(values, components, pseudoInverse(basis.toLagrange))
    : values;
}

/** The Lagrange values of a degree that is at least the basis's own. */
export function inLagrange(
  values: Float64Array,
  components: number,
  dim: number,
  basis: ValueBasis,
  degree: number,
): Float64Array {
  const own = basis.toLagrange ? changeBasis(values, components, basis.toLagrange) : values;
  if (degree === basis.degree) return own;
  const [low, high] = [referenceSimplex(dim, basis.degree), referenceSimplex(dim, degree)];
  const rows = Array.from({ length: high.width }, () => new Float64Array(low.width));
  rows.forEach((row, node) => low.basis(high.barycentric, node * (dim + 1), row));
  return changeBasis(own, components, new Matrix(rows));
}

function schemeBasis(dim: number, scheme?: InterpolationScheme): ValueBasis | undefined {
  const matrices = scheme?.families.find(({ family }) => family === SIMPLEX_FAMILIES[dim])?.matrices ?? [];
  if (matrices.length < 2 || !matrices[0].values.length || matrices[0].columns !== matrices[1].rows) return undefined;
  const [coefficients, exponents] = matrices.map(({ rows, columns, values }) =>
    Matrix.from1DArray(rows, columns, values),
  );
  const monomials = exponents.to2DArray().map((powers) => powers.slice(0, dim));
  const degree = Math.max(...monomials.map((powers) => powers.reduce((sum, power) => sum + power, 0)));
  const { width, barycentric } = referenceSimplex(dim, degree);
  // Gmsh's reference line runs from -1 to 1.
  const coordinate = (node: number, axis: number): number =>
    dim === 1 ? 2 * barycentric[2 * node + 1] - 1 : barycentric[node * (dim + 1) + axis + 1];
  const atNodes = Array.from({ length: width }, (_, node) =>
    monomials.map((powers) => powers.reduce((product, power, axis) => product * coordinate(node, axis) ** power, 1)),
  );
  return { degree, toLagrange: new Matrix(atNodes).mmul(coefficients.transpose()) };
}

function changeBasis(values: Float64Array, components: number, matrix: Matrix): Float64Array {
  const { rows, columns } = matrix;
  const weights = Float64Array.from(matrix.to1DArray());
  const count = values.length / (columns * components);
  const changed = new Float64Array(count * rows * components);
  for (let element = 0, to = 0; element < count; element++) {
    for (let row = 0; row < rows; row++) {
      for (let component = 0; component < components; component++, to++) {
        for (let column = 0; column < columns; column++)
          changed[to] +=
            weights[row * columns + column] * values[(element * columns + column) * components + component];
      }
    }
  }
  return changed;
}
