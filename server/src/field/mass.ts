import { inverse, Matrix } from "ml-matrix";
import { referenceSimplex } from "../mesh/reference.js";
import { isCurved, SimplexMap } from "../mesh/simplexMap.js";
import { straightMeasure, type SimplexMesh } from "../mesh/simplexMesh.js";
import { simplexQuadrature } from "../numeric/quadrature.js";
import { cross, dot, load, norm, vector } from "../numeric/vector.js";

const TOLERANCE = 1e-12;
const MAX_ITERATIONS = 500;

/** The basis functions of one degree at each point of a rule. */
function tabulate(dim: number, degree: number, ruleDegree: number): { weight: number; basis: Float64Array }[] {
  const reference = referenceSimplex(dim, degree);
  const { points, weights } = simplexQuadrature(dim, ruleDegree);
  return Array.from(weights, (weight, q) => {
    const basis = new Float64Array(reference.width);
    reference.basis(points, q * (dim + 1), basis);
    return { weight, basis };
  });
}

/** For each simplex, straight or curved, the integral of each of its basis functions of this degree. */
export function basisIntegrals(mesh: SimplexMesh, degree: number): Float64Array {
  const { dim, order, count, nodes, points } = mesh;
  const { width } = referenceSimplex(dim, degree);
  // The measure of a curved line or surface in space is no polynomial, and needs more points.
  const ruleDegree = degree + dim * (order - 1) + (order > 1 && dim < 3 ? 8 : 0);
  const rule = simplexQuadrature(dim, ruleDegree);
  const table = tabulate(dim, degree, ruleDegree);
  const means = new Float64Array(width).map((_, i) => table.reduce((sum, row) => sum + row.weight * row.basis[i], 0));
  const integrals = new Float64Array(count * width);
  const map = new SimplexMap(mesh);
  const [u, v] = [vector(), vector()];
  for (let s = 0; s < count; s++) {
    if (!isCurved(mesh, s)) {
      const measure = Math.abs(straightMeasure(points, dim, nodes, s * mesh.width));
      for (let i = 0; i < width; i++) integrals[s * width + i] = measure * means[i];
      continue;
    }
    table.forEach(({ weight, basis }, q) => {
      const tangents = map.differentiate(s, rule.points, q * (dim + 1));
      load(tangents, 0, u);
      if (dim > 1) cross(u, load(tangents, 1, v), u);
      const measure = dim === 3 ? Math.abs(dot(u, load(tangents, 2, v))) / 6 : norm(u) / dim;
      for (let i = 0; i < width; i++) integrals[s * width + i] += measure * weight * basis[i];
    });
  }
  return integrals;
}

/** The integrals of the products of basis functions, with each simplex counted as a straight one of `measures`. */
export class MassMatrix {
  private readonly local: Matrix;
  private readonly entries: Float64Array;
  private readonly inverted: Float64Array;

  constructor(
    dim: number,
    degree: number,
    private readonly dofs: Int32Array,
    private readonly measures: Float64Array,
  ) {
    const table = tabulate(dim, degree, 2 * degree);
    const values = new Matrix(table.map(({ basis }) => basis));
    this.local = values
      .transpose()
      .mulRowVector(table.map(({ weight }) => weight))
      .mmul(values);
    this.entries = Float64Array.from(this.local.to1DArray());
    this.inverted = Float64Array.from(inverse(this.local).to1DArray());
  }

  /** Where no two simplices share a value. */
  solveEach(moments: Float64Array): Float64Array {
    const inverses = this.measures.map((measure) => (measure > 0 ? 1 / measure : 0));
    return this.multiply(this.inverted, inverses, moments, new Float64Array(moments.length));
  }

  /**
   * Conjugate gradients, with the `fixed` unknowns left at zero. Scaled by its diagonal, a mass matrix has a condition
   * that neither sizes nor stretching change (Wathen 1987).
   */
  solve(moments: Float64Array, fixed?: Uint8Array): Float64Array {
    const { dofs, measures, entries } = this;
    const width = this.local.rows;
    const diagonal = new Float64Array(moments.length);
    dofs.forEach((dof, k) => (diagonal[dof] += measures[Math.floor(k / width)] * entries[(k % width) * (width + 1)]));
    const scales = diagonal.map((entry, dof) => (entry > 0 && !fixed?.[dof] ? 1 / entry : 0));
    const residual = moments.slice();
    const [solution, direction, image] = [0, 1, 2].map(() => new Float64Array(moments.length));
    for (let step = 0, first = 0, before = Infinity; step < MAX_ITERATIONS; step++) {
      let size = 0;
      for (let i = 0; i < scales.length; i++) size += scales[i] * residual[i] ** 2;
      if (step === 0) first = size;
      if (!(size > TOLERANCE ** 2 * first)) break;
      for (let i = 0; i < scales.length; i++) direction[i] = scales[i] * residual[i] + (size / before) * direction[i];
      before = size;
      this.multiply(entries, measures, direction, image.fill(0));
      let curvature = 0;
      for (let i = 0; i < scales.length; i++) curvature += direction[i] * image[i];
      for (let i = 0; i < scales.length; i++) {
        solution[i] += (size / curvature) * direction[i];
        residual[i] -= (size / curvature) * image[i];
      }
    }
    return solution;
  }

  private multiply(local: Float64Array, factors: Float64Array, values: Float64Array, out: Float64Array): Float64Array {
    const { dofs } = this;
    const width = this.local.rows;
    for (let s = 0, at = 0; s < factors.length; s++, at += width) {
      for (let i = 0; i < width; i++) {
        let sum = 0;
        for (let j = 0; j < width; j++) sum += local[i * width + j] * values[dofs[at + j]];
        out[dofs[at + i]] += factors[s] * sum;
      }
    }
    return out;
  }
}
