import { referenceSimplex, type ReferenceSimplex } from "./reference.js";
import type { SimplexMesh } from "./simplexMesh.js";

/** A node this far from its straight place, as a share of the simplex's size, is there but for rounding. */
const STRAIGHT = 1e-12;

/** The map from barycentric weights to space, on the straight or curved simplices of one mesh. */
export class SimplexMap {
  /** The last place asked for, as seen from its simplex's first corner. */
  readonly offset = new Float64Array(3);
  /** There, the derivative along the edge from corner 0 to each other corner: three numbers for each. */
  readonly tangents = new Float64Array(9);
  private readonly reference: ReferenceSimplex;
  private readonly basis: Float64Array;
  private readonly slopes: Float64Array;

  constructor(readonly mesh: SimplexMesh) {
    this.reference = referenceSimplex(mesh.dim, mesh.order);
    this.basis = new Float64Array(mesh.width);
    this.slopes = new Float64Array(mesh.width * mesh.dim);
  }

  /** The point with the weights `weights[at ..]`. */
  place(simplex: number, weights: ArrayLike<number>, at: number, out: Float64Array): Float64Array {
    const { nodes, points, width } = this.mesh;
    this.reference.basis(weights, at, this.basis);
    this.combine(simplex, this.basis, 0, 1, this.offset, 0);
    for (let axis = 0; axis < 3; axis++) out[axis] = points[3 * nodes[simplex * width] + axis] + this.offset[axis];
    return out;
  }

  /** Sets `tangents`, and returns them. */
  differentiate(simplex: number, weights: ArrayLike<number>, at: number): Float64Array {
    const { dim } = this.mesh;
    this.reference.gradients(weights, at, this.slopes);
    for (let j = 0; j < dim; j++) this.combine(simplex, this.slopes, j, dim, this.tangents, 3 * j);
    return this.tangents;
  }

  private combine(
    simplex: number,
    factors: Float64Array,
    first: number,
    stride: number,
    out: Float64Array,
    to: number,
  ): void {
    const { nodes, points, width } = this.mesh;
    const origin = 3 * nodes[simplex * width];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let i = 1; i < width; i++) {
      const point = 3 * nodes[simplex * width + i];
      const factor = factors[first + i * stride];
      x += factor * (points[point] - points[origin]);
      y += factor * (points[point + 1] - points[origin + 1]);
      z += factor * (points[point + 2] - points[origin + 2]);
    }
    out[to] = x;
    out[to + 1] = y;
    out[to + 2] = z;
  }
}

/** Whether a node lies off the place that it has in the straight simplex on the same corners. */
export function isCurved({ dim, order, width, nodes, points }: SimplexMesh, simplex: number): boolean {
  if (width === dim + 1) return false;
  const { barycentric } = referenceSimplex(dim, order);
  const at = simplex * width;
  const origin = 3 * nodes[at];
  let size = 0;
  let bulge = 0;
  for (let axis = 0; axis < 3; axis++) {
    const start = points[origin + axis];
    for (let node = 1; node < width; node++) {
      let gap = points[3 * nodes[at + node] + axis] - start;
      size = Math.max(size, Math.abs(gap));
      for (let i = 1; i <= dim; i++)
        gap -= barycentric[node * (dim + 1) + i] * (points[3 * nodes[at + i] + axis] - start);
      bulge = Math.max(bulge, Math.abs(gap) - 8 * Number.EPSILON * Math.abs(start));
    }
  }
  return bulge > STRAIGHT * size;
}

/** 1 for each curved simplex. */
export function curvedSimplices(mesh: SimplexMesh): Uint8Array {
  const curved = new Uint8Array(mesh.count);
  for (let simplex = 0; mesh.order > 1 && simplex < mesh.count; simplex++)
    curved[simplex] = Number(isCurved(mesh, simplex));
  return curved;
}
