export const formatCount = (count: number): string => count.toLocaleString("en-US");

export const formatError = (error: number | undefined): string => error?.toExponential(2) ?? "–";

export function formatValue(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 10 ** Math.max(digits, 5)))
    return String(Number(value.toPrecision(digits)));
  return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
}

/** Enough digits to tell apart the values between these two. */
export function digitsFor(low: number, high: number): number {
  const lost = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  return Number.isFinite(lost) ? Math.min(7, 3 + Math.max(0, Math.floor(lost))) : 3;
}

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
