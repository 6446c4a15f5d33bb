import type { Entity } from "../../mesh/mesh.js";
import type { ElementTable, GrowingBlock } from "../elementTable.js";
import { hashSlots, mixed } from "../../support/hash.js";
import { ABSENT } from "../tagIndex.js";

/**
 * MSH 2 writes an element once for each of its groups. This keeps the first copy, on an entity that has all the groups,
 * and gives the tags of the others, each followed by the tag of the one that stays.
 */
export function mergeRepeatedElements(table: ElementTable): number[] {
  const { blocks, entities } = table;
  const filled = blocks.filter(({ count }) => count > 0);
  const top = filled.reduce((dim, { type }) => Math.max(dim, type.dim), 0);
  const moves = new Map<GrowingBlock, Int32Array>();
  const movesOf = (block: GrowingBlock): Int32Array =>
    moves.get(block) ?? moves.set(block, new Int32Array(block.count).fill(block.entity)).get(block)!;
  const unions = new Map<number, number>();
  const aliases: number[] = [];

  for (const type of new Set(filled.map((block) => block.type))) {
    const alike = filled.filter((block) => block.type === type);
    if (new Set(alike.map(({ entity }) => entities[entity].groups[0])).size < 2) continue;
    forEachRepeat(alike, type.dim === top, entities, (first, kept, block, element) => {
      const entity = movesOf(first)[kept];
      const [group] = entities[block.entity].groups;
      if (group === undefined || entities[entity].groups.includes(group)) return;
      const key = entity * 2 ** 26 + block.entity;
      const union =
        unions.get(key) ?? table.entityLike({ ...entities[entity], groups: [...entities[entity].groups, group] });
      unions.set(key, union);
      movesOf(first)[kept] = union;
      movesOf(block)[element] = -1;
      aliases.push(block.tags[element], first.tags[kept]);
    });
  }
  if (aliases.length) table.regroup((block, element) => moves.get(block)?.[element] ?? block.entity);
  return aliases;
}

/**
 * Drops the elements that another section repeats, tag and all, as files that were joined end to end do: on the same
 * entity, or as the ghosts of another partition's cells.
 */
export function dropRestatedElements(table: ElementTable, ghostTags: ReadonlySet<number>): void {
  const { blocks, entities } = table;
  const top = blocks.reduce((dim, { type }) => Math.max(dim, type.dim), 0);
  const ghosts = new Set(blocks.filter(({ type, entity }) => type.dim === top && ghostTags.has(entities[entity].tag)));
  const owned = new Set<number>();
  for (const block of ghosts.size ? blocks : [])
    if (!ghosts.has(block)) for (const tag of block.tags.subarray(0, block.count)) owned.add(tag);
  const seen = new Map(blocks.map((block) => [block, ghosts.has(block) ? owned : new Set<number>()]));
  table.regroup((block, element) => {
    const tags = seen.get(block)!;
    return tags.size < tags.add(block.tags[element]).size ? block.entity : -1;
  });
}

/**
 * Cells with the same corners are one, whatever their entities. Elements below them may lie on each other, as the two
 * sides of a baffle do, so those are one only if entity and orientation agree too.
 */
function forEachRepeat(
  blocks: GrowingBlock[],
  areCells: boolean,
  entities: Entity[],
  visit: (first: GrowingBlock, kept: number, block: GrowingBlock, element: number) => void,
): void {
  const { width, corners } = blocks[0].type;
  const slots = hashSlots(blocks.reduce((sum, { count }) => sum + count, 0));
  const slotBlocks = new Int32Array(slots.length);
  const mask = slots.length - 1;
  const same = (a: GrowingBlock, i: number, b: GrowingBlock, j: number): boolean => {
    if (!areCells && entities[a.entity].tag !== entities[b.entity].tag) return false;
    for (let corner = 0; corner < corners; corner++) {
      let other = areCells ? 0 : corner;
      const end = areCells ? corners : corner + 1;
      while (other < end && b.nodes[j * width + other] !== a.nodes[i * width + corner]) other++;
      if (other === end) return false;
    }
    return true;
  };
  blocks.forEach((block, index) => {
    for (let element = 0; element < block.count; element++) {
      let hash = 0;
      for (let i = 0; i < corners; i++) hash = (hash + mixed(1, block.nodes[element * width + i])) | 0;
      let slot = hash & mask;
      while (slots[slot] !== ABSENT && !same(blocks[slotBlocks[slot]], slots[slot], block, element))
        slot = (slot + 1) & mask;
      if (slots[slot] !== ABSENT) visit(blocks[slotBlocks[slot]], slots[slot], block, element);
      else {
        slots[slot] = element;
        slotBlocks[slot] = index;
      }
    }
  });
}
