import type { ElementShape } from "../mesh/elementTypes.js";
import type { Entity, Mesh } from "../mesh/mesh.js";

const MOST_LISTED = 5;
const IRREGULAR: Record<string, string> = { tetrahedron: "tetrahedra", hexahedron: "hexahedra" };

export const ENTITY_NAMES = ["point", "curve", "surface", "volume"];
export const MEASURE_NAMES = ["count", "length", "area", "volume"];

export function plural(noun: ElementShape | string): string {
  return IRREGULAR[noun] ?? `${noun}s`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural(noun)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function figure(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e7)
    ? rounded.toExponential()
    : String(rounded);
}

/** "node 3", "nodes 3 and 4", "nodes 3, 4, 5, 6, 7 and 12 more". */
export function listed(noun: string, items: ArrayLike<number>, name: (item: number) => number | string): string {
  const names = Array.from({ length: Math.min(items.length, MOST_LISTED) }, (_, i) => name(items[i]));
  if (items.length === 1) return `${noun} ${names[0]}`;
  const last =
    items.length > MOST_LISTED ? `${(items.length - MOST_LISTED).toLocaleString("en-US")} more` : names.pop();
  return `${plural(noun)} ${names.join(", ")} and ${last}`;
}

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
