import { TENSOR } from "../numeric/tensor.js";
import { IntList } from "../support/arrays.js";
import { NONE, type Fabric, type Store } from "./fabric.js";
import { Pool, VERTEX_POOL } from "./pool.js";

/** The bits of `Vertices.pending`. */
export const TO_COLLAPSE = 1;
export const TO_SPLIT = 2;
export const TO_SWAP = 4;
export const TO_MOVE = 8;
/** No sweep clears this one. */
export const DISTURBED = 16;
export const TO_DO_ALL = 31;

/**
 * The share of a fabric that one thread changes in one pass. Every neighbour of its vertices lies in the parts that it
 * spans, so a change to the cells round one touches nothing that another zone of its tier reads.
 */
export class Zone {
  readonly cells: Store;
  /** Block by block, and then the new ones. Those that have gone stay listed. */
  readonly vertices: IntList;
  /** Those that it began with. */
  readonly listed: Int32Array;
  /** By dimension. */
  readonly pools: Pool[];
  /** A vertex outside the mesh, for trying a new place. */
  spare = NONE;
  /** Whether a change was refused for lack of room. */
  starved = false;
  private readonly vertexPool: Pool;
  /** Room that splits leave to the swaps, without which their long edges would breed more. */
  private readonly reserves: number[];

  /** `marks` has a slot for each vertex; one thread may use it for zone after zone. */
  constructor(
    readonly fabric: Fabric,
    readonly id: number,
    readonly marks: Marks,
  ) {
    this.cells = fabric.stores[fabric.dim];
    this.pools = fabric.stores.map((_, dim) => new Pool(fabric, id, dim));
    this.reserves = this.pools.map(({ room }) => room >> 3);
    this.vertexPool = new Pool(fabric, id, VERTEX_POOL);
    this.listed = fabric.members.subarray(fabric.zoneStarts[id], fabric.zoneStarts[id + 1]);
    this.vertices = new IntList(this.listed.length + 64);
    this.vertices.items.set(this.listed);
    this.vertices.length = this.listed.length;
    this.spare = this.vertexPool.take();
  }

  close(): void {
    this.vertexPool.give(this.spare);
  }

  /** Whether the vertex still is, and is waiting for this operator, which then counts as done. */
  takeTurn(vertex: number, operator: number): boolean {
    const { pending } = this.fabric;
    if ((pending[vertex] & operator) === 0) return false;
    pending[vertex] &= ~operator;
    return this.cells.first[vertex] !== NONE;
  }

  /** Whether the edge from `a`, of this zone, is for `a` to look at rather than for `b`. */
  leads(a: number, b: number): boolean {
    return a < b || this.fabric.zones[b] < this.id;
  }

  /** Lists the vertices that an edge joins to this one. */
  neighbours(vertex: number, out: IntList, { corners, next, first }: Store = this.cells): IntList {
    out.length = 0;
    if (this.fabric.planar && this.fabric.ranks[vertex] === 2) {
      // Triangles that close round a vertex and all turn one way name each neighbour once as their next corner.
      for (let link = first[vertex]; link >= 0; link = next[link])
        out.push(corners[(link & 2) === 0 ? link + 1 : link - 2]);
      return out;
    }
    const { stamps } = this.marks;
    const stamp = this.marks.renew();
    for (let link = first[vertex]; link >= 0; link = next[link]) {
      for (let turn = 1; turn < 4; turn++) {
        const other = corners[link ^ turn];
        if (other === NONE) continue;
        out.pushIf(other, +(stamps[other] !== stamp));
        stamps[other] = stamp;
      }
    }
    return out;
  }

  /** The vertex's link to its dearest cell; NONE if it has gone. */
  dearestLink(vertex: number): number {
    const { next, first } = this.cells;
    const { costs } = this.fabric;
    let dearest = first[vertex];
    for (let link = dearest; link >= 0; link = next[link]) if (costs[link >> 2] > costs[dearest >> 2]) dearest = link;
    return dearest;
  }

  /** Whether there is room for so many simplices of this dimension, and vertices. */
  hasRoom(dim: number, simplices: number, vertices = 1): boolean {
    const reserve = vertices > 0 ? this.reserves[dim] : 0;
    if (this.pools[dim].room >= simplices + reserve && this.vertexPool.room >= vertices) return true;
    this.starved = true;
    return false;
  }

  /** The spare has become a vertex, beside `near`. */
  adoptSpare(near: number): void {
    const { fabric, spare } = this;
    fabric.origins[spare] = NONE;
    fabric.blocks[spare] = fabric.blocks[near];
    fabric.zones[spare] = this.id;
    this.vertices.push(spare);
    this.spare = this.vertexPool.take();
  }

  moveToSpare(vertex: number): void {
    const { points, metric, densities, directions, origins, hosts, shapeHints, curvedPatches, patches } = this.fabric;
    const { spare } = this;
    for (let i = 0; i < 3; i++) points[3 * vertex + i] = points[3 * spare + i];
    for (let i = 0; i < TENSOR; i++) metric[TENSOR * vertex + i] = metric[TENSOR * spare + i];
    densities[vertex] = densities[spare];
    hosts[vertex] = hosts[spare];
    origins[vertex] = NONE;
    if (!curvedPatches[patches[vertex]]) return;
    for (let i = 0; i < 3; i++) directions[3 * vertex + i] = directions[3 * spare + i];
    shapeHints[vertex] = shapeHints[spare];
  }

  dropVertex(vertex: number): void {
    this.vertexPool.give(vertex);
  }
}

/** A set of vertices that is emptied in no time. */
export class Marks {
  readonly stamps: Int32Array;
  /** A small count for each vertex, which whoever uses it clears first. */
  readonly tallies: Uint8Array;
  private stamp = 0;

  constructor(vertices: number) {
    this.stamps = new Int32Array(vertices);
    this.tallies = new Uint8Array(vertices);
  }

  /** The stamp of the members of a new, empty set. */
  renew(): number {
    return ++this.stamp;
  }
}
