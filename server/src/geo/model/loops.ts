import { endOf, reversed, startOf, type Entity, type Use } from "./entities.js";

export interface Chain {
  curves: Use[];
  /** Where the curves fail to go on: after this one, none starts at its end. */
  brokenAfter?: Use;
}

/** Puts curves end to end, each time taking the first that fits. There may be several closed rings. */
export function chain(curves: readonly Use[], mayReverse: boolean): Chain {
  const leaving = new Map<Entity, Use[]>();
  for (const curve of curves) {
    for (const use of mayReverse ? [curve, reversed(curve)] : [curve]) {
      const others = leaving.get(startOf(use));
      if (others) others.push(use);
      else leaving.set(startOf(use), [use]);
    }
  }
  const taken = new Set<Use | Entity>();
  const key = (use: Use): Use | Entity => (mayReverse ? use.entity : use);
  const ordered: Use[] = [];
  for (const first of curves) {
    if (taken.has(key(first))) continue;
    for (let last = first; ;) {
      taken.add(key(last));
      ordered.push(last);
      if (endOf(last) === startOf(first)) break;
      const next = leaving.get(endOf(last))?.find((use) => !taken.has(key(use)));
      if (!next) return { curves: [...curves], brokenAfter: last };
      last = next;
    }
  }
  return { curves: ordered };
}

/** A surface's closed runs of curves. The first is the outer one, and gives it its orientation. */
export function ringsOf({ parts }: Entity): Use[][] {
  const rings: Use[][] = [];
  for (const curve of parts) {
    const ring = rings.at(-1);
    if (ring && endOf(ring[ring.length - 1]) !== startOf(ring[0])) ring.push(curve);
    else rings.push([curve]);
  }
  return rings;
}
