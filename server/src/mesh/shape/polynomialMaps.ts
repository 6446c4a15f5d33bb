import { inverse, Matrix } from "ml-matrix";
import { cross, normalize, vector, type Vector } from "../../numeric/vector.js";
import { referenceSimplex } from "../reference.js";
import type { SimplexMesh } from "../simplexMesh.js";

/**
 * The maps of curved lines or triangles, as polynomials in the weights u and v of the second and third corners. They
 * give offsets from the first corner, so that a constant coordinate stays exact and a far origin costs no digits.
 */
export class PolynomialMaps {
  /** The results of `evaluate`. */
  readonly offset = vector();
  readonly alongU = vector();
  readonly alongV = vector();

  /** A vector for each monomial of each simplex, in the order in which Horner's rule meets them. */
  private readonly coefficients: Float64Array;

  constructor(private readonly mesh: SimplexMesh) {
    const { dim, order, count, width, nodes, points } = mesh;
    const toMonomials = lagrangeToMonomials(dim, order);
    const coefficients = (this.coefficients = new Float64Array(3 * width * count));
    for (let at = 0; at < count * width; at += width) {
      for (let node = 1; node < width; node++) {
        for (let axis = 0; axis < 3; axis++) {
          const offset = points[3 * nodes[at + node] + axis] - points[3 * nodes[at] + axis];
          for (let term = 0; term < width - 1; term++)
            coefficients[3 * (at + term) + axis] += toMonomials[term * width + node] * offset;
        }
      }
    }
  }

  evaluate(simplex: number, u: number, v: number): void {
    const { coefficients, offset, alongU, alongV } = this;
    const { dim, order, width } = this.mesh;
    for (let axis = 0; axis < 3; axis++) {
      let at = 3 * width * simplex + axis;
      let value = 0;
      let slopeU = 0;
      let slopeV = 0;
      for (let powerV = dim === 2 ? order : 0; powerV >= 0; powerV--) {
        let row = 0;
        let rowSlope = 0;
        for (let powerU = order - powerV; powerU >= 0; powerU--, at += 3) {
          rowSlope = rowSlope * u + row;
          row = row * u + coefficients[at];
        }
        slopeV = slopeV * v + value;
        slopeU = slopeU * v + rowSlope;
        value = value * v + row;
      }
      offset[axis] = value;
      alongU[axis] = slopeU;
      alongV[axis] = slopeV;
    }
  }

  /** The unit tangent of a line or normal of a triangle, at the place last evaluated. */
  direction(out: Vector): Vector {
    if (this.mesh.dim === 2) cross(this.alongU, this.alongV, out);
    else for (let axis = 0; axis < 3; axis++) out[axis] = this.alongU[axis];
    normalize(out);
    return out;
  }
}

/** The inverse of the Vandermonde matrix, by rows. The constant term comes last. */
function lagrangeToMonomials(dim: number, order: number): Float64Array {
  const { width, barycentric } = referenceSimplex(dim, order);
  const rows = Array.from({ length: width }, (_, node) => {
    const [, u, v = 0] = barycentric.subarray(node * (dim + 1), (node + 1) * (dim + 1));
    const row: number[] = [];
    for (let powerV = dim === 2 ? order : 0; powerV >= 0; powerV--)
      for (let powerU = order - powerV; powerU >= 0; powerU--) row.push(u ** powerU * v ** powerV);
    return row;
  });
  return Float64Array.from(inverse(new Matrix(rows)).to1DArray());
}
