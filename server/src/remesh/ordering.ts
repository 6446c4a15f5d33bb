import { TENSOR } from "../numeric/tensor.js";
import type { Geometry } from "./metricFit.js";

const SAMPLES = 16;
const DIAGONAL = [0, 2, 5];

/**
 * Sorts the vertices into 2^depth blocks of equal weight by halving, each time across the axis along which most edges
 * lie end to end, so that few are cut. Returns where each block starts in `order`, and then the end.
 */
export function sortIntoBlocks(
  geometry: Geometry,
  order: Int32Array,
  weights: Float32Array,
  depth: number,
): Int32Array {
  const starts = new Int32Array(2 ** depth + 1);
  const keys = new Float64Array(order.length);
  starts[2 ** depth] = order.length;
  for (let span = 2 ** depth; span > 1; span /= 2) {
    for (let block = 0; block < 2 ** depth; block += span) {
      const [start, end] = [starts[block], starts[block + span]];
      const axis = busiestAxis(geometry, order, start, end);
      // Every other cut runs backwards, so that blocks that follow each other more often touch.
      const sign = (block / span) % 2 ? -1 : 1;
      let total = 0;
      for (let k = start; k < end; k++) {
        keys[k] = sign * geometry.points[3 * order[k] + axis];
        total += weights[order[k]];
      }
      starts[block + span / 2] = cutAtWeight(keys, order, weights, start, end, total / 2);
    }
  }
  return starts;
}

function busiestAxis({ points, metric }: Geometry, order: Int32Array, start: number, end: number): number {
  const stride = Math.ceil((end - start) / (SAMPLES * (end - start > 4096 ? 16 : 1)));
  let best = 0;
  let bestScore = 0;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    let sizes = 0;
    for (let k = start; k < end; k += stride) {
      const value = points[3 * order[k] + axis];
      if (value < low) low = value;
      if (value > high) high = value;
      sizes += 1 / Math.sqrt(metric[TENSOR * order[k] + DIAGONAL[axis]]);
    }
    if ((high - low) / sizes <= bestScore || start === end) continue;
    best = axis;
    bestScore = (high - low) / sizes;
  }
  return best;
}

/** Quickselect by weight: the items before the returned place have the lower keys, and weigh about `wanted`. */
function cutAtWeight(
  keys: Float64Array,
  order: Int32Array,
  weights: Float32Array,
  start: number,
  end: number,
  wanted: number,
): number {
  const closeEnough = Math.max(1, (end - start) >> 6);
  while (end - start > closeEnough) {
    const [a, b, c] = [keys[start], keys[(start + end) >> 1], keys[end - 1]];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    let low = start;
    let high = end - 1;
    while (low <= high) {
      while (keys[low] < pivot) low++;
      while (keys[high] > pivot) high--;
      if (low > high) break;
      const key = keys[low];
      const item = order[low];
      keys[low] = keys[high];
      order[low++] = order[high];
      keys[high] = key;
      order[high--] = item;
    }
    const cut = Math.min(low, end - 1);
    let weight = 0;
    for (let k = start; k < cut; k++) weight += weights[order[k]];
    if (weight > wanted) end = cut;
    else {
      start = cut;
      wanted -= weight;
    }
  }
  return start;
}
