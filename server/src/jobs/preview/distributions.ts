import type { Distribution } from "./scene.js";

const BINS = 20;

/** An empty histogram over this many elements. */
export function distribution(
  facts: Pick<Distribution, "name" | "counted" | "low" | "high" | "logarithmic">,
  elements: number,
): Distribution {
  return { ...facts, counts: new Array<number>(BINS).fill(0), bins: new Uint32Array(elements) };
}

export function binOf({ low, high, logarithmic }: Distribution, value: number): number {
  const share = logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  return Math.max(0, Math.min(BINS - 1, Math.floor(BINS * share) || 0));
}

/** Of one value for each element, leaving out NaN. Without a range, it spans the positive values logarithmically. */
export function overElements(name: string, values: Float32Array, range?: [number, number]): Distribution {
  const [low, high] = range ?? positiveRange(values);
  const result = distribution({ name, counted: "elements", low, high, logarithmic: !range }, values.length);
  for (let element = 0; element < values.length; element++) {
    if (Number.isNaN(values[element])) continue;
    const bin = binOf(result, values[element]);
    result.counts[bin]++;
    result.bins[element] = 1 << bin;
  }
  return result;
}

function positiveRange(values: Float32Array): [number, number] {
  let [low, high] = [Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] > 0 && values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return high > 0 ? [low / 1.1, high * 1.1] : [1, 10];
}
