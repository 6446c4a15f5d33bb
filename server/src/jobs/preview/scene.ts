import type { Box } from "../../mesh/mesh.js";
import type { Histogram } from "../report.js";

/**
 * A mesh as the preview needs it. It carries its own interpolation tables, so the preview draws any element and any
 * field without knowing a shape function. Elements are numbered through the batches in turn.
 */
export interface Scene {
  dimension: number;
  /** Whether it lies in a plane of constant z. */
  flat: boolean;
  points: Float64Array;
  box: Box;
  batches: Batch[];
  contents: { name: string; count: number }[];
  /** For each element: its tag, its index in `memberships`, and its line if the file is text. */
  tags: Float64Array;
  entities: Int32Array;
  lines?: Int32Array;
  nodeLines?: Int32Array;
  /** For each entity, its indices in `groups`, the smallest group first. */
  memberships: number[][];
  groups: SceneGroup[];
  fields: SceneField[];
  measures: Measures;
  /** Only a geometry has these. */
  labels: Label[];
  /** The paths of the scripts that a geometry includes. */
  included: string[];
  /** What is wrong with the file, or left out of the picture. */
  notes: string[];
}

/** All elements of one type. */
export interface Batch {
  name: string;
  dim: number;
  width: number;
  corners: number;
  first: number;
  count: number;
  nodes: Int32Array;
  /** The faces of a solid, or the surface element itself. */
  faces: Face[];
  /** Each edge as a polyline. A point has one, of one sample. */
  edges: Stencil[];
  /** For each face of each solid: the element beyond it, or -1. */
  across?: Int32Array;
  /** Pairs of an index in `across` and the surface element that lies on that face. */
  linings?: Int32Array;
}

/** Samples of a polynomial as weighted sums of an element's nodal values. */
export interface Stencil {
  samples: number;
  nodes: Int32Array;
  /** Sample by sample, a weight for each of `nodes`. */
  weights: Float64Array;
}

export interface Face extends Stencil {
  /** Three samples for each small triangle. */
  triangles: Int32Array;
  /** For each sample, four coordinates that vanish on the face's edges. A triangle's fourth is 1. */
  borders: Float32Array;
}

export interface SceneGroup {
  /** The same for this group in another mesh. */
  key: string;
  name: string;
  dim: number;
  elements: number;
  /** What `--keep` calls it, if it is a physical group and not just an entity. */
  physical?: string;
}

export interface SceneField {
  name: string;
  components: number;
  /** Whether values belong to the mesh's nodes. Otherwise each element has `width` values of its own. */
  nodal: boolean;
  /** For each batch that has values, a stencil for each face. */
  bases: ({ width: number; faces: Stencil[] } | undefined)[];
  /** One array for a nodal field, else one for each batch. */
  steps: { time: number; values: (Float32Array | undefined)[] }[];
}

/** A number for each element; NaN for those of a lower dimension. */
export interface Measures {
  qualityName: string;
  quality: Float32Array;
  anisotropy: Float32Array;
  errors?: Float32Array;
  /** The inverse of the metric, six numbers for each element, with lengths as shares of the box's diagonal. */
  ellipsoids?: Float32Array;
  distributions: Distribution[];
}

export interface Distribution extends Histogram {
  name: string;
  counted: "elements" | "edges";
  logarithmic: boolean;
  /** For each element, a bit for each bin that it, or one of its edges, falls in. */
  bins: Uint32Array;
}

export interface Label {
  text: string;
  dim: number;
  position: readonly number[];
}
