/** 12,345. It spares the start-up the loading of locale data. */
export function count(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${value === 1 ? noun : pluralOf(noun)}`;
}

function pluralOf(noun: string): string {
  return noun.endsWith("hedron") ? `${noun.slice(0, -2)}a` : `${noun}s`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const MOST_LISTED = 5;

/** "node 3", "nodes 3 and 4", "nodes 3, 4, 5, 6, 7 and 12 more". */
export function listed(
  noun: string,
  items: ArrayLike<number>,
  name: (item: number) => number | string = String,
): string {
  const names = Array.from({ length: Math.min(items.length, MOST_LISTED) }, (_, i) => name(items[i]));
  if (items.length === 1) return `${noun} ${names[0]}`;
  const last = items.length > MOST_LISTED ? `${count(items.length - MOST_LISTED)} more` : names.pop();
  return `${pluralOf(noun)} ${names.join(", ")} and ${last}`;
}

export function figure(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) < 1e-3 || Math.abs(rounded) >= 1e9)
    ? rounded.toExponential()
    : String(rounded);
}
