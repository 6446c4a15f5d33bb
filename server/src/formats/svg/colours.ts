export type Colour = readonly number[];

export const INK = "#1f2d3d";
export const PLAIN: Colour = [214, 228, 242];

const parse = (codes: string): Colour[] => codes.split(" ").map((code) => [...Buffer.from(code, "hex")]);

/** Hues that stay apart for most colour-blind eyes. */
const CATEGORIES = parse("2f7fc1 e8892b 2a9d78 c9527f 7d63b8 b8a220 45b1c9 a0603c 76a83a 7f8b99");

/** Its lightness rises evenly, and starts high enough for dark edges to show. */
const RAMP = parse("5661b3 3f8fc0 45b5b0 8fd193 d9e68a fff6c2");

export function category(index: number): Colour {
  return CATEGORIES[index % CATEGORIES.length];
}

export function onRamp(share: number): Colour {
  const place = Math.min(Math.max(share, 0), 1) * (RAMP.length - 1);
  const stop = Math.min(Math.floor(place), RAMP.length - 2);
  return mixed(RAMP[stop], RAMP[stop + 1], place - stop);
}

/** The pale form of a colour, for areas. */
export function tint(colour: Colour): Colour {
  return mixed(colour, [255, 255, 255], 0.7);
}

/** Shade takes least from blue, which keeps it from looking dirty. */
export function hex(colour: Colour, light = 1): string {
  return `#${Buffer.from(colour.map((part, i) => Math.round(part * light ** (1 - 0.22 * i)))).toString("hex")}`;
}

function mixed(from: Colour, to: Colour, share: number): Colour {
  return from.map((part, i) => part + share * (to[i] - part));
}
