import type { Field } from "./field.js";

/** A value as one number: itself, or the norm of its components. */
export function magnitude(values: Float64Array, at: number, components: number): number {
  if (components === 1) return values[at];
  let sum = 0;
  for (let i = 0; i < components; i++) sum += values[at + i] ** 2;
  return Math.sqrt(sum);
}

/** The least and the greatest magnitude in these steps of a field. */
export function magnitudeRange({ components }: Field, steps: Field["steps"]): { min: number; max: number } {
  let min = Infinity;
  let max = -Infinity;
  for (const values of steps.flatMap((step) => step.values)) {
    for (let at = 0; values && at < values.length; at += components) {
      const value = magnitude(values, at, components);
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return { min, max };
}
