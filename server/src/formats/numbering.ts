import { consecutiveTags, type ElementBlock, type Mesh } from "../mesh/mesh.js";
import { indexTags, tagsRise } from "./tagIndex.js";

/** The tags themselves if every format can hold them, else 1, 2, 3 and so on. */
export function writableTags(lists: Float64Array[]): Float64Array[] {
  let sound = lists.every(fitInInt);
  if (sound && !tagsRise(lists)) indexTags(lists, () => (sound = false));
  return sound ? lists : countedThrough(lists);
}

/** The mesh with its nodes, and its elements, tagged 1, 2, 3 and so on. */
export function renumbered(mesh: Mesh): Mesh {
  const tags = countedThrough(mesh.blocks.map((block) => block.tags));
  const blocks = mesh.blocks.map((block, i) => ({ ...block, tags: tags[i] }));
  return { ...mesh, nodeTags: consecutiveTags(mesh.nodeTags.length), blocks };
}

function countedThrough(lists: Float64Array[]): Float64Array[] {
  let next = 1;
  return lists.map(({ length }) => consecutiveTags(length, (next += length) - length));
}

function fitInInt(tags: Float64Array): boolean {
  for (let at = 0; at < tags.length; at++) if (tags[at] < 1 || tags[at] >= 2 ** 31) return false;
  return true;
}

/** The elements `from` up to `to` of the block with this index. */
export interface Run {
  block: number;
  from: number;
  to: number;
}

export function wholeBlocks(blocks: readonly ElementBlock[]): Run[] {
  return blocks.map(({ tags }, block) => ({ block, from: 0, to: tags.length })).filter(({ to }) => to > 0);
}

/** The chosen blocks' elements in the order of their tags, which is the order in which a file without blocks had them. */
export function runsByTag(
  blocks: readonly ElementBlock[],
  chosen: (block: ElementBlock) => boolean = () => true,
): Run[] {
  const firstTag = ({ block }: Run): number => blocks[block].tags[0];
  const whole = wholeBlocks(blocks)
    .filter(({ block }) => chosen(blocks[block]))
    .sort((a, b) => firstTag(a) - firstTag(b));
  if (tagsRise(whole.map(({ block }) => blocks[block].tags))) return whole;
  const runs: Run[] = [];
  for (const { block, to: count } of whole) {
    const { tags } = blocks[block];
    for (let from = 0, to = 1; to <= count; to++) {
      if (tags[to] === tags[to - 1] + 1) continue;
      runs.push({ block, from, to });
      from = to;
    }
  }
  return runs.sort((a, b) => blocks[a.block].tags[a.from] - blocks[b.block].tags[b.from]);
}

export function lengthOf(runs: readonly Run[]): number {
  return runs.reduce((sum, { from, to }) => sum + to - from, 0);
}
