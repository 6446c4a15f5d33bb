import { resized } from "../support/arrays.js";

const MEMORY = 8;
const SUFFICIENT_DECREASE = 1e-4;
const MOST_CUTS = 25;
/** Progress is judged over so many steps, since a single one may be poor. */
const WINDOW = 10;

/** A smooth function whose unknowns start at zero. It may take in more of them as it is explored. */
export interface Landscape {
  /** Infinity where the unknowns are not allowed. Those beyond the end of `x` are zero. */
  evaluate(x: Float64Array): number;
  /** At the last place evaluated, in an array of its own. */
  readonly gradient: Float64Array;
  /** The sum of the terms that it has taken in so far, each as it was then. */
  readonly takenIn: number;
}

export interface Effort {
  steps: number;
  /** It stops when ten steps lower the value by less than this share. */
  tolerance: number;
  /** Or when the value is this low. */
  enough?: number;
  /** The largest change of an unknown in the first step. */
  firstStep: number;
}

/** Limited-memory BFGS (Nocedal 1980). It leaves the landscape at the best place, and returns the value there. */
export function minimise(landscape: Landscape, { steps, tolerance, enough = -Infinity, firstStep }: Effort): number {
  let x: Float64Array = new Float64Array(0);
  let value = landscape.evaluate(x);
  let { gradient } = landscape;
  const memory: Secant[] = [];
  const gains: number[] = [];
  while (gains.length < steps && value > enough && value < Infinity) {
    const direction = descent(gradient, memory, firstStep);
    const slope = inner(direction, gradient);
    if (!(slope < 0)) break;
    const start = resized(x, direction.length);
    const before = value - landscape.takenIn;
    let length = 1;
    let gain = -Infinity;
    for (let cut = 0; cut < MOST_CUTS; cut++, length *= 0.4) {
      x = start.slice();
      addScaled(x, length, direction);
      value = landscape.evaluate(x);
      gain = before - (value - landscape.takenIn);
      if (gain >= -SUFFICIENT_DECREASE * length * slope) break;
    }
    if (!(gain > 0)) return landscape.evaluate(start);

    const change = landscape.gradient.slice();
    addScaled(change, -1, gradient);
    gradient = landscape.gradient;
    for (let i = 0; i < direction.length; i++) direction[i] *= length;
    const curvature = inner(direction, change);
    if (curvature > 0) memory.push({ step: direction, change, curvature });
    if (memory.length > MEMORY) memory.shift();
    gains.push(gain);
    if (gains.length >= WINDOW && gains.slice(-WINDOW).reduce((sum, own) => sum + own) < tolerance * value) break;
  }
  return value;
}

/** A step, the change of the gradient over it, and their product. */
interface Secant {
  step: Float64Array;
  change: Float64Array;
  curvature: number;
}

function descent(gradient: Float64Array, memory: readonly Secant[], firstStep: number): Float64Array {
  const direction = gradient.slice();
  const shares = new Float64Array(memory.length);
  for (let k = memory.length - 1; k >= 0; k--) {
    shares[k] = inner(memory[k].step, direction) / memory[k].curvature;
    addScaled(direction, -shares[k], memory[k].change);
  }
  const last = memory.at(-1);
  const scale = last
    ? last.curvature / inner(last.change, last.change)
    : firstStep / gradient.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  for (let i = 0; i < direction.length; i++) direction[i] *= -scale;
  memory.forEach(({ step, change, curvature }, k) =>
    addScaled(direction, -shares[k] - inner(change, direction) / curvature, step),
  );
  return direction;
}

/** The shorter vector counts as ending in zeros. */
function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0, end = Math.min(a.length, b.length); i < end; i++) sum += a[i] * b[i];
  return sum;
}

function addScaled(a: Float64Array, factor: number, b: Float64Array): void {
  for (let i = 0; i < b.length; i++) a[i] += factor * b[i];
}
