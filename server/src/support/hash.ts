/** Stirs one more word into a hash. */
export function mixed(hash: number, word: number): number {
  const stirred = Math.imul(hash ^ word, 0x9e3779b1);
  const again = Math.imul(stirred ^ (stirred >>> 15), 0x85ebca6b);
  return again ^ (again >>> 13);
}

/** A table for open addressing, all -1, of a power of two slots, that is at most half full with `count` items. */
export function hashSlots(count: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
}
