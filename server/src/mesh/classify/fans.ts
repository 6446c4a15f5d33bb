import { IntList } from "../../support/arrays.js";
import type { SimplexMesh } from "../simplexMesh.js";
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
