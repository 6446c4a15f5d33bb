import { IntList } from "../../support/arrays.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { vertexAt } from "./sides.js";
import { cornerOf } from "./sideTable.js";

/** The lines or triangles round each vertex, split wherever `neighbours` is cut. A smooth shape has one tangent or normal for each. */
export interface Fans {
  count: number;
  /** At `simplex * (dim + 1) + corner`: the fan that it lies in. */
  fanOf: Int32Array;
  /** Those same indices, fan by fan: fan f has `slots[starts[f] .. starts[f + 1] - 1]`. */
  slots: Int32Array;
  starts: Int32Array;
}

export function findFans({ dim, width, nodes }: SimplexMesh, neighbours: Int32Array): Fans {
  const corners = dim + 1;
  const fanOf = new Int32Array(neighbours.length).fill(-1);
  const slots = new Int32Array(neighbours.length);
  const starts = new IntList();
  let size = 0;
  for (let seed = 0; seed < fanOf.length; seed++) {
    if (fanOf[seed] >= 0) continue;
    const vertex = nodes[((seed / corners) | 0) * width + (seed % corners)];
    fanOf[seed] = starts.length;
    starts.push(size);
    slots[size++] = seed;
    for (let next = size - 1; next < size; next++) {
      const first = slots[next] - (slots[next] % corners);
      for (let facet = first; facet < first + corners; facet++) {
        const other = neighbours[facet];
        if (facet === slots[next] || other < 0) continue;
        const slot = other * corners + cornerOf(nodes, other * width, dim, vertex);
        if (fanOf[slot] >= 0) continue;
        fanOf[slot] = fanOf[seed];
        slots[size++] = slot;
      }
    }
  }
  starts.push(size);
  return { count: starts.length - 1, fanOf, slots, starts: starts.toArray() };
}

/** Rings beyond the first stop growing here, so that a vertex with a thousand neighbours costs them nothing. */
const MOST_GATHERED = 100;

/** Finds the fans round a fan, without crossing a cut. */
export class FanRings {
  readonly found = new IntList();
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(
    private readonly mesh: SimplexMesh,
    readonly fans: Fans,
  ) {
    this.stamps = new Int32Array(fans.count);
  }

  vertexOf(fan: number): number {
    return vertexAt(this.mesh, this.fans.slots[this.fans.starts[fan]]);
  }

  labelOf(fan: number): number {
    return this.mesh.labels[(this.fans.slots[this.fans.starts[fan]] / (this.mesh.dim + 1)) | 0];
  }

  /** Lists in `found` this many rings, the nearest first, and returns the size of the first. */
  gather(fan: number, rings: number): number {
    const { found } = this;
    found.length = 0;
    this.stamps[fan] = ++this.stamp;
    this.addAround(fan, Infinity);
    const near = found.length;
    for (let ring = 1, next = 0; ring < rings; ring++) {
      for (const end = found.length; next < end; next++) this.addAround(found.items[next], MOST_GATHERED);
    }
    return near;
  }

  private addAround(fan: number, most: number): void {
    const { found, stamps, stamp } = this;
    const { starts, slots, fanOf } = this.fans;
    const corners = this.mesh.dim + 1;
    for (let k = starts[fan]; k < starts[fan + 1] && found.length < most; k++) {
      const first = slots[k] - (slots[k] % corners);
      for (let slot = first; slot < first + corners; slot++) {
        if (stamps[fanOf[slot]] !== stamp) found.push(fanOf[slot]);
        stamps[fanOf[slot]] = stamp;
      }
    }
  }
}
