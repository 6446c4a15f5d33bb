/** A value as one number: itself, or the norm of its components. */
export function scalarOf(values: Float64Array, at: number, components: number): number {
  if (components === 1) return values[at];
  let sum = 0;
  for (let i = 0; i < components; i++) sum += values[at + i] ** 2;
  return Math.sqrt(sum);
}
