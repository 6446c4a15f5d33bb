import { IntList } from "../support/arrays.js";
import type { SimplexMesh } from "./simplexMesh.js";

/** A list for each point: those of point p are `items[starts[p] .. starts[p + 1] - 1]`. */
export interface Incidence {
  starts: Int32Array;
  items: Int32Array;
}

/** The simplices that have each point as a corner, in rising order. */
export function simplicesAtPoints({ dim, count, width, nodes, points }: SimplexMesh): Incidence {
  const starts = new Int32Array(points.length / 3 + 2);
  for (let s = 0; s < count; s++) for (let i = 0; i <= dim; i++) starts[nodes[s * width + i] + 2]++;
  for (let p = 2; p < starts.length; p++) starts[p] += starts[p - 1];
  const items = new Int32Array(count * (dim + 1));
  for (let s = 0; s < count; s++) for (let i = 0; i <= dim; i++) items[starts[nodes[s * width + i] + 1]++] = s;
  return { starts: starts.subarray(0, -1), items };
}

/** The corners that an edge joins to each point. */
export function pointNeighbours(mesh: SimplexMesh, around = simplicesAtPoints(mesh)): Incidence {
  const { dim, width, nodes } = mesh;
  const pointCount = around.starts.length - 1;
  const starts = new Int32Array(pointCount + 1);
  const items = new IntList(around.items.length + pointCount);
  const seenFrom = new Int32Array(pointCount).fill(-1);
  for (let p = 0; p < pointCount; p++) {
    seenFrom[p] = p;
    for (let k = around.starts[p]; k < around.starts[p + 1]; k++) {
      for (let i = 0; i <= dim; i++) {
        const other = nodes[around.items[k] * width + i];
        items.pushIf(other, +(seenFrom[other] !== p));
        seenFrom[other] = p;
      }
    }
    starts[p + 1] = items.length;
  }
  return { starts, items: items.items.subarray(0, items.length) };
}

export const NO_NEIGHBOUR = -1;
export const MANY_NEIGHBOURS = -2;

/** At `simplex * (dim + 1) + corner`: the simplex across the facet that is opposite that corner. */
export function facetNeighbours(mesh: SimplexMesh, around = simplicesAtPoints(mesh)): Int32Array {
  const { dim, width, nodes } = mesh;
  const corners = dim + 1;
  const neighbours = new Int32Array(mesh.count * corners).fill(NO_NEIGHBOUR);
  if (dim === 0) return neighbours;
  // Each facet is met at its lowest corner, and chained there under its highest.
  const chainOf = new Int32Array(around.starts.length).fill(-1);
  const chains = new IntList();
  for (let low = 0; low + 1 < around.starts.length; low++) {
    chains.length = 0;
    for (let k = around.starts[low]; k < around.starts[low + 1]; k++) {
      const simplex = around.items[k];
      for (let opposite = 0; opposite < corners; opposite++) {
        let least = Infinity;
        let high = -1;
        let parity = 0;
        for (let i = 0; i < corners; i++) {
          if (i === opposite) continue;
          const node = nodes[simplex * width + i];
          if (node < least) least = node;
          if (node > high) high = node;
          parity ^= node;
        }
        if (least !== low) continue;
        const facet = simplex * corners + opposite;
        for (let link = chainOf[high]; link >= 0; link = chains.items[link + 3]) {
          if (chains.items[link + 1] === parity) join(neighbours, corners, facet, chains.items[link]);
        }
        chains.push(facet);
        chains.push(parity);
        chains.push(high);
        chains.push(chainOf[high]);
        chainOf[high] = chains.length - 4;
      }
    }
    for (let link = 0; link < chains.length; link += 4) chainOf[chains.items[link + 2]] = -1;
  }
  return neighbours;
}

function join(neighbours: Int32Array, corners: number, a: number, b: number): void {
  neighbours[a] = neighbours[a] === NO_NEIGHBOUR ? (b / corners) | 0 : MANY_NEIGHBOURS;
  neighbours[b] = neighbours[b] === NO_NEIGHBOUR ? (a / corners) | 0 : MANY_NEIGHBOURS;
}

/** How many distinct vertices, edges, faces and cells there are; those above dimension `highest` may be left out. */
export function countSides(
  mesh: SimplexMesh,
  highest = mesh.dim,
  around = simplicesAtPoints(mesh),
  neighbours = pointNeighbours(mesh, around),
): number[] {
  let vertices = 0;
  for (let p = 0; p + 1 < around.starts.length; p++) if (around.starts[p + 1] > around.starts[p]) vertices++;
  const counts = [vertices, neighbours.items.length / 2];
  if (highest < 2) return counts;
  if (mesh.dim === 3) counts.push(facetNeighbours(mesh, around).reduce((sum, other) => sum + (other < 0 ? 1 : 0.5), 0));
  if (mesh.dim > 1) counts.push(mesh.count);
  return counts;
}

/** The nodes of the continuous Lagrange space of this degree, from `countSides`. */
export function countDofs(sides: readonly number[], degree: number): number {
  let inside = 1;
  return sides.reduce((sum, count, dim) => {
    if (dim > 0) inside *= (degree - dim) / dim;
    return sum + Math.round(inside) * count;
  }, 0);
}
