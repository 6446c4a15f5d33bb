/** Long enough for a busy machine with no graphics card. Nothing waits this long unless it fails. */
export const PATIENCE = 90_000;

export async function until<Value>(probe: () => Value | Promise<Value>): Promise<NonNullable<Value>> {
  for (const start = Date.now(); Date.now() < start + PATIENCE;) {
    const value = await probe();
    if (value) return value;
    await new Promise((wake) => setTimeout(wake, 150));
  }
  throw new Error(`never came true: ${probe}`);
}
