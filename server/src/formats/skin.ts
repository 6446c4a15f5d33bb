import { SHAPES, type ElementType } from "../mesh/elementTypes.js";
import type { ElementBlock } from "../mesh/mesh.js";
import { hashSlots, mixed } from "../support/hash.js";
import { ABSENT } from "./tagIndex.js";

/** A face of a cell. */
export interface Face {
  block: number;
  element: number;
  /** Its corners among the cell's, anticlockwise seen from outside. */
  corners: readonly number[];
}

/** The faces of the solid elements that no other shares; where there is no solid, the surface elements themselves. */
export function skinOf(blocks: readonly ElementBlock[]): Face[] {
  const solid = blocks.some(({ type, tags }) => type.dim === 3 && tags.length > 0);
  const facesOf = (type: ElementType): readonly Face["corners"][] =>
    type.dim === (solid ? 3 : 2) ? SHAPES[type.shape].faces : [];
  const forEachFace = (visit: (block: number, element: number, corners: Face["corners"]) => void): void =>
    blocks.forEach(({ type, tags }, block) => {
      const faces = facesOf(type);
      for (let element = 0; element < tags.length; element++)
        for (const corners of faces) visit(block, element, corners);
    });

  // A face is known by two sums of its scrambled corners: 63 bits, which is ample for a picture or a surface.
  const total = solid ? blocks.reduce((sum, { type, tags }) => sum + facesOf(type).length * tags.length, 0) : 0;
  const keys = hashSlots(0.6 * total);
  const shared = new Uint8Array(keys.length);
  const checks = new Int32Array(keys.length);
  const slotOf = (block: number, element: number, corners: Face["corners"]): number => {
    const { nodes, type } = blocks[block];
    let key = 0;
    let check = 0;
    for (let i = 0; i < corners.length; i++) {
      const scrambled = mixed(1, nodes[element * type.width + corners[i]]);
      key = (key + scrambled) & 0x7fffffff;
      check = (check + mixed(2, scrambled)) | 0;
    }
    let slot = key & (keys.length - 1);
    while (keys[slot] !== ABSENT && (keys[slot] !== key || checks[slot] !== check))
      slot = (slot + 1) & (keys.length - 1);
    keys[slot] = key;
    checks[slot] = check;
    return slot;
  };
  if (solid) {
    forEachFace((block, element, corners) => {
      const slot = slotOf(block, element, corners);
      shared[slot] = Math.min(2, shared[slot] + 1);
    });
  }
  const skin: Face[] = [];
  forEachFace((block, element, corners) => {
    if (!solid || shared[slotOf(block, element, corners)] === 1) skin.push({ block, element, corners });
  });
  return skin;
}
