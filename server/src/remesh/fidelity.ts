import type { Shape } from "../mesh/complex.js";
import { between, cross, dot, load, normalize, vector, type Vector } from "../numeric/vector.js";
import type { Cavity } from "./cavity.js";
import { joins, NONE, type Fabric } from "./fabric.js";

const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

/** The least cosine between a side and the shape under it, by the side's dimension. */
const ALIGNED = [1, cosine(16), cosine(22)];
/** A split brings the mesh nearer the shape even where a thin triangle tilts for a while. */
const ALIGNED_AFTER_SPLIT = cosine(50);

/** The unit tangent of the edge, or normal of the triangle, on these vertices. `c` is NONE for an edge. */
export function sideDirection(points: Float64Array, a: number, b: number, c: number, out: Vector): number {
  between(points, a, b, out);
  if (c !== NONE) cross(out, between(points, a, c, scratch), out);
  return normalize(out);
}

const scratch = vector();

/** Keeps curves and surfaces near the shape and unfolded: a change is within the limits, or no worse than before. */
export class Fidelity {
  private gap = 0;
  private alignment = 1;
  private readonly corners = new Int32Array(3);
  private readonly direction = vector();
  private readonly onShape = vector();
  private readonly edge = vector();
  private readonly centre = vector();

  constructor(
    private readonly fabric: Fabric,
    private readonly shape: Shape,
    private readonly hausdorff: number,
  ) {}

  allows(cavity: Cavity, apex: number, refining = false): boolean {
    const highest = this.fabric.planar ? 1 : 2;
    for (let dim = cavity.rank; dim <= highest; dim++) {
      this.measure(cavity, dim, apex);
      const { gap, alignment } = this;
      const near = refining || gap <= this.hausdorff;
      const aligned = alignment >= (refining ? ALIGNED_AFTER_SPLIT : ALIGNED[dim]);
      if (near && aligned) continue;
      this.measure(cavity, dim, NONE);
      if (!(near || gap <= this.gap) || !(aligned || alignment >= this.alignment)) return false;
    }
    return true;
  }

  /** The worst of the cavity's simplices of one dimension: of the new ones, or without an apex of the old. */
  private measure(cavity: Cavity, dim: number, apex: number): void {
    const { fabric, corners } = this;
    const store = fabric.stores[dim];
    const { items, length } = cavity.simplices[dim];
    this.gap = 0;
    this.alignment = 1;
    for (let k = 0; k < length; k++) {
      const at = 4 * items[k];
      const patch = store.labels[items[k]];
      // Cells with a sign vouch for their flat sides.
      if (!fabric.curvedPatches[patch] && dim < fabric.dim) continue;
      if (apex !== NONE && (store.corners[at] === apex || joins(store.corners, at, apex))) continue;
      for (let out = apex === NONE ? 0 : cavity.coreSize - 1; out >= 0; out--) {
        for (let i = 0; i < 3; i++) {
          const vertex = store.corners[at + i];
          corners[i] = apex !== NONE && vertex === cavity.core[out] ? apex : vertex;
        }
        sideDirection(fabric.points, corners[0], corners[1], corners[2], this.direction);
        if (fabric.curvedPatches[patch]) this.compareWithShape(dim, patch);
        else this.compareWithOld(store.corners, at);
      }
    }
  }

  private compareWithOld(old: Int32Array, at: number): void {
    sideDirection(this.fabric.points, old[at], old[at + 1], old[at + 2], this.onShape);
    this.alignment = Math.min(this.alignment, dot(this.direction, this.onShape));
  }

  /** Vertices within the patch know its direction; a chord that leaves it at the angle t sags by a quarter of sin t, a triangle by up to a third. */
  private compareWithShape(dim: number, patch: number): void {
    const { corners, direction, onShape, edge } = this;
    const { points, ranks, directions } = this.fabric;
    let known = 0;
    for (let i = 0; i <= dim; i++) {
      if (ranks[corners[i]] !== dim) continue;
      known++;
      this.alignment = Math.min(this.alignment, dot(direction, load(directions, corners[i], onShape)));
      for (let j = 0; j <= dim; j++) {
        if (j === i) continue;
        const along = dot(between(points, corners[i], corners[j], edge), onShape);
        const off = dim === 2 ? Math.abs(along) : Math.sqrt(Math.max(0, dot(edge, edge) - along * along));
        this.gap = Math.max(this.gap, off / (dim === 2 ? 3 : 4));
      }
    }
    if (known < 2) this.compareCentre(dim, patch);
  }

  private compareCentre(dim: number, patch: number): void {
    const { corners, direction, onShape, centre, edge } = this;
    const { points, ranks, shapeHints } = this.fabric;
    let hint = NONE;
    centre.fill(0);
    for (let i = 0; i <= dim; i++) {
      if (ranks[corners[i]] === dim) hint = shapeHints[corners[i]];
      for (let axis = 0; axis < 3; axis++) centre[axis] += points[3 * corners[i] + axis] / (dim + 1);
    }
    edge.set(centre);
    onShape.set(direction);
    this.shape.project(patch, edge, onShape, hint);
    this.alignment = Math.min(this.alignment, dot(direction, onShape));
    this.gap = Math.max(this.gap, Math.hypot(edge[0] - centre[0], edge[1] - centre[1], edge[2] - centre[2]));
  }
}
