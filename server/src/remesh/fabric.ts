import type { Gluing } from "../mesh/complex.js";
import { TENSOR } from "../numeric/tensor.js";
import { IntList } from "../support/arrays.js";
import { shared } from "../support/crew.js";

export const NONE = -1;

/**
 * The simplices of one dimension. Each has four slots, whatever its dimension, and slot `4 * simplex + corner` is a link
 * in the list of the simplices at that corner's vertex.
 */
export interface Store {
  corners: Int32Array;
  next: Int32Array;
  /** Each vertex's first link. */
  first: Int32Array;
  /** Each simplex's patch. */
  labels: Int32Array;
}

/** What the remesher knows of each vertex. */
export interface Vertices {
  points: Float64Array;
  metric: Float64Array;
  /** The square root of the metric's determinant. */
  densities: Float64Array;
  /** The dimension of the patch that it lies within; 0 if it may neither move nor go. */
  ranks: Uint8Array;
  patches: Int32Array;
  /** On a curve its tangent, and on a surface its normal. */
  directions: Float64Array;
  /** The input's node that it still is, or NONE. */
  origins: Int32Array;
  /** Where it was last found in the background mesh, and on the shape. */
  hosts: Int32Array;
  shapeHints: Int32Array;
  /** The operators that have yet to look at it since its surroundings changed. */
  pending: Uint8Array;
  /** Blocks are small clusters of vertices; a run of them makes a part. */
  blocks: Int32Array;
  /** Who may change its surroundings: see `markZones`. */
  zones: Uint8Array;
  /** Whether its neighbours have changed in a seam since it got its zone. */
  strayed: Uint8Array;
}

/** The last seam: the zone of the vertices between the mesh's two halves, or on curved or periodic patches. */
export const SEAM = 0;

/** A mesh under change, as plain arrays that threads share. None of them grows during a pass. */
export interface Fabric extends Vertices {
  dim: number;
  planar: boolean;
  stores: Store[];
  /** The objective's verdict on each cell. */
  costs: Float64Array;
  frozenPatches: Uint8Array;
  curvedPatches: Uint8Array;
  gluings: Gluing[];
  parts: number;
  blocksInPart: number;
  /** The free slots of each zone: see `Pool`. */
  pools: Int32Array;
  /** The vertices of zone z are `members[zoneStarts[z] .. zoneStarts[z + 1] - 1]`. */
  members: Int32Array;
  zoneStarts: number[];
}

type Model = Pick<Fabric, "dim" | "planar" | "frozenPatches" | "curvedPatches" | "gluings">;

/** An empty fabric with room for so many vertices, and so many simplices of each dimension. */
export function createFabric(model: Model, vertices: number, rooms: number[]): Fabric {
  // One literal without a spread, so that all fabrics share a layout: the hot loops read these fields.
  return {
    dim: model.dim,
    planar: model.planar,
    frozenPatches: model.frozenPatches,
    curvedPatches: model.curvedPatches,
    gluings: model.gluings,
    points: shared(Float64Array, 3 * vertices),
    metric: shared(Float64Array, TENSOR * vertices),
    densities: shared(Float64Array, vertices),
    ranks: shared(Uint8Array, vertices),
    patches: shared(Int32Array, vertices),
    directions: shared(Float64Array, 3 * vertices),
    origins: shared(Int32Array, vertices),
    hosts: shared(Int32Array, vertices),
    shapeHints: shared(Int32Array, vertices),
    pending: shared(Uint8Array, vertices),
    blocks: shared(Int32Array, vertices),
    zones: shared(Uint8Array, vertices),
    strayed: shared(Uint8Array, vertices),
    stores: rooms.map((room) => createStore(room, vertices)),
    costs: shared(Float64Array, rooms[model.dim]),
    parts: 1,
    blocksInPart: 1,
    pools: new Int32Array(0),
    members: shared(Int32Array, vertices),
    zoneStarts: [],
  };
}

/** The arrays that follow a vertex when it is renumbered. */
export const VERTEX_ARRAYS: Exclude<keyof Vertices, "zones" | "strayed">[] = [
  "points",
  "metric",
  "densities",
  "ranks",
  "patches",
  "directions",
  "origins",
  "hosts",
  "shapeHints",
  "pending",
  "blocks",
];

function createStore(room: number, vertexRoom: number): Store {
  return {
    corners: shared(Int32Array, 4 * room),
    next: shared(Int32Array, 4 * room),
    first: shared(Int32Array, vertexRoom).fill(NONE),
    labels: shared(Int32Array, room),
  };
}

/** Puts the vertex at this corner of a simplex. */
export function attach({ corners, next, first }: Store, link: number, vertex: number): void {
  corners[link] = vertex;
  next[link] = first[vertex];
  first[vertex] = link;
}

export function detach({ corners, next, first }: Store, link: number): void {
  const vertex = corners[link];
  let before = first[vertex];
  if (before === link) first[vertex] = next[link];
  else {
    while (next[before] !== link) before = next[before];
    next[before] = next[link];
  }
}

/** 1 if the simplex that owns this link has the vertex at another corner, else 0. */
export function joins(corners: Int32Array, link: number, vertex: number): number {
  return +(corners[link ^ 1] === vertex) | +(corners[link ^ 2] === vertex) | +(corners[link ^ 3] === vertex);
}

/** A simplex that has the vertices `a`, `b` and `c`, which may repeat `b`; or NONE. */
export function findSimplex({ corners, next, first }: Store, a: number, b: number, c = b): number {
  for (let link = first[a]; link >= 0; link = next[link]) {
    if (joins(corners, link, b) && (c === b || joins(corners, link, c))) return link >> 2;
  }
  return NONE;
}

/** Visits each simplex once, in the order of their first corners. */
export function forEachSimplex({ first, next }: Store, visit: (simplex: number) => void): void {
  for (let vertex = 0; vertex < first.length; vertex++) {
    for (let link = first[vertex]; link >= 0; link = next[link]) if ((link & 3) === 0) visit(link >> 2);
  }
}

/** The simplices, in this order of their first corners. */
export function listSimplices({ next, first, labels }: Store, order: Int32Array): Int32Array {
  const list = new IntList(labels.length + 1);
  for (let k = 0; k < order.length; k++) {
    for (let link = first[order[k]]; link >= 0; link = next[link]) list.pushIf(link >> 2, +((link & 3) === 0));
  }
  return list.items.subarray(0, list.length);
}
