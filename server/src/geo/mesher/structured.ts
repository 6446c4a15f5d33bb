import { vector, type Vector } from "../../numeric/vector.js";
import { IntList } from "../../support/arrays.js";
import { startOf, type Entity } from "../model/entities.js";
import { ringsOf } from "../model/loops.js";
import { distance } from "../model/space.js";
import type { Nodes } from "./nodes.js";
import { refuse } from "./refusal.js";

/**
 * The triangles of a Transfinite or layered surface with four corners, by Coons's interpolation of its sides. They
 * turn as the surface does. Any other surface has none.
 */
export function structuredTriangles(surface: Entity, nodes: Nodes): Int32Array | undefined {
  const outline = sidesOf(surface, nodes);
  if (!outline) return undefined;
  const { diagonals, origin } = surface.structure!;
  const [bottom, right, top, left] = outline.sides.map((side, i) => (i < 2 ? side : side.toReversed()));
  if (bottom.length !== top.length || left.length !== right.length) {
    const counts = `${bottom.length} and ${top.length}, ${left.length} and ${right.length}`;
    refuse(origin, "transfinite", `opposite sides of ${surface.label} must have as many nodes, but have ${counts}`);
  }
  const [south, east, north, west] = [bottom, right, top, left].map((side) => side.map((node) => nodes.position(node)));
  const [across, up] = [lengthShares(south), lengthShares(east)];
  const [columns, rows] = [across.length - 1, up.length - 1];
  const position = vector();
  const interior = (i: number, j: number): number => {
    const [u, v] = [across[i], up[j]];
    const blend = (weight: number, side: Vector, first: Vector, last: Vector): void => {
      for (let axis = 0; axis < 3; axis++)
        position[axis] += weight * (side[axis] - first[axis] - u * (last[axis] - first[axis]));
    };
    for (let axis = 0; axis < 3; axis++) position[axis] = west[j][axis] + u * (east[j][axis] - west[j][axis]);
    blend(1 - v, south[i], south[0], south[columns]);
    blend(v, north[i], north[0], north[columns]);
    return nodes.add(position);
  };

  const triangles = new IntList(6 * columns * rows);
  const add = (a: number, b: number, c: number): void => {
    for (const node of outline.turned ? [a, c, b] : [a, b, c]) triangles.push(node);
  };
  let below = bottom;
  for (let j = 1; j <= rows; j++) {
    const above =
      j === rows ? top : bottom.map((_, i) => (i === 0 ? left[j] : i === columns ? right[j] : interior(i, j)));
    for (let i = 0; i < columns; i++) {
      const alternates = diagonals.startsWith("Alternate") && (i + j) % 2 === (diagonals.endsWith("Left") ? 1 : 0);
      const rises = diagonals === "Right" || alternates;
      add(below[i], below[i + 1], above[rises ? i + 1 : i]);
      add(below[rises ? i : i + 1], above[i + 1], above[i]);
    }
    below = above;
  }
  return triangles.toArray();
}

/** The nodes from each corner to the next, and whether the corners were given against the surface's direction. */
function sidesOf(surface: Entity, nodes: Nodes): { sides: number[][]; turned: boolean } | undefined {
  const [ring, hole] = ringsOf(surface);
  if (!surface.structure || hole || surface.embedded) return undefined;
  const { corners } = surface.structure;
  const starts = corners.length
    ? corners.map((tag) => ring.findIndex((curve) => startOf(curve).tag === tag))
    : ring.map((_, i) => i);
  if (new Set(starts).size !== 4 || starts.includes(-1)) return undefined;
  const ahead = (from: number, to: number): number => (to - from + ring.length) % ring.length;
  const run = (from: number, to: number): number[] =>
    Array.from({ length: ahead(from, to) }, (_, k) =>
      nodes.along(ring[(from + k) % ring.length]).slice(k ? 1 : 0),
    ).flat();
  const turned = ahead(starts[0], starts[1]) > ahead(starts[0], starts[3]);
  const sides = starts.map((from, i) =>
    turned ? run(starts[(i + 1) % 4], from).reverse() : run(from, starts[(i + 1) % 4]),
  );
  return { sides, turned };
}

function lengthShares(side: Vector[]): number[] {
  const lengths = [0];
  for (let i = 1; i < side.length; i++) lengths.push(lengths[i - 1] + distance(side[i - 1], side[i]));
  return lengths.map((length) => length / lengths[lengths.length - 1]);
}
