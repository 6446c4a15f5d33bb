import { centreOf, divideSelection, outlineOf } from "../elements.js";
import type { State } from "../state.js";
import type { Camera, Pane } from "./camera.js";
import type { Model } from "./model.js";
import type { Theme } from "./palette.js";
import { keptOfDimension } from "./wires.js";

/** What is needed to draw over one pane. */
export interface Sheet {
  pen: CanvasRenderingContext2D;
  theme: Theme;
  camera: Camera;
  pane: Pane;
  model: Model;
}

const LEAST_VISIBLE_OUTLINE = 12;
const MOST_POINTS = 5000;

/** Text with a rim of the background, to be read over any mesh. */
export function write(
  { pen, theme }: Pick<Sheet, "pen" | "theme">,
  text: string,
  x: number,
  y: number,
  colour = theme.foreground,
): void {
  Object.assign(pen, { strokeStyle: theme.background, fillStyle: colour, lineWidth: 3, lineJoin: "round" });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** Point elements. In space they would show through the faces, so there only a geometry's are drawn. */
export function drawPoints({ pen, theme, camera, pane, model: { scene, kept } }: Sheet): void {
  if (!scene.flat && scene.dimension > 1 && !scene.labels.length) return;
  const project = camera.projector(pane);
  pen.fillStyle = theme.foreground;
  for (const element of [...keptOfDimension(scene, kept, 0)].slice(0, MOST_POINTS)) {
    pen.beginPath();
    pen.arc(...project(centreOf(scene, element)), 3, 0, 2 * Math.PI);
    pen.fill();
  }
}

/** Tags of points, curves and surfaces, leaving out those that would overprint. */
export function drawLabels({ pen, theme, camera, pane, model }: Sheet): void {
  const project = camera.projector(pane);
  const taken: number[][] = [];
  Object.assign(pen, { textAlign: "center", font: `11px ${theme.font}` });
  for (const { text, dim, position } of model.scene.labels) {
    const [x, y] = project(position);
    if (x < pane.left || x > pane.left + pane.width || y < pane.top || y > pane.top + pane.height) continue;
    const width = pen.measureText(text).width + 7;
    // A point's tag stands above it and to the right, as far as the pane allows.
    const atX = dim ? x : Math.min(x + 3, pane.left + pane.width - width) + width / 2;
    const atY = dim ? y : Math.max(y - 11, pane.top + 8);
    const overprints = ([otherX, otherY, otherWidth]: number[]): boolean =>
      Math.abs(atY - otherY) < 20 && Math.abs(atX - otherX) < (width + otherWidth) / 2 + 6;
    if (taken.some(overprints)) continue;
    taken.push([atX, atY, width]);
    pen.beginPath();
    pen.roundRect(atX - width / 2, atY - 8, width, 15, dim === 1 ? 8 : 2);
    Object.assign(pen, { fillStyle: theme.background, strokeStyle: theme.foreground, lineWidth: 1 }).fill();
    if (dim === 2) pen.stroke();
    Object.assign(pen, { fillStyle: dim === 1 ? theme.link : theme.foreground }).fillText(text, atX, atY);
  }
}

/** Outlines show through whatever is in front, and a ring points out those too small to see. */
export function drawSelection(
  { pen, theme, camera, pane, model: { scene } }: Sheet,
  selection: NonNullable<State["selection"]>,
): void {
  const project = camera.projector(pane);
  const lines = divideSelection(scene, selection.elements).outlined.flatMap((element) => outlineOf(scene, element));
  if (selection.node !== undefined) lines.push(scene.points.subarray(3 * selection.node, 3 * selection.node + 3));
  const path = new Path2D();
  for (const line of lines) {
    const places = Array.from({ length: line.length / 3 }, (_, i) => project(line, 3 * i));
    path.moveTo(...places[0]);
    for (const place of places) path.lineTo(...place);
  }
  const [x, y] = lines.length ? project(lines[0]) : [NaN, NaN];
  const reach = Math.max(
    ...lines.map((line) => project(line, line.length - 3)).map(([px, py]) => Math.hypot(px - x, py - y)),
  );
  if (reach < LEAST_VISIBLE_OUTLINE) {
    path.moveTo(x + LEAST_VISIBLE_OUTLINE, y);
    path.arc(x, y, LEAST_VISIBLE_OUTLINE, 0, 2 * Math.PI);
  }
  Object.assign(pen, { lineJoin: "round", lineCap: "round" });
  Object.assign(pen, { strokeStyle: theme.background, lineWidth: 5 }).stroke(path);
  Object.assign(pen, { strokeStyle: theme.accent, lineWidth: 3 }).stroke(path);
}
