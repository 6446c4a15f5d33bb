import { mixed } from "../support/hash.js";

export const ABSENT = -1;

/** From the tags of a file to indices. Tags near 1 index a table; sparse ones go through a hash table. */
export class TagIndex {
  private dense = new Int32Array(0);
  private keys = new Float64Array(0);
  private values = new Int32Array(0);
  private hashed = 0;

  /** Call this before adding tags, with the number that there will be in all. */
  expect(count: number): void {
    if (this.hashed > 0 || this.dense.length > count) return;
    const dense = new Int32Array(2 * count + 64).fill(ABSENT);
    dense.set(this.dense);
    this.dense = dense;
  }

  get(tag: number): number {
    if (tag < this.dense.length && tag >= 0) return this.dense[tag | 0];
    return this.hashed ? this.values[this.slotOf(tag)] : ABSENT;
  }

  set(tag: number, index: number): void {
    if (tag < this.dense.length && tag >= 0) {
      this.dense[tag] = index;
      return;
    }
    if (2 * ++this.hashed > this.keys.length) this.grow();
    this.put(tag, index);
  }

  private put(tag: number, index: number): void {
    const slot = this.slotOf(tag);
    this.keys[slot] = tag;
    this.values[slot] = index;
  }

  private slotOf(tag: number): number {
    const mask = this.keys.length - 1;
    let slot = mixed(mixed(0, tag | 0), (tag / 2 ** 32) | 0) & mask;
    while (this.values[slot] !== ABSENT && this.keys[slot] !== tag) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const { keys, values } = this;
    this.keys = new Float64Array(Math.max(64, 4 * keys.length));
    this.values = new Int32Array(this.keys.length).fill(ABSENT);
    values.forEach((index, slot) => index !== ABSENT && this.put(keys[slot], index));
  }
}

/** Numbers the tags through the lists in turn. Of a repeated tag the first counts, and `onRepeat` hears of the others. */
export function indexTags(lists: Float64Array[], onRepeat?: (list: number, at: number) => void): TagIndex {
  const index = new TagIndex();
  index.expect(lists.reduce((sum, tags) => sum + tags.length, 0));
  let next = 0;
  lists.forEach((tags, list) => {
    for (let at = 0; at < tags.length; at++, next++) {
      if (index.get(tags[at]) === ABSENT) index.set(tags[at], next);
      else onRepeat?.(list, at);
    }
  });
  return index;
}

/** Whether each tag is above the one before it, through the lists in turn. */
export function tagsRise(lists: Float64Array[]): boolean {
  let last = -Infinity;
  for (const tags of lists) {
    for (let at = 0; at < tags.length; last = tags[at++]) if (tags[at] <= last) return false;
  }
  return true;
}
