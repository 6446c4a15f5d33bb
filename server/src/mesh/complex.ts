import type { Affine } from "../numeric/affine.js";
import type { SimplexMesh } from "./simplexMesh.js";

/**
 * The part of a mesh that adapts, with every feature that must survive made explicit.
 *
 * `simplices[dim]` holds the cells. `simplices[d]` below it holds the sides that lie on a feature: boundaries,
 * interfaces, ridges, embedded curves and, for d = 0, corners. All share `points`, and each label is an index into
 * `patches`. These hold:
 * - Every feature simplex is a side of a cell, and is listed once.
 * - A patch is a manifold. Wherever a patch of dimension d ends, branches, folds sharply or meets another patch, the
 *   simplex of dimension d - 1 there is a feature; a point where patches touch, or where one pinches, is a corner.
 * - Tetrahedra have positive volume and planar triangles turn anticlockwise. The simplices of any other patch agree
 *   in orientation with their neighbours.
 * - Every side of a frozen simplex stays as it is, whatever patch it is in.
 */
export interface Complex {
  dim: number;
  /** Triangles in a plane of constant z. */
  planar: boolean;
  points: Float64Array;
  /** For each point, the node of the input mesh that it still is, or -1. */
  origins: Int32Array;
  simplices: SimplexMesh[];
  patches: Patch[];
  gluings?: Gluing[];
}

/** Periodic sides: the simplices of the patches `copies` are, and must stay, the images of those of `masters`. */
export interface Gluing {
  /** An index into the mesh's periodic links. */
  link: number;
  dim: number;
  map: Affine;
  masters: number[];
  copies: number[];
}

/** A smooth piece of the model: a corner, a curve, a surface or a volume. */
export interface Patch {
  dim: number;
  /** The entities whose elements it is written as, and whether they run against it. None for an unlabelled feature. */
  owners: { entity: number; reversed: boolean }[];
  /** Its simplices stay as they are. */
  frozen: boolean;
}

/** The smooth geometry that the patches approximate. It does not change while the mesh does. */
export interface Shape {
  /** Whether the patch is straight, plane or a volume, so that a mean of its points lies on it. */
  isFlat(patch: number): boolean;
  /**
   * Moves `point` to the nearest place on a curve or surface patch that is not flat. `direction` comes in as a rough
   * tangent or normal that follows the patch's orientation (or zero), which tells close sheets apart, and leaves as the
   * unit one there. `hint` is what a call for a place nearby returned, on any patch, or -1.
   */
  project(patch: number, point: Float64Array, direction: Float64Array, hint: number): number;
}

export const FLAT_SHAPE: Shape = { isFlat: () => true, project: (_patch, _point, _direction, hint) => hint };
