import { referenceSimplex } from "../../server/src/mesh/reference.js";
import { straightMeasure, type SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { simplexQuadrature } from "../../server/src/numeric/quadrature.js";

export type ScalarFunction = (x: number, y: number, z: number) => number;

/** The L2 norm of the error of Lagrange interpolation on straight cells, or of its gradient, by quadrature. */
export function trueError(mesh: SimplexMesh, f: ScalarFunction, degree: number, ofGradient = false): number {
  const { dim, width, nodes, points } = mesh;
  const reference = referenceSimplex(dim, degree);
  const rule = simplexQuadrature(dim, 2 * degree + (dim === 2 ? 6 : 2));
  const STEP = 1e-4;
  // A gradient is found by central differences along the edges from the first corner.
  const shifts = ofGradient
    ? Array.from({ length: 2 * dim }, (_, k) => [1 + (k >> 1), k % 2 ? -STEP : STEP])
    : [[0, 0]];
  const probes = Array.from(rule.weights).flatMap((_, q) =>
    shifts.map(([corner, shift]) => {
      const at = rule.points.slice(q * (dim + 1), (q + 1) * (dim + 1));
      at[corner] += shift;
      at[0] -= shift;
      const basis = new Float64Array(reference.width);
      reference.basis(at, 0, basis);
      return { at, basis };
    }),
  );
  const nodal = new Float64Array(reference.width);
  const errors = new Float64Array(probes.length);
  let total = 0;
  for (let first = 0; first < nodes.length; first += width) {
    const valueAt = (weights: Float64Array, at: number) => {
      let [x, y, z] = [0, 0, 0];
      for (let i = 0; i <= dim; i++) {
        x += weights[at + i] * points[3 * nodes[first + i]];
        y += weights[at + i] * points[3 * nodes[first + i] + 1];
        z += weights[at + i] * points[3 * nodes[first + i] + 2];
      }
      return f(x, y, z);
    };
    for (let node = 0; node < nodal.length; node++) nodal[node] = valueAt(reference.barycentric, node * (dim + 1));
    probes.forEach(({ at, basis }, k) => {
      errors[k] = valueAt(at, 0);
      for (let node = 0; node < nodal.length; node++) errors[k] -= basis[node] * nodal[node];
    });
    const duals = ofGradient ? dualBasis(mesh, first) : [];
    const measure = Math.abs(straightMeasure(points, dim, nodes, first));
    rule.weights.forEach((weight, q) => {
      const slope = (j: number) => (errors[2 * (q * dim + j)] - errors[2 * (q * dim + j) + 1]) / (2 * STEP);
      const along = (axis: number) => duals.reduce((sum, dual, j) => sum + dual[axis] * slope(j), 0);
      total += measure * weight * (ofGradient ? along(0) ** 2 + along(1) ** 2 + along(2) ** 2 : errors[q] ** 2);
    });
  }
  return Math.sqrt(total);
}

/** The gradients of the barycentric coordinates after the first. */
function dualBasis({ dim, nodes, points }: SimplexMesh, first: number): number[][] {
  const cross = (a: number[], b: number[]) =>
    [1, 2, 3].map((i) => a[i % 3] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i % 3]);
  const edge = (i: number) =>
    [0, 1, 2].map((axis) => points[3 * nodes[first + i] + axis] - points[3 * nodes[first] + axis]);
  const edges = [edge(1), edge(2), dim === 3 ? edge(3) : cross(edge(1), edge(2))];
  const volume = cross(edges[0], edges[1]).reduce((sum, value, i) => sum + value * edges[2][i], 0);
  return edges
    .slice(0, dim)
    .map((_, j) => cross(edges[(j + 1) % 3], edges[(j + 2) % 3]).map((value) => value / volume));
}
