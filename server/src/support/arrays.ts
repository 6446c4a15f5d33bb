type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Int8Array | Uint8Array;

/** The array itself if it holds `length` items, else a copy with room to spare. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  return array.length >= length ? array : resized(array, Math.max(length, Math.ceil(1.5 * array.length)));
}

export function resized<T extends NumberArray>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(array.length > length ? array.subarray(0, length) : array);
  return copy;
}

/** A growing list of integers. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(capacity = 64) {
    this.items = new Int32Array(capacity);
  }

  /** Makes room for so many more at once, where pushing would grow the list again and again. */
  reserve(more: number): void {
    this.items = withRoom(this.items, this.length + more);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  /** Pushes if `wanted` is 1, and not if it is 0, without a branch that the processor would have to guess. */
  pushIf(value: number, wanted: number): void {
    if (this.length === this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length] = value;
    this.length += wanted;
  }

  indexOf(value: number): number {
    for (let i = 0; i < this.length; i++) if (this.items[i] === value) return i;
    return -1;
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}
