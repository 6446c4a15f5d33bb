import { IntList } from "../../support/arrays.js";
import { mixed } from "../../support/hash.js";
import type { SimplexMesh } from "../simplexMesh.js";

/** A set of points, edges or triangles, each known by its corners in any order and numbered as it is added. */
export class SideTable {
  /** `dim + 1` for each side, in the order first given. */
  readonly corners = new IntList();
  count = 0;
  private slots = new Int32Array(64).fill(-1);

  constructor(readonly dim: number) {}

  /** The number of the side on the corners `nodes[at ..]`, or -1. */
  find(nodes: ArrayLike<number>, at = 0): number {
    return this.slots[this.slotOf(nodes, at)];
  }

  /** The side's number, whether it is new or not. */
  add(nodes: ArrayLike<number>, at = 0): number {
    const slot = this.slotOf(nodes, at);
    if (this.slots[slot] >= 0) return this.slots[slot];
    for (let i = 0; i <= this.dim; i++) this.corners.push(nodes[at + i]);
    this.slots[slot] = this.count++;
    if (2 * this.count > this.slots.length) this.grow();
    return this.count - 1;
  }

  private slotOf(nodes: ArrayLike<number>, at: number): number {
    const { dim, slots } = this;
    let hash = 0;
    for (let i = 0; i <= dim; i++) hash = (hash + mixed(-1, nodes[at + i])) | 0;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] >= 0 && !hasCorners(this.corners.items, slots[slot] * (dim + 1), dim, nodes, at, dim)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    this.slots = new Int32Array(4 * this.slots.length).fill(-1);
    for (let side = 0; side < this.count; side++) {
      this.slots[this.slotOf(this.corners.items, side * (this.dim + 1))] = side;
    }
  }
}

/** Side s of the table is simplex s of the mesh. */
export function tableOf({ dim, count, width, nodes }: SimplexMesh): SideTable {
  const table = new SideTable(dim);
  for (let simplex = 0; simplex < count; simplex++) table.add(nodes, simplex * width);
  return table;
}

/** Which corner of the simplex at `nodes[at ..]` the node is, or -1. */
export function cornerOf(nodes: ArrayLike<number>, at: number, dim: number, node: number): number {
  for (let i = 0; i <= dim; i++) if (nodes[at + i] === node) return i;
  return -1;
}

/** Whether the first simplex has every corner of the second. */
export function hasCorners(
  nodes: ArrayLike<number>,
  at: number,
  dim: number,
  side: ArrayLike<number>,
  sideAt: number,
  sideDim: number,
): boolean {
  for (let i = 0; i <= sideDim; i++) if (cornerOf(nodes, at, dim, side[sideAt + i]) < 0) return false;
  return true;
}
