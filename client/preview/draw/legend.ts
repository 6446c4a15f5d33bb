import { digitsFor, formatValue } from "../numbers.js";
import { write, type Sheet } from "./annotations.js";
import type { Pane } from "./camera.js";
import { shareOf, type Scale } from "./colouring.js";
import { RAMP } from "./palette.js";

type Ink = Pick<Sheet, "pen" | "theme" | "camera">;

export const LEGEND_HEIGHT = 56;
const MARGIN = 14;
const CORNER_WIDTH = 110;
const AXIS_COLOURS = ["#e5534b", "#46954a", "#4184e4"];

export function drawScale(ink: Ink, scale: Scale, { width, height }: Pane): void {
  const { pen } = ink;
  if (!(scale.high >= scale.low)) return;
  const length = Math.min(300, width - CORNER_WIDTH - 4 * MARGIN);
  const left = width - length - 2 * MARGIN;
  const top = height - 32;
  const gradient = pen.createLinearGradient(left, 0, left + length, 0);
  RAMP.forEach((colour, i) => gradient.addColorStop(i / (RAMP.length - 1), colour));
  Object.assign(pen, { fillStyle: gradient, textAlign: "center" }).fillRect(left, top, length, 9);
  write(ink, scale.title, left + length / 2, top - 10);
  const digits = digitsFor(scale.low, scale.high);
  const [least, most] = [scale.low, scale.high].map((value) => formatValue(value, digits));
  const widthOf = (text: string): number => pen.measureText(text).width;
  let free = left + widthOf(least);
  for (const value of roundValues(scale)) {
    const [text, x] = [formatValue(value, digits), left + length * shareOf(scale, value)];
    const half = widthOf(text) / 2 + 8;
    if (x - half < free || x + half > left + length - widthOf(most)) continue;
    write(ink, text, x, top + 21);
    pen.fillRect(Math.round(x), top + 9, 1, 3);
    free = x + half;
  }
  pen.textAlign = "left";
  write(ink, least, left, top + 21);
  pen.textAlign = "right";
  write(ink, most, left + length, top + 21);
}

/** Powers of ten on a logarithmic scale, else about five multiples of a round step. */
function roundValues({ low, high, logarithmic }: Scale): number[] {
  if (!(high > low)) return [];
  const [from, to] = logarithmic ? [Math.log10(low), Math.log10(high)] : [low, high];
  const step = logarithmic ? 1 : roundedDown((to - from) / 2.5);
  const places = Array.from(
    { length: Math.min(20, Math.ceil((to - from) / step)) },
    (_, i) => (Math.ceil(from / step) + i) * step,
  );
  return logarithmic ? places.map((place) => 10 ** place) : places;
}

/** To 1, 2 or 5 times a power of ten. */
function roundedDown(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([5, 2].find((digit) => digit * decade <= value) ?? 1);
}

/** Swatches for as many groups as fit in a row. The Mesh tab lists them all. */
export function drawSwatches(ink: Ink, groups: { name: string; colour: string }[], { width, height }: Pane): void {
  const { pen } = ink;
  const y = height - 22;
  const widths = groups.map(({ name }) => 28 + pen.measureText(name).width);
  let room = width - CORNER_WIDTH - 2 * MARGIN - 30;
  const fitting = widths.filter((own) => (room -= own) > 0);
  let x = width - fitting.reduce((sum, own) => sum + own, fitting.length < groups.length ? 36 : 0);
  pen.textAlign = "left";
  fitting.forEach((own, i) => {
    Object.assign(pen, { fillStyle: groups[i].colour }).fillRect(x, y - 5, 10, 10);
    write(ink, groups[i].name, x + 15, y);
    x += own;
  });
  if (fitting.length < groups.length) write(ink, `+${groups.length - fitting.length}`, x, y);
}

/** A bar of a round length. */
export function drawRuler(ink: Ink, { height }: Pane): void {
  const { pen, theme, camera } = ink;
  const length = roundedDown((CORNER_WIDTH - MARGIN) * camera.pixel);
  const pixels = length / camera.pixel;
  Object.assign(pen, { strokeStyle: theme.foreground, lineWidth: 1, textAlign: "center" });
  pen.stroke(new Path2D(`M${MARGIN + 0.5} ${height - 20}v4.5h${Math.round(pixels)}v-4.5`));
  write(ink, formatValue(length), MARGIN + pixels / 2, height - 26);
}

export function drawAxes(ink: Ink, { height }: Pane): void {
  const { pen, camera } = ink;
  const [x, y] = [42, height - 42];
  const [right, up] = [0, 1].map((index) => camera.axis(index).toArray());
  pen.textAlign = "center";
  AXIS_COLOURS.forEach((colour, axis) => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
    pen.stroke(new Path2D(`M${x} ${y}l${22 * right[axis]} ${-22 * up[axis]}`));
    write(ink, "xyz"[axis], x + 31 * right[axis], y - 31 * up[axis], colour);
  });
}
