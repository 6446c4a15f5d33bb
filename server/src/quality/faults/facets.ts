import { SHAPES, type ElementType } from "../../mesh/elementTypes.js";
import type { ElementBlock } from "../../mesh/mesh.js";
import type { ElementIndex } from "../elementIndex.js";

export const FREE = -1;
export const CROWDED = -2;
const ABSENT = -3;
const SIGN_BIT = 1 << 31;

function facetsOfType({ shape, dim }: ElementType): readonly (readonly number[])[] {
  return dim === 3 ? SHAPES[shape].faces : SHAPES[shape].edges;
}

/** The edges of surface cells or the faces of volume cells, of any mix of shapes. Facet `cell * stride + side`. */
export class Facets {
  readonly stride: number;
  /** For each facet, the one other facet on the same corners; else FREE, CROWDED or less. */
  readonly across: Int32Array;
  /** The facets on each set of corners that more than two cells share. */
  readonly crowds: number[][] = [];
  /** Which way round a facet runs. Those of two cells that are oriented alike differ. */
  private readonly turns: Uint8Array;

  constructor(
    private readonly index: ElementIndex,
    private readonly discarded: Uint8Array,
  ) {
    const cellTypes = index.mesh.blocks.map(({ type }) => type).filter(({ dim }) => dim === index.dim);
    this.stride = cellTypes.reduce((most, type) => Math.max(most, facetsOfType(type).length), 0);
    this.across = new Int32Array(index.count * this.stride).fill(ABSENT);
    this.turns = new Uint8Array(this.across.length);
    this.match(...this.sortByLowestCorner());
  }

  cellOf(facet: number): number {
    return (facet / this.stride) | 0;
  }

  cornersOf(facet: number): Int32Array {
    const nodes = this.index.nodesOf(this.cellOf(facet));
    const corners = facetsOfType(this.index.typeOf(this.cellOf(facet)))[facet % this.stride];
    const own = new Int32Array(corners.length);
    for (let i = 0; i < own.length; i++) own[i] = nodes[corners[i]];
    return own;
  }

  /** Whether the cells on the two sides of a facet give it opposite turns, as cells that are oriented alike do. */
  agrees(facet: number): boolean {
    return this.turns[facet] !== this.turns[this.across[facet]];
  }

  free(): number[] {
    const free: number[] = [];
    for (let facet = 0; facet < this.across.length; facet++) if (this.across[facet] === FREE) free.push(facet);
    return free;
  }

  /** A facet is known by its lowest corner and that corner's two neighbours. */
  private sortByLowestCorner(): [starts: Int32Array, entries: Int32Array] {
    const starts = new Int32Array(this.index.mesh.nodeTags.length + 2);
    this.forEachCell(({ nodes }, at, sides) => {
      for (let side = 0; side < sides.length; side++)
        starts[nodes[at + sides[side][lowestOf(nodes, at, sides[side])]] + 2]++;
    });
    for (let p = 2; p < starts.length; p++) starts[p] += starts[p - 1];
    const entries = new Int32Array(3 * starts[starts.length - 1]);
    this.forEachCell(({ nodes }, at, sides, cell) => {
      for (let side = 0; side < sides.length; side++) {
        const corners = sides[side];
        const lowest = lowestOf(nodes, at, corners);
        const next = nodes[at + corners[lowest + 1 === corners.length ? 0 : lowest + 1]];
        const previous = nodes[at + corners[(lowest || corners.length) - 1]];
        const facet = cell * this.stride + side;
        const to = 3 * starts[nodes[at + corners[lowest]] + 1]++;
        this.across[facet] = FREE;
        this.turns[facet] = corners.length === 2 ? lowest : next < previous ? 0 : 1;
        entries[to] = facet;
        entries[to + 1] = next < previous ? previous : next;
        // A quadrilateral has a fourth corner to tell it by, and a sign that no triangle has.
        const lower = next < previous ? next : previous;
        entries[to + 2] =
          corners.length === 4 ? (Math.imul(lower, 0x9e3779b1) ^ nodes[at + corners[lowest ^ 2]]) | SIGN_BIT : lower;
      }
    });
    return [starts, entries];
  }

  private match(starts: Int32Array, entries: Int32Array): void {
    const lastWith = new Int32Array(starts.length).fill(-1);
    const before = new Int32Array(entries.length / 3);
    const crowdOf = new Map<number, number[]>();
    for (let low = 0; low + 2 < starts.length; low++) {
      for (let entry = starts[low]; entry < starts[low + 1]; entry++) {
        const high = entries[3 * entry + 1];
        let other = lastWith[high];
        while (other >= starts[low] && entries[3 * other + 2] !== entries[3 * entry + 2]) other = before[other];
        if (other >= starts[low]) this.join(entries[3 * other], entries[3 * entry], crowdOf);
        else {
          before[entry] = lastWith[high];
          lastWith[high] = entry;
        }
      }
    }
  }

  private join(first: number, facet: number, crowdOf: Map<number, number[]>): void {
    const { across } = this;
    if (across[first] === FREE) {
      across[first] = facet;
      across[facet] = first;
      return;
    }
    let crowd = crowdOf.get(first);
    if (!crowd) {
      crowdOf.set(first, (crowd = [first, across[first]]));
      this.crowds.push(crowd);
      across[crowd[0]] = across[crowd[1]] = CROWDED;
    }
    crowd.push(facet);
    across[facet] = CROWDED;
  }

  private forEachCell(
    visit: (block: ElementBlock, at: number, sides: readonly (readonly number[])[], cell: number) => void,
  ): void {
    const { index, discarded } = this;
    index.mesh.blocks.forEach((block, b) => {
      if (block.type.dim !== index.dim) return;
      const sides = facetsOfType(block.type);
      for (let cell = index.starts[b], at = 0; at < block.nodes.length; cell++, at += block.type.width)
        if (!discarded[cell]) visit(block, at, sides, cell);
    });
  }
}

function lowestOf(nodes: Int32Array, at: number, corners: readonly number[]): number {
  let lowest = 0;
  for (let i = 1; i < corners.length; i++) if (nodes[at + corners[i]] < nodes[at + corners[lowest]]) lowest = i;
  return lowest;
}
