const LEAF_SIZE = 6;

/** What a search does with the items that it meets. */
export interface BoxVisitor {
  /** Boxes further away than the root of this are passed over. `visit` may lower it; below zero the search ends. */
  reachSquared: number;
  visit(item: number): void;
}

/** A balanced hierarchy of axis-aligned boxes. A box is six numbers: its low corner, then its high one. */
export class BoxTree {
  /** Node n has the children 2n and 2n + 1, and each takes half of its run of `items`. */
  private readonly boxes: Float64Array;
  private readonly items: Int32Array;
  private readonly leafStarts: Int32Array;
  private readonly firstLeaf: number;
  private readonly stack = new Int32Array(64);
  private readonly gaps = new Float64Array(64);

  constructor(count: number, boxOf: (item: number, box: Float64Array) => void) {
    const firstLeaf = (this.firstLeaf = 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE))));
    const items = (this.items = new Int32Array(count));
    const boxes = (this.boxes = new Float64Array(12 * firstLeaf));
    const starts = (this.leafStarts = new Int32Array(firstLeaf + 1));
    for (let leaf = 0; leaf <= firstLeaf; leaf++) starts[leaf] = Math.floor((leaf * count) / firstLeaf);

    const box = new Float64Array(6);
    const centres = new Float64Array(3 * count);
    for (let item = 0; item < count; item++) {
      items[item] = item;
      boxOf(item, box);
      for (let axis = 0; axis < 3; axis++) centres[3 * item + axis] = box[axis] + box[axis + 3];
    }
    for (let span = firstLeaf; span > 1; span /= 2) {
      for (let leaf = 0; leaf < firstLeaf; leaf += span)
        halve(items, centres, starts[leaf], starts[leaf + span / 2], starts[leaf + span]);
    }

    for (let node = 2 * firstLeaf - 1; node > 0; node--) {
      boxes.fill(Infinity, 6 * node, 6 * node + 3).fill(-Infinity, 6 * node + 3, 6 * node + 6);
      if (node < firstLeaf) {
        enclose(boxes, 6 * node, boxes, 12 * node);
        enclose(boxes, 6 * node, boxes, 12 * node + 6);
        continue;
      }
      for (let k = starts[node - firstLeaf]; k < starts[node - firstLeaf + 1]; k++) {
        boxOf(items[k], box);
        enclose(boxes, 6 * node, box, 0);
      }
    }
  }

  /** Visits every item within the visitor's reach of the box from `low` to `high`, and some more, near ones first. */
  search(low: Float64Array, high: Float64Array, visitor: BoxVisitor): void {
    this.descend(low, high, false, visitor);
  }

  /** The same for the items that a ray may meet. Its direction has length 1, and the reach is measured along it. */
  cast(origin: Float64Array, direction: Float64Array, visitor: BoxVisitor): void {
    this.descend(origin, direction, true, visitor);
  }

  private descend(first: Float64Array, second: Float64Array, ray: boolean, visitor: BoxVisitor): void {
    const { stack, gaps, firstLeaf, leafStarts, items } = this;
    stack[0] = 1;
    gaps[0] = 0;
    for (let top = 0; top >= 0;) {
      const node = stack[top];
      if (gaps[top] > visitor.reachSquared) top--;
      else if (node >= firstLeaf) {
        top--;
        const end = leafStarts[node - firstLeaf + 1];
        for (let k = leafStarts[node - firstLeaf]; k < end && visitor.reachSquared >= 0; k++) visitor.visit(items[k]);
      } else {
        const left = ray ? this.entrySquared(2 * node, first, second) : this.gapSquared(2 * node, first, second);
        const right = ray
          ? this.entrySquared(2 * node + 1, first, second)
          : this.gapSquared(2 * node + 1, first, second);
        const nearer = left <= right ? 2 * node : 2 * node + 1;
        stack[top] = nearer ^ 1;
        gaps[top++] = Math.max(left, right);
        stack[top] = nearer;
        gaps[top] = Math.min(left, right);
      }
    }
  }

  private entrySquared(node: number, origin: Float64Array, direction: Float64Array): number {
    let entry = 0;
    let exit = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const toLow = this.boxes[6 * node + axis] - origin[axis];
      const toHigh = this.boxes[6 * node + axis + 3] - origin[axis];
      const slope = direction[axis];
      if (slope === 0) {
        if (toLow > 0 || toHigh < 0) return Infinity;
        continue;
      }
      entry = Math.max(entry, (slope > 0 ? toLow : toHigh) / slope);
      exit = Math.min(exit, (slope > 0 ? toHigh : toLow) / slope);
    }
    return entry <= exit * (1 + 1e-12) ? entry * entry : Infinity;
  }

  private gapSquared(node: number, low: Float64Array, high: Float64Array): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = this.boxes[6 * node + axis] - high[axis];
      const above = low[axis] - this.boxes[6 * node + axis + 3];
      if (below > 0) sum += below * below;
      else if (above > 0) sum += above * above;
    }
    return sum;
  }
}

function enclose(boxes: Float64Array, at: number, inner: Float64Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (inner[from + axis] < boxes[at + axis]) boxes[at + axis] = inner[from + axis];
    if (inner[from + axis + 3] > boxes[at + axis + 3]) boxes[at + axis + 3] = inner[from + axis + 3];
  }
}

/** Reorders a run of items so that, along its widest axis, none before `middle` lies beyond one after (Hoare 1961). */
function halve(items: Int32Array, centres: Float64Array, start: number, middle: number, end: number): void {
  const axis = widestAxis(items, centres, start, end);
  for (let low = start, high = end - 1; low < high;) {
    const pivot = centres[3 * items[middle] + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (centres[3 * items[i] + axis] < pivot) i++;
      while (centres[3 * items[j] + axis] > pivot) j--;
      if (i > j) break;
      const item = items[i];
      items[i++] = items[j];
      items[j--] = item;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

/** Judged by a sample, which is enough to keep the boxes compact. */
function widestAxis(items: Int32Array, centres: Float64Array, start: number, end: number): number {
  const stride = ((end - start) >> 6) | 1;
  let widest = 0;
  let width = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let k = start; k < end; k += stride) {
      const centre = centres[3 * items[k] + axis];
      if (centre < low) low = centre;
      if (centre > high) high = centre;
    }
    if (high - low > width) {
      widest = axis;
      width = high - low;
    }
  }
  return widest;
}
