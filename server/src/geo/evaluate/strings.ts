const CONVERSION = /%([-+ 0#]*)(\d{0,3})(?:\.(\d{0,2}))?l?([a-zA-Z%])/g;

/** C's printf, for numbers. */
export function formatNumbers(format: string, numbers: readonly number[]): string {
  let next = 0;
  return format.replace(CONVERSION, (all, flags: string, width: string, digits: string | undefined, kind: string) => {
    if (kind === "%" || next >= numbers.length) return kind === "%" ? kind : all;
    const value = numbers[next++];
    const sign = value < 0 ? "-" : flags.includes("+") ? "+" : "";
    const body = convert(Math.abs(value), kind.toLowerCase(), Number(digits ?? 6));
    const text = sign + (kind < "a" ? body.toUpperCase() : body);
    if (flags.includes("-")) return text.padEnd(Number(width));
    return flags.includes("0")
      ? sign + text.slice(sign.length).padStart(Number(width) - sign.length, "0")
      : text.padStart(Number(width));
  });
}

function convert(value: number, kind: string, digits: number): string {
  const scientific = (places: number): string => value.toExponential(places).replace(/e([-+])(\d)$/, "e$10$2");
  if (kind === "f") return value.toFixed(digits);
  if (kind === "e") return scientific(digits);
  const places = Math.max(digits, 1) - 1;
  const exponent = Number(value.toExponential(places).split("e")[1]);
  const text =
    exponent < -4 || exponent > places ? scientific(places) : value.toFixed(Math.min(100, places - exponent));
  return text.replace(/(\.\d*?)0+(?=e|$)/, "$1").replace(/\.(?=e|$)/, "");
}

/** With its last slash. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
