import type { Entity, Mesh } from "../mesh/mesh.js";

export const ENTITY_NAMES = ["point", "curve", "surface", "volume"];
export const MEASURE_NAMES = ["count", "length", "area", "volume"];

/** The mean of these nodes, with enough digits to find it in a mesh far from the origin. */
export function placeOf(points: Float64Array, nodes: ArrayLike<number>, extent: number): string {
  const mean = [0, 1, 2].map(
    (axis) => Array.from(nodes).reduce((sum, node) => sum + points[3 * node + axis], 0) / nodes.length,
  );
  const decimals = Math.min(100, Math.max(0, 4 - Math.floor(Math.log10(extent || 1))));
  return `(${mean.map((value) => Number(value.toFixed(decimals))).join(", ")})`;
}

/** `"wall" (3)`, or `3` for a group without a name. */
export function groupLabel({ groupNames }: Mesh, dim: number, tag: number): string {
  const name = groupNames.find((group) => group.dim === dim && group.tag === tag)?.name;
  return name ? `"${name}" (${tag})` : String(tag);
}

export function entityLabel({ dim, tag }: Entity): string {
  return `${ENTITY_NAMES[dim]} ${tag}`;
}
