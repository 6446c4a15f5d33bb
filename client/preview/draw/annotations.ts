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

const ELLIPSE_SPACING = 30;
const LEAST_ELLIPSE_RADIUS = 10;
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
export function drawLabels(sheet: Sheet): void {
  const { pen, theme, camera, pane, model } = sheet;
  const project = camera.projector(pane);
  const taken = new Set<string>();
  pen.textAlign = "center";
  for (const { text, dim, position } of model.scene.labels) {
    const [x, y] = project(position);
    const cell = `${Math.round(x / 24)} ${Math.round(y / 16)}`;
    if (taken.has(cell) || Math.abs(x - pane.left) > 2 * pane.width || Math.abs(y - pane.top) > 2 * pane.height)
      continue;
    taken.add(cell);
    pen.font = `${["", "italic", "bold"][dim]} 12px ${theme.font}`;
    write(sheet, text, dim ? x : x + 10, dim ? y : y - 10, dim === 1 ? theme.link : theme.foreground);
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

/**
 * The metric at the elements under a grid of pixels, as ellipses whose diameters are unit lengths. One too small to
 * see is enlarged, and drawn thinner.
 */
export function drawEllipses(
  { pen, theme, camera, pane, model: { scene } }: Sheet,
  ownerAt: (x: number, y: number) => number,
): void {
  const { ellipsoids } = scene.measures;
  if (!ellipsoids) return;
  const project = camera.projector(pane);
  const [u, v] = [0, 1].map((index) => camera.axis(index).toArray());
  const seen = new Set([-1]);
  for (let y = pane.top + ELLIPSE_SPACING / 2; y < pane.top + pane.height; y += ELLIPSE_SPACING) {
    for (let x = pane.left + ELLIPSE_SPACING / 2; x < pane.left + pane.width; x += ELLIPSE_SPACING) {
      const element = ownerAt(x, y);
      if (seen.has(element)) continue;
      seen.add(element);
      const [xx, xy, yy, xz, yz, zz] = ellipsoids.subarray(6 * element, 6 * element + 6);
      const form = (a: number[], b: number[]): number =>
        a[0] * (xx * b[0] + xy * b[1] + xz * b[2]) +
        a[1] * (xy * b[0] + yy * b[1] + yz * b[2]) +
        a[2] * (xz * b[0] + yz * b[1] + zz * b[2]);
      const [uu, uv, vv] = [form(u, u), form(u, v), form(v, v)];
      const spread = Math.hypot((uu - vv) / 2, uv);
      const [major, minor] = [spread, -spread].map(
        (part) => (Math.sqrt(Math.max(0, (uu + vv) / 2 + part)) * scene.box.diagonal) / camera.pixel / 2,
      );
      if (!(major > 0)) continue;
      const growth = Math.max(1, LEAST_ELLIPSE_RADIUS / major);
      pen.beginPath();
      pen.ellipse(
        ...project(centreOf(scene, element)),
        growth * major,
        growth * minor,
        -Math.atan2(2 * uv, uu - vv) / 2,
        0,
        2 * Math.PI,
      );
      Object.assign(pen, { strokeStyle: theme.accent, lineWidth: growth > 1 ? 1 : 1.8 }).stroke();
    }
  }
}
