import {
  addScaled,
  angleBetween,
  between,
  cross,
  norm,
  normalize,
  reject,
  scale,
  vector,
  type Vector,
} from "../../numeric/vector.js";
import { referenceSimplex } from "../reference.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { cornerFacing } from "./sides.js";

/** An angle below which nothing counts as turned, however exact the coordinates. */
const LEAST_TURN = 1e-9;

/** How a curve or a surface turns from simplex to simplex. Indexed like `neighbours`. */
export interface Turns {
  /** The angle between the true tangents on the two sides of each facet. */
  angles: Float64Array;
  /** The distance of each corner from the facet that is opposite it. */
  heights: Float64Array;
  /** For each simplex, 1 if its high-order nodes leave its line or plane. */
  bent: Uint8Array;
}

export function measureTurns(mesh: SimplexMesh, neighbours: Int32Array): Turns {
  const corners = mesh.dim + 1;
  const angles = new Float64Array(neighbours.length);
  const heights = new Float64Array(neighbours.length);
  const bent = bentSimplices(mesh);
  const [mine, theirs] = [vector(), vector()];
  const tangents = new SideTangents(mesh);
  for (let slot = 0; slot < neighbours.length; slot++) {
    const simplex = (slot / corners) | 0;
    const other = neighbours[slot];
    heights[slot] = tangents.inward(simplex, slot % corners, false, mine);
    if (other < simplex) continue;
    const facing = cornerFacing(mesh, other, simplex);
    if (bent[simplex]) tangents.inward(simplex, slot % corners, true, mine);
    const known = tangents.inward(other, facing, bent[other] === 1, theirs) > 0 && heights[slot] > 0;
    angles[slot] = angles[other * corners + facing] = known ? angleBetween(mine, scale(theirs, -1)) : Math.PI;
  }
  return { angles, heights, bent };
}

/** How far a point near this node may lie from a line or a plane of this size and still be on it. */
export function flatTolerance(points: Float64Array, node: number, size: number): number {
  const reach = Math.abs(points[3 * node]) + Math.abs(points[3 * node + 1]) + Math.abs(points[3 * node + 2]);
  return LEAST_TURN * size + 8 * Number.EPSILON * reach;
}

export function bentSimplices({ dim, count, width, nodes, points }: SimplexMesh): Uint8Array {
  const bent = new Uint8Array(count);
  const [first, second, offset] = [vector(), vector(), vector()];
  for (let simplex = 0; width > dim + 1 && simplex < count; simplex++) {
    const at = simplex * width;
    const tolerance = flatTolerance(points, nodes[at], normalize(between(points, nodes[at], nodes[at + 1], first)));
    if (dim === 2) normalize(reject(between(points, nodes[at], nodes[at + 2], second), first));
    for (let i = dim + 1; i < width && !bent[simplex]; i++) {
      if (norm(reject(reject(between(points, nodes[at], nodes[at + i], offset), first), second)) > tolerance)
        bent[simplex] = 1;
    }
  }
  return bent;
}

/** Tangents of lines and triangles at their corners and in the middle of their facets. */
export class SideTangents {
  /** The gradients of the basis at each corner, then in the middle of the facet opposite each corner. */
  private readonly gradients: Float64Array[];
  private readonly along = vector();
  private readonly offset = vector();

  constructor(private readonly mesh: SimplexMesh) {
    const { dim, order, width } = mesh;
    this.gradients = Array.from({ length: 2 * (dim + 1) }, (_, place) => {
      const atCorner = place <= dim;
      const point = new Float64Array(dim + 1).fill(atCorner ? 0 : 1 / dim);
      point[place % (dim + 1)] = atCorner ? 1 : 0;
      const gradients = new Float64Array(width * dim);
      referenceSimplex(dim, order).gradients(point, 0, gradients);
      return gradients;
    });
  }

  /** The unit tangent that leaves a facet at a right angle, into the simplex. Returns its length before scaling. */
  inward(simplex: number, opposite: number, curved: boolean, out: Vector): number {
    const { dim } = this.mesh;
    const place = curved ? dim + 1 + opposite : -1;
    const base = (opposite + 1) % (dim + 1);
    this.derivative(simplex, place, base, opposite, out);
    if (dim === 2) {
      normalize(this.derivative(simplex, place, base, (opposite + 2) % 3, this.along));
      reject(out, this.along);
    }
    return normalize(out);
  }

  /** The unit normal of a triangle at a corner. Returns the triangle's angle there. */
  normalAt(triangle: number, corner: number, out: Vector): number {
    this.derivative(triangle, corner, corner, (corner + 1) % 3, out);
    const angle = angleBetween(out, this.derivative(triangle, corner, corner, (corner + 2) % 3, this.along));
    normalize(cross(out, this.along, out));
    return angle;
  }

  /** Along the edge between two corners: at one of the places of `gradients`, or of the straight simplex for -1. */
  private derivative(simplex: number, place: number, from: number, to: number, out: Vector): Vector {
    const { dim, width, nodes, points } = this.mesh;
    const at = simplex * width;
    if (place < 0 || width === dim + 1) return between(points, nodes[at + from], nodes[at + to], out);
    const gradients = this.gradients[place];
    out.fill(0);
    for (let i = 1; i < width; i++) {
      const weight = (to ? gradients[i * dim + to - 1] : 0) - (from ? gradients[i * dim + from - 1] : 0);
      addScaled(out, weight, between(points, nodes[at], nodes[at + i], this.offset));
    }
    return out;
  }
}
