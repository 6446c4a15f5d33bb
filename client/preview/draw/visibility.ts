import type { Batch, Scene } from "../../../server/src/protocol/index.js";
import { centreAlong } from "../elements.js";
import type { Cut } from "../state.js";

/** The faces to draw of one batch, each as `index * faces.length + face`, and the element that each stands for. */
export interface FaceList {
  batch: Batch;
  faces: number[];
  owners: number[];
}

/** For each entity, the smallest of its groups that is shown, or -1. */
export function shownGroups({ memberships, groups }: Scene, hidden: string[]): Int32Array {
  const keys = new Set(hidden);
  return Int32Array.from(memberships, (own) => own.find((group) => !keys.has(groups[group].key)) ?? -1);
}

/** 1 for each element in a group that is shown. */
export function inShownGroups(scene: Scene, hidden: string[]): Uint8Array {
  const groups = shownGroups(scene, hidden);
  const shown = new Uint8Array(scene.entities.length);
  for (let element = 0; element < shown.length; element++) shown[element] = groups[scene.entities[element]] < 0 ? 0 : 1;
  return shown;
}

/** Leaves whole elements: those whose centre is behind the plane. */
export function behindCut(scene: Scene, shown: Uint8Array, { normal, share }: Cut): Uint8Array {
  const { low, high } = scene.box;
  const level = normal.reduce(
    (sum, n, axis) => sum + n * (low[axis] + high[axis]) * 0.5 + (share - 0.5) * Math.abs(n) * (high[axis] - low[axis]),
    0,
  );
  const kept = shown.slice();
  for (const batch of share < 1 ? scene.batches : []) {
    for (let index = 0; index < batch.count; index++) {
      let height = 0;
      for (let axis = 0; axis < 3; axis++)
        if (normal[axis]) height += normal[axis] * centreAlong(scene, batch, index, axis);
      if (height > level) kept[batch.first + index] = 0;
    }
  }
  return kept;
}

/**
 * The skin of what is `kept` by the cut, out of what is `shown`. A surface element on a shown solid is not drawn by
 * itself, but stays or goes with the solid, whose face stands for it if `linings` is set.
 */
export function visibleFaces(scene: Scene, shown: Uint8Array, kept: Uint8Array, linings: boolean): FaceList[] {
  const covered = new Uint8Array(shown.length);
  const solids = scene.batches
    .filter(({ dim }) => dim === 3)
    .map((batch) => skinOf(batch, shown, kept, linings, covered));
  const sheets = scene.batches
    .filter(({ dim }) => dim === 2)
    .map((batch) => {
      const list: FaceList = { batch, faces: [], owners: [] };
      for (let index = 0; index < batch.count; index++) {
        if (!kept[batch.first + index] || covered[batch.first + index]) continue;
        list.faces.push(index);
        list.owners.push(batch.first + index);
      }
      return list;
    });
  return [...solids, ...sheets];
}

function skinOf(batch: Batch, shown: Uint8Array, kept: Uint8Array, lined: boolean, covered: Uint8Array): FaceList {
  const { first, faces, across = [], linings = [] } = batch;
  const liningOf = new Map<number, number>();
  for (let at = 0; at < linings.length; at += 2) {
    if (shown[first + Math.floor(linings[at] / faces.length)]) covered[linings[at + 1]] = 1;
    if (lined && shown[linings[at + 1]]) liningOf.set(linings[at], linings[at + 1]);
  }
  const list: FaceList = { batch, faces: [], owners: [] };
  for (let face = 0; face < across.length; face++) {
    const element = first + Math.floor(face / faces.length);
    if (!kept[element] || (across[face] >= 0 && kept[across[face]])) continue;
    list.faces.push(face);
    list.owners.push(liningOf.get(face) ?? element);
  }
  return list;
}
