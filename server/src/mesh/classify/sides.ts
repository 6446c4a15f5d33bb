import { referenceSimplex } from "../reference.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { NO_NEIGHBOUR, type Incidence } from "../topology.js";
import { cornerOf, hasCorners, type SideTable } from "./sideTable.js";

/** The first simplex that has the side on the corners `side[at ..]`, or -1. */
export function hostOf(mesh: SimplexMesh, around: Incidence, side: ArrayLike<number>, at: number, dim: number): number {
  for (let k = around.starts[side[at]]; k < around.starts[side[at] + 1]; k++) {
    if (hasCorners(mesh.nodes, around.items[k] * mesh.width, mesh.dim, side, at, dim)) return around.items[k];
  }
  return -1;
}

/** The corners of the facet that is opposite a corner, in the simplex's own order. */
export function facetCorners(
  { dim, width, nodes }: SimplexMesh,
  simplex: number,
  opposite: number,
  out: Int32Array,
): Int32Array {
  for (let i = 0, k = 0; i <= dim; i++) if (i !== opposite) out[k++] = nodes[simplex * width + i];
  return out;
}

/** The vertex of the slot `simplex * (dim + 1) + corner`, or the one that is `step` corners further round. */
export function vertexAt({ dim, width, nodes }: SimplexMesh, slot: number, step = 0): number {
  return nodes[((slot / (dim + 1)) | 0) * width + ((slot + step) % (dim + 1))];
}

/** Which corner of `simplex` is opposite the facet that it shares with `other`. */
export function cornerFacing({ dim, width, nodes }: SimplexMesh, simplex: number, other: number): number {
  let corner = 0;
  while (corner < dim && cornerOf(nodes, other * width, dim, nodes[simplex * width + corner]) >= 0) corner++;
  return corner;
}

/** Sides of the cells as simplices of their own, with the cells' order and nodes. */
export function sideMesh(sides: SideTable, cells: SimplexMesh, around: Incidence): SimplexMesh {
  const { dim, count } = sides;
  const { order, points } = cells;
  const { width } = referenceSimplex(dim, order);
  const labels = new Int32Array(count);
  if (width === dim + 1) return { dim, order, count, width, nodes: sides.corners.toArray(), labels, points };
  const nodes = new Int32Array(count * width);
  const local = new Array<number>(dim + 1);
  const nodesByCorners: Int32Array[] = [];
  for (let side = 0; side < count; side++) {
    const at = hostOf(cells, around, sides.corners.items, side * (dim + 1), dim) * cells.width;
    let key = 0;
    for (let i = 0; i <= dim; i++) {
      local[i] = cornerOf(cells.nodes, at, cells.dim, sides.corners.items[side * (dim + 1) + i]);
      key = 4 * key + local[i];
    }
    const picks = (nodesByCorners[key] ??= referenceSimplex(cells.dim, order).sideNodes(local));
    for (let i = 0; i < width; i++) nodes[side * width + i] = cells.nodes[at + picks[i]];
  }
  return { dim, order, count, width, nodes, labels, points };
}

/** The order of a simplex's nodes once its first two corners have changed places. */
export function reversedNodes(dim: number, order: number): Int32Array {
  return referenceSimplex(dim, order).sideNodes(dim ? [1, 0, 2, 3].slice(0, dim + 1) : [0]);
}

/** Whether two lists of the same corners give opposite orientations. */
export function runAgainst(a: ArrayLike<number>, atA: number, b: ArrayLike<number>, atB: number, dim: number): boolean {
  let odd = false;
  for (let i = 0; i < dim; i++) {
    for (let j = i + 1; j <= dim; j++) if (a[atA + i] > a[atA + j] !== b[atB + i] > b[atB + j]) odd = !odd;
  }
  return odd;
}

/** Numbers the pieces that hang together across `neighbours`, in the order of their first simplices. */
export function connectedPieces(dim: number, neighbours: Int32Array): { pieces: Int32Array; seeds: number[] } {
  const corners = dim + 1;
  const pieces = new Int32Array(neighbours.length / corners).fill(-1);
  const stack = new Int32Array(pieces.length);
  const seeds: number[] = [];
  for (let seed = 0; seed < pieces.length; seed++) {
    if (pieces[seed] >= 0) continue;
    pieces[seed] = seeds.push(seed) - 1;
    stack[0] = seed;
    for (let size = 1; size > 0;) {
      const simplex = stack[--size];
      for (let i = 0; i < corners; i++) {
        const other = neighbours[simplex * corners + i];
        if (other < 0 || pieces[other] >= 0) continue;
        pieces[other] = pieces[seed];
        stack[size++] = other;
      }
    }
  }
  return { pieces, seeds };
}

/** Cuts `neighbours` at each facet that is one of these sides. */
export function cutAtSides(mesh: SimplexMesh, neighbours: Int32Array, sides: SideTable): void {
  const { dim, count, width, nodes } = mesh;
  const touched = new Uint8Array(mesh.points.length / 3);
  for (let k = 0; k < sides.corners.length; k++) touched[sides.corners.items[k]] = 1;
  const corners = new Int32Array(dim);
  for (let simplex = 0; simplex < count; simplex++) {
    let touching = 0;
    for (let i = 0; i <= dim; i++) touching += touched[nodes[simplex * width + i]];
    for (let i = 0; touching >= dim && i <= dim; i++) {
      if (sides.find(facetCorners(mesh, simplex, i, corners)) >= 0) neighbours[simplex * (dim + 1) + i] = NO_NEIGHBOUR;
    }
  }
}
