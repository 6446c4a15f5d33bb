import { solvePositive } from "../../numeric/cholesky.js";
import {
  addScaled,
  angleBetween,
  between,
  cross,
  dot,
  frameAround,
  load,
  normalize,
  vector,
} from "../../numeric/vector.js";
import { IntList } from "../../support/arrays.js";
import { FanRings, type Fans } from "../classify/fans.js";
import type { SideTable } from "../classify/sideTable.js";
import type { SimplexMesh } from "../simplexMesh.js";

/** A corner from which every facet leans away by this much is the tip of a cone. */
const TIP_TILT = Math.PI / 8;
const SETTLED = 1e-4;
/** x, y, xx, xy, yy and zz; then the cubic terms, if there are enough vertices to fix them. */
const QUADRIC_TERMS = 6;
const ALL_TERMS = 10;
const ENOUGH_FOR_CUBIC = 15;
/** Where the vertices do not fix the quadric, as on a cylinder with two rows of them, it is the least curved one. */
const DAMPING = [1e-10, 1e-10, 1e-6, 1e-6, 1e-6, 1e-5, 1e-3, 1e-3, 1e-3, 1e-3];

/**
 * A unit normal for each fan of a triangle surface, or zero at the tip of a cone. It is that of a quadric fitted to two
 * rings of vertices, which is exact on spheres and cylinders however stretched the triangles, and at a rim too.
 */
export function estimateNormals(surface: SimplexMesh, fans: Fans, corners: SideTable): Float64Array {
  const rings = new FanRings(surface, fans);
  const rough = roughNormals(surface, rings, corners);
  const normals = rough.slice();
  const fit = new QuadricFit(surface.points);
  const [first, normal, other] = [vector(), vector(), vector()];
  const vertices = new IntList();
  for (let fan = 0; fan < fans.count; fan++) {
    if (dot(load(rough, fan, first), first) === 0) continue;
    const near = rings.gather(fan, 2);
    let spread = 0;
    vertices.length = 0;
    for (let k = 0; k < rings.found.length; k++) {
      vertices.push(rings.vertexOf(rings.found.items[k]));
      if (k < near) spread = Math.max(spread, angleBetween(first, load(rough, rings.found.items[k], other)));
    }
    normal.set(first);
    let fitted = fit.improve(rings.vertexOf(fan), vertices, near, normal);
    // A cylinder has the fitted form only about its true normal.
    if (fitted && angleBetween(first, normal) * spread > SETTLED)
      fitted = fit.improve(rings.vertexOf(fan), vertices, near, normal);
    // Noise can turn a fit further than the surface itself turns.
    if (fitted && angleBetween(first, normal) <= Math.min(2 * spread, 2 * TIP_TILT)) normals.set(normal, 3 * fan);
  }
  return normals;
}

/** The facets' normals with the weights of Max (1999). */
function roughNormals({ points }: SimplexMesh, rings: FanRings, corners: SideTable): Float64Array {
  const { count, starts, slots } = rings.fans;
  const normals = new Float64Array(3 * count);
  const [a, b, facet, sum] = [vector(), vector(), vector(), vector()];
  const facetAt = (slot: number): Float64Array => {
    between(points, rings.vertexAt(slot, 0), rings.vertexAt(slot, 1), a);
    return cross(a, between(points, rings.vertexAt(slot, 0), rings.vertexAt(slot, 2), b), facet);
  };
  for (let fan = 0; fan < count; fan++) {
    sum.fill(0);
    for (let k = starts[fan]; k < starts[fan + 1]; k++) {
      if (dot(facetAt(slots[k]), facet) > 0) addScaled(sum, 1 / (dot(a, a) * dot(b, b)), facet);
    }
    normalize(sum);
    let tip = corners.find([rings.vertexOf(fan)]) >= 0;
    for (let k = starts[fan]; tip && k < starts[fan + 1]; k++) tip = angleBetween(sum, facetAt(slots[k])) >= TIP_TILT;
    if (!tip) normals.set(sum, 3 * fan);
  }
  return normals;
}

/** Fits the height z to those terms round a vertex, in a frame that makes its first ring round. */
class QuadricFit {
  private readonly u = vector();
  private readonly v = vector();
  private readonly offset = vector();
  private readonly row = new Float64Array(ALL_TERMS);
  private readonly matrix = new Float64Array(ALL_TERMS ** 2);
  private readonly solution = new Float64Array(ALL_TERMS);

  constructor(private readonly points: Float64Array) {}

  /** Turns `normal` to that of the fit. The first `near` of the vertices are the first ring. */
  improve(centre: number, vertices: IntList, near: number, normal: Float64Array): boolean {
    const { u, v, offset, row, matrix, solution } = this;
    if (!this.roundFrame(centre, vertices, near, normal)) return false;
    const terms = vertices.length >= ENOUGH_FOR_CUBIC ? ALL_TERMS : QUADRIC_TERMS;
    matrix.fill(0);
    solution.fill(0);
    for (let k = 0; k < vertices.length; k++) {
      between(this.points, centre, vertices.items[k], offset);
      const x = (row[0] = dot(offset, u));
      const y = (row[1] = dot(offset, v));
      const z = dot(offset, normal);
      row[2] = x * x;
      row[3] = x * y;
      row[4] = y * y;
      row[5] = z * z;
      row[6] = x * row[2];
      row[7] = y * row[2];
      row[8] = x * row[4];
      row[9] = y * row[4];
      const weight = 1 / (0.5 + x * x + y * y) ** 3;
      for (let i = 0; i < terms; i++) {
        solution[i] += weight * row[i] * z;
        for (let j = 0; j <= i; j++) matrix[i * terms + j] += weight * row[i] * row[j];
      }
    }
    for (let i = 0; i < terms; i++) matrix[i * terms + i] = matrix[i * terms + i] * (1 + DAMPING[i]) || 1;
    if (!solvePositive(matrix, terms, solution)) return false;
    return normalize(addScaled(addScaled(normal, -solution[0], u), -solution[1], v)) > 0;
  }

  /** Makes `u` and `v` the gradients of coordinates in which the first ring has unit covariance. */
  private roundFrame(centre: number, vertices: IntList, near: number, normal: Float64Array): boolean {
    const { u, v, offset } = this;
    frameAround(normal, u, v);
    let [xx, xy, yy] = [0, 0, 0];
    for (let k = 0; k < near; k++) {
      between(this.points, centre, vertices.items[k], offset);
      xx += dot(offset, u) ** 2 / near;
      xy += (dot(offset, u) * dot(offset, v)) / near;
      yy += dot(offset, v) ** 2 / near;
    }
    const across = yy - (xy * xy) / xx;
    if (!(across > 1e-14 * yy)) return false;
    for (let axis = 0; axis < 3; axis++) {
      v[axis] = (v[axis] - (xy / xx) * u[axis]) / Math.sqrt(across);
      u[axis] /= Math.sqrt(xx);
    }
    return true;
  }
}
