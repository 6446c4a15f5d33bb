import { straightMeasure, type SimplexMesh } from "../simplexMesh.js";
import { NO_NEIGHBOUR } from "../topology.js";
import type { Claims } from "./claims.js";
import { cornerFacing, facetCorners, reversedNodes, runAgainst } from "./sides.js";

/** How the entities' elements run, once the simplices have been made to agree. */
export interface Orientation {
  /** Whether most of the entity's elements near this simplex run against it. */
  reversed(simplex: number, entity: number): boolean;
  /** The elements that disagree with the rest of their entity. */
  outvoted: number;
}

/** The volume of a tetrahedron, or the area of a triangle seen from above, on its corners and with its sign. */
export function signedMeasure({ dim, width, nodes, points }: SimplexMesh, simplex: number): number {
  const at = simplex * width;
  if (dim === 3) return straightMeasure(points, dim, nodes, at);
  const a = 3 * nodes[at];
  const b = 3 * nodes[at + 1];
  const c = 3 * nodes[at + 2];
  return (
    ((points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
      (points[b + 1] - points[a + 1]) * (points[c] - points[a])) /
    2
  );
}

/**
 * Turns simplices over until each agrees with its neighbours, and cuts `neighbours` where none can, as on a Möbius
 * strip. Solid simplices, which fill their space, end up positive on the whole; so a folded one stays negative.
 */
export function orient(mesh: SimplexMesh, neighbours: Int32Array, claims: Claims, solid: boolean): Orientation {
  const { turned, pieces } = floodOrientation(mesh, neighbours, solid);
  turnOver(mesh, neighbours, turned);
  // Only the sign of a measure can compare pieces that do not touch.
  const keyOf = (simplex: number, entity: number): number => entity * mesh.count + (solid ? 0 : pieces[simplex]);
  const ballots = new Map<number, Int32Array>();
  let [lastKey, votes] = [-1, new Int32Array(2) as Int32Array];
  for (let k = 0; k < claims.simplices.length; k++) {
    const simplex = claims.simplices.items[k];
    const key = keyOf(simplex, claims.entities.items[k]);
    if (key !== lastKey) ballots.set(key, (votes = ballots.get(key) ?? new Int32Array(2)));
    lastKey = key;
    votes[claims.against.items[k] ^ turned[simplex]]++;
  }
  let outvoted = 0;
  for (const [along, against] of ballots.values()) outvoted += Math.min(along, against);
  const reversed = (simplex: number, entity: number): boolean => {
    const [along, against] = ballots.get(keyOf(simplex, entity)) ?? [0, 0];
    return against > along;
  };
  return { reversed, outvoted };
}

function floodOrientation(
  mesh: SimplexMesh,
  neighbours: Int32Array,
  solid: boolean,
): { turned: Uint8Array; pieces: Int32Array } {
  const { dim, count } = mesh;
  const turned = new Uint8Array(count);
  const pieces = new Int32Array(count).fill(-1);
  const queue = new Int32Array(count);
  const [mine, theirs] = [new Int32Array(3), new Int32Array(3)];
  for (let seed = 0; seed < count; seed++) {
    if (pieces[seed] >= 0) continue;
    pieces[seed] = queue[0] = seed;
    let size = 1;
    let measure = 0;
    for (let next = 0; next < size; next++) {
      const simplex = queue[next];
      if (solid) measure += turned[simplex] ? -signedMeasure(mesh, simplex) : signedMeasure(mesh, simplex);
      for (let i = 0; i <= dim; i++) {
        const other = neighbours[simplex * (dim + 1) + i];
        if (other < 0 || (solid && pieces[other] >= 0)) continue;
        const j = cornerFacing(mesh, other, simplex);
        const odd = runAgainst(
          facetCorners(mesh, simplex, i, mine),
          0,
          facetCorners(mesh, other, j, theirs),
          0,
          dim - 1,
        );
        const wanted = (turned[simplex] + i + j + (odd ? 0 : 1)) & 1;
        if (pieces[other] < 0) {
          pieces[other] = seed;
          turned[other] = wanted;
          queue[size++] = other;
        } else if (turned[other] !== wanted) {
          neighbours[simplex * (dim + 1) + i] = neighbours[other * (dim + 1) + j] = NO_NEIGHBOUR;
        }
      }
    }
    if (measure < 0) for (let k = 0; k < size; k++) turned[queue[k]] ^= 1;
  }
  return { turned, pieces };
}

function turnOver({ dim, order, count, width, nodes }: SimplexMesh, neighbours: Int32Array, turned: Uint8Array): void {
  const picks = reversedNodes(dim, order);
  const old = new Int32Array(width);
  for (let simplex = 0; simplex < count; simplex++) {
    if (!turned[simplex]) continue;
    for (let i = 0; i < width; i++) old[i] = nodes[simplex * width + i];
    for (let i = 0; i < width; i++) nodes[simplex * width + i] = old[picks[i]];
    const first = neighbours[simplex * (dim + 1)];
    neighbours[simplex * (dim + 1)] = neighbours[simplex * (dim + 1) + 1];
    neighbours[simplex * (dim + 1) + 1] = first;
  }
}
