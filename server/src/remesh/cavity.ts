import { IntList, withRoom } from "../support/arrays.js";
import { attach, detach, joins, NONE, type Fabric, type Store } from "./fabric.js";
import type { Objective } from "./objective.js";
import { TO_DO_ALL, type Zone } from "./zone.js";

/**
 * The one way in which the mesh changes. The cavity is every simplex round a vertex, an edge or a face: its core. Filling
 * it from an apex drops the simplices that have the apex, and copies each other one once for each vertex of the core,
 * with the apex in that vertex's place. So a core of one vertex moves or collapses, and a core of two or three is split
 * by a new apex or swapped by an old one. Features are refilled like cells, so that their labels survive.
 */
export class Cavity {
  readonly core = new Int32Array(3);
  coreSize = 0;
  /** By dimension. */
  readonly simplices = [new IntList(), new IntList(), new IntList(), new IntList()];
  readonly cells: IntList;
  /** The least dimension of a simplex that has the core. */
  rank = 0;
  oldSum = 0;
  oldWorst = 0;
  newSum = 0;
  newWorst = 0;
  newCount = 0;
  private newCosts = new Float64Array(256);
  private readonly fabric: Fabric;

  constructor(
    private readonly zone: Zone,
    private readonly objective: Objective,
  ) {
    this.fabric = zone.fabric;
    this.cells = this.simplices[zone.fabric.dim];
  }

  /** Gathers the simplices that have `a`, and `b` and `c` where given. False if there is none, or one is frozen. */
  open(a: number, b = NONE, c = NONE): boolean {
    const { dim, stores, ranks, costs } = this.fabric;
    const { core, cells } = this;
    core[0] = a;
    core[1] = b;
    core[2] = c;
    this.coreSize = b === NONE ? 1 : c === NONE ? 2 : 3;
    this.rank = dim;
    const lowest = b === NONE ? ranks[a] : Math.max(ranks[a], ranks[b], this.coreSize - 1);
    for (let d = dim; d > 0; d--) {
      const list = this.simplices[d];
      list.length = 0;
      if (d < lowest) continue;
      gather(stores[d], a, b, c, list);
      if (list.length) this.rank = d;
      if (ranks[a] === 0 && this.anyFrozen(d)) return false;
    }
    let sum = 0;
    let worst = 0;
    for (let k = 0; k < cells.length; k++) {
      const cost = costs[cells.items[k]];
      sum += cost;
      if (cost > worst) worst = cost;
    }
    this.oldSum = sum;
    this.oldWorst = worst;
    if (this.newCosts.length < 3 * cells.length) this.newCosts = withRoom(this.newCosts, 3 * cells.length);
    return cells.length > 0;
  }

  /** The patch within which the core lies. */
  patch(): number {
    return this.fabric.stores[this.rank].labels[this.simplices[this.rank].items[0]];
  }

  /** Prices the new cells, and gives up as soon as one of them, or their sum, is above its limit. */
  fill(apex: number, worstLimit: number, sumLimit: number): boolean {
    const { objective, core, coreSize, newCosts } = this;
    const { corners } = this.zone.cells;
    const { items, length } = this.cells;
    let count = 0;
    let sum = 0;
    let worst = 0;
    for (let k = 0; k < length; k++) {
      const at = 4 * items[k];
      const a = corners[at];
      const b = corners[at + 1];
      const c = corners[at + 2];
      const d = corners[at + 3];
      // Masks in place of branches, which the processor could not guess.
      if (+(a === apex) | +(b === apex) | +(c === apex) | +(d === apex)) continue;
      for (let i = coreSize - 1; i >= 0; i--) {
        const out = core[i];
        const shift = apex - out;
        const cost = objective.cost(
          a + (shift & -(a === out)),
          b + (shift & -(b === out)),
          c + (shift & -(c === out)),
          d + (shift & -(d === out)),
        );
        sum += cost;
        if (!(cost <= worstLimit && sum <= sumLimit)) return false;
        if (cost > worst) worst = cost;
        newCosts[count++] = cost;
      }
    }
    this.newSum = sum;
    this.newWorst = worst;
    this.newCount = count;
    return true;
  }

  /** Makes the last `fill` real, if there is room for it. */
  commit(apex: number): boolean {
    const { fabric, zone, simplices, coreSize } = this;
    for (let d = this.rank; d <= fabric.dim; d++) {
      if (coreSize > 1 && !zone.hasRoom(d, (coreSize - 1) * simplices[d].length, Number(apex === zone.spare)))
        return false;
    }
    this.disturb(apex);
    for (let d = this.rank; d <= fabric.dim; d++) this.rewire(d, apex);
    return true;
  }

  /** Makes a `fill` from the spare real by moving the core's one vertex there. */
  commitMove(): void {
    const { costs } = this.fabric;
    const { items, length } = this.cells;
    for (let k = 0; k < length; k++) costs[items[k]] = this.newCosts[k];
    this.zone.moveToSpare(this.core[0]);
    this.objective.placed(this.core[0], this.zone.spare);
  }

  /** Has these operators look at the cavity's vertices again. */
  wake(operators: number): void {
    const { dim, pending } = this.fabric;
    const { corners } = this.zone.cells;
    const { items, length } = this.cells;
    for (let k = 0; k < length; k++) {
      for (let at = 4 * items[k], end = at + dim; at <= end; at++) pending[corners[at]] |= operators;
    }
  }

  /** Wakes the cavity's vertices. In a seam they may be about to meet those of another part, so it takes them in. */
  private disturb(apex: number): void {
    const { dim, parts, pending, zones, strayed } = this.fabric;
    const { cells, id } = this.zone;
    const { items, length } = this.cells;
    const inSeam = +(id < parts - 1);
    for (let k = 0; k < length; k++) {
      for (let at = 4 * items[k], end = at + dim; at <= end; at++) {
        const vertex = cells.corners[at];
        pending[vertex] |= TO_DO_ALL;
        zones[vertex] = Math.min(zones[vertex], id);
        strayed[vertex] |= inSeam;
      }
    }
    pending[apex] = TO_DO_ALL;
    strayed[apex] |= inSeam;
  }

  private rewire(dim: number, apex: number): void {
    const { fabric, core, newCosts } = this;
    const store = fabric.stores[dim];
    const { corners, labels } = store;
    const pool = this.zone.pools[dim];
    const { items, length } = this.simplices[dim];
    const priced = dim === fabric.dim;
    let made = 0;
    for (let k = 0; k < length; k++) {
      const simplex = items[k];
      const at = 4 * simplex;
      if (corners[at] === apex || joins(corners, at, apex)) {
        for (let i = 0; i <= dim; i++) detach(store, at + i);
        pool.give(simplex);
        continue;
      }
      for (let out = this.coreSize - 1; out > 0; out--) {
        const copy = pool.take();
        labels[copy] = labels[simplex];
        for (let i = 0; i <= dim; i++)
          attach(store, 4 * copy + i, corners[at + i] === core[out] ? apex : corners[at + i]);
        for (let i = dim + 1; i < 4; i++) corners[4 * copy + i] = NONE;
        if (priced) fabric.costs[copy] = newCosts[made++];
      }
      let link = at;
      while (corners[link] !== core[0]) link++;
      detach(store, link);
      attach(store, link, apex);
      if (priced) fabric.costs[simplex] = newCosts[made++];
    }
  }

  private anyFrozen(dim: number): boolean {
    const { frozenPatches, stores } = this.fabric;
    const { items, length } = this.simplices[dim];
    for (let k = 0; k < length; k++) if (frozenPatches[stores[dim].labels[items[k]]]) return true;
    return false;
  }
}

function gather({ corners, next, first }: Store, a: number, b: number, c: number, out: IntList): void {
  for (let link = first[a]; link >= 0; link = next[link]) {
    out.pushIf(link >> 2, b === NONE ? 1 : joins(corners, link, b) & (c === NONE ? 1 : joins(corners, link, c)));
  }
}
