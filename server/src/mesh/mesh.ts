import type { Field } from "../field/field.js";
import type { ElementType } from "./elementTypes.js";

/**
 * All that a mesh file says, as plain data that can be posted to a worker. Nodes are named by their index here; tags
 * are what the file calls them. Elements are numbered through the blocks in turn.
 */
export interface Mesh {
  /** x, y and z of each node. */
  points: Float64Array;
  nodeTags: Float64Array;
  /** Medit's reference of each node, where the file has any but 0. It is -1 for a node that we have made. */
  nodeReferences?: Int32Array;
  blocks: ElementBlock[];
  entities: Entity[];
  groupNames: GroupName[];
  periodic: PeriodicLink[];
  fields: Field[];
}

/** Elements of one type on one entity. An element that the file repeats for each of its groups is here once. */
export interface ElementBlock {
  type: ElementType;
  /** An index into `entities`. */
  entity: number;
  /** `type.width` node indices for each element. */
  nodes: Int32Array;
  tags: Float64Array;
}

/**
 * A point, curve, surface or volume of the model. In MSH 2, elements with one elementary tag may lie in different
 * groups or partitions: each combination is then an entity, so `dim` and `tag` need not be unique.
 */
export interface Entity {
  dim: number;
  tag: number;
  /** The tags of its physical groups. */
  groups: number[];
  /** The signed tags of the entities that bound it, where the file says. */
  bounds: number[];
  /** The least and then the greatest x, y and z, where the file says. */
  box?: number[];
  /** Its groups as an MSH 4 file lists them, where that has a 0, a minus, or groups of another dimension. */
  listedGroups?: number[];
  /** Medit's Corners and Ridges. */
  sharp?: boolean;
  /** Medit's RequiredVertices, RequiredEdges and their kin: its elements are to stay as they are. */
  required?: boolean;
  partition?: { parentDim: number; parentTag: number; partitions: number[] };
}

export interface GroupName {
  dim: number;
  tag: number;
  name: string;
}

export interface PeriodicLink {
  dim: number;
  tag: number;
  masterTag: number;
  /** The 4 by 4 map from the master to the copy, by rows, where the file gives it. */
  affine?: number[];
  /** Node indices: a copy, then its master. */
  pairs: Int32Array;
}

export function emptyMesh(): Mesh {
  const none = new Float64Array(0);
  return { points: none, nodeTags: none, blocks: [], entities: [], groupNames: [], periodic: [], fields: [] };
}

/** The highest dimension of an element; -1 if there is none. */
export function meshDimension(mesh: Mesh): number {
  return mesh.blocks.reduce((dim, block) => (block.tags.length ? Math.max(dim, block.type.dim) : dim), -1);
}

/** The number of each block's first element, and then the total. */
export function blockStarts(mesh: Mesh): Int32Array {
  const starts = new Int32Array(mesh.blocks.length + 1);
  mesh.blocks.forEach((block, i) => (starts[i + 1] = starts[i] + block.tags.length));
  return starts;
}

/** 1, 2, 3 and so on from `first`: the tags of what we make. */
export function consecutiveTags(count: number, first = 1): Float64Array {
  const tags = new Float64Array(count);
  for (let i = 0; i < count; i++) tags[i] = first + i;
  return tags;
}

export interface Box {
  low: [number, number, number];
  high: [number, number, number];
  diagonal: number;
}

/** The box round these nodes, or round all. */
export function boundingBox(points: Float64Array, nodes?: Int32Array): Box {
  const low: Box["low"] = [Infinity, Infinity, Infinity];
  const high: Box["high"] = [-Infinity, -Infinity, -Infinity];
  const count = nodes ? nodes.length : points.length / 3;
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < count; i++) {
      const value = points[3 * (nodes ? nodes[i] : i) + axis];
      if (value < least) least = value;
      if (value > most) most = value;
    }
    low[axis] = least;
    high[axis] = most;
  }
  return { low, high, diagonal: count ? Math.hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]) : 0 };
}
