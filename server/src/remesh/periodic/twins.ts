import { matchNodes } from "../../mesh/periodic/match.js";
import { invertMap, type Affine } from "../../numeric/affine.js";
import { forEachSimplex, type Fabric } from "../fabric.js";

/** One way across a gluing: from these patches, by this map. */
export interface Crossing {
  dim: number;
  patches: Set<number>;
  map: Affine;
}

/** For each vertex on a periodic side, the vertex that each crossing takes it to. */
export type Twins = Map<number, Map<Crossing, number>>;

export function findTwins({ gluings, stores, points }: Fabric): Twins {
  const twins: Twins = new Map();
  for (const { dim, map, masters, copies } of gluings) {
    const forth = { dim, patches: new Set(masters), map };
    const back = { dim, patches: new Set(copies), map: invertMap(map) };
    const [from, to] = [new Set<number>(), new Set<number>()];
    const { corners, labels } = stores[dim];
    forEachSimplex(stores[dim], (side) => {
      const found = forth.patches.has(labels[side]) ? from : back.patches.has(labels[side]) ? to : undefined;
      for (let i = 0; found && i <= dim; i++) found.add(corners[4 * side + i]);
    });
    const match = matchNodes(points, map, Int32Array.from(from), Int32Array.from(to));
    match.masters.forEach((master, k) => {
      addTwin(twins, master, forth, match.copies[k]);
      addTwin(twins, match.copies[k], back, master);
    });
  }
  return twins;
}

export function addTwin(twins: Twins, vertex: number, crossing: Crossing, twin: number): void {
  twins.set(vertex, (twins.get(vertex) ?? new Map<Crossing, number>()).set(crossing, twin));
}
