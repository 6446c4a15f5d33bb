import type { Pane } from "./camera.js";
import { LEGEND_HEIGHT } from "./legend.js";

const TITLE_HEIGHT = 26;
const GAP = 6;
/** Side by side is the easier to compare, so stacking must show the model this much larger. */
const STACKING_GAIN = 1.2;

/** Divides the canvas among one or two meshes that have this width and height on the screen. */
export function layOut({ width, height }: Pane, count: number, [across, up]: number[]): Pane[] {
  const room = height - LEGEND_HEIGHT;
  if (count < 2) return [{ left: 0, top: 0, width, height: Math.max(1, room) }];
  const halve = (length: number, taken: number): number => Math.max(1, Math.floor((length - taken) / 2));
  const beside = { width: halve(width, GAP), height: Math.max(1, room - TITLE_HEIGHT) };
  const stacked = { width, height: halve(room, 2 * TITLE_HEIGHT) };
  const scaleIn = (pane: typeof beside): number => Math.min(pane.width / across, pane.height / up);
  return scaleIn(stacked) > STACKING_GAIN * scaleIn(beside)
    ? [0, 1].map((side) => ({ ...stacked, left: 0, top: TITLE_HEIGHT + side * (stacked.height + TITLE_HEIGHT) }))
    : [0, 1].map((side) => ({ ...beside, left: side * (beside.width + GAP), top: TITLE_HEIGHT }));
}
