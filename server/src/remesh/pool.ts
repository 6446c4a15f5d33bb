import { NONE, type Fabric } from "./fabric.js";
import { zoneCount } from "./zoning.js";

/** A pool's kind is the dimension of its simplices, or this. */
export const VERTEX_POOL = 4;
const FREED = 0;
const FRESH = 1;
const ROOM = 2;
/** Far enough apart for two threads not to share a cache line. */
const ZONE_STRIDE = 32;

export const poolsLength = (zones: number): number => zones * ZONE_STRIDE;
const offset = (zone: number, kind: number): number => zone * ZONE_STRIDE + 3 * kind;

/** The slots that one zone may fill: those that it has freed, chained through an array of theirs, then a fresh run. */
export class Pool {
  private readonly state: Int32Array;
  private readonly chain: Int32Array;

  constructor(fabric: Fabric, zone: number, kind: number) {
    this.state = fabric.pools.subarray(offset(zone, kind));
    this.chain = kind === VERTEX_POOL ? fabric.hosts : fabric.stores[kind].labels;
  }

  get room(): number {
    return this.state[ROOM];
  }

  take(): number {
    const { state } = this;
    const slot = state[FREED];
    state[ROOM]--;
    if (slot === NONE) return state[FRESH]++;
    state[FREED] = this.chain[slot];
    return slot;
  }

  give(slot: number): void {
    const { state } = this;
    this.chain[slot] = state[FREED];
    state[FREED] = slot;
    state[ROOM]++;
  }
}

export function capacity(fabric: Fabric, kind: number): number {
  return kind === VERTEX_POOL ? fabric.ranks.length : fabric.stores[kind].labels.length;
}

/** Deals out the slots from `used` on among the zones, by their shares. */
export function dealSlots(fabric: Fabric, kind: number, used: number, shares: number[]): void {
  const free = capacity(fabric, kind) - used;
  let start = used;
  shares.forEach((share, zone) => {
    const room = zone + 1 < shares.length ? Math.floor(share * free) : used + free - start;
    fabric.pools.set([NONE, start, room], offset(zone, kind));
    start += room;
  });
}

/** How many vertices or simplices of this kind there are. */
export function inUse(fabric: Fabric, kind: number): number {
  let count = capacity(fabric, kind);
  for (let zone = 0; zone < zoneCount(fabric.parts); zone++) count -= fabric.pools[offset(zone, kind) + ROOM];
  return count;
}
