import { cellCount } from "../elements.js";
import { formatCount } from "../numbers.js";
import type { Store } from "../state.js";
import { drawLabels, drawPoints, drawSelection, write } from "./annotations.js";
import { colourInUse, groupKeys } from "./colouring.js";
import { drawEllipses } from "./ellipses.js";
import { drawAxes, drawRuler, drawScale, drawSwatches } from "./legend.js";
import { groupColour } from "./palette.js";
import type { Stage } from "./stage.js";

/** Draws all that is flat on the screen, on a canvas so that it is part of a saved picture. */
export function drawOverlay(pen: CanvasRenderingContext2D, stage: Stage, { state, scenes }: Store): void {
  const { theme, camera, whole, colouring } = stage;
  const ink = { pen, theme, camera };
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { textBaseline: "middle", font: `12px ${theme.font}` });
  if (!scenes.length) return;
  stage.panes.forEach((pane, side) => {
    const model = stage.models[side];
    if (!model) return;
    const sheet = { ...ink, pane, model };
    pen.save();
    pen.rect(pane.left, pane.top, pane.width, pane.height);
    pen.clip();
    drawPoints(sheet);
    if (state.ellipses && !stage.moving) drawEllipses(sheet, (x, y) => stage.ownerAt(x, y));
    if (state.selection?.side === side) drawSelection(sheet, state.selection);
    if (state.labels) drawLabels(sheet);
    pen.restore();
    pen.beginPath();
    const title = `${side ? "After" : "Before"} · ${formatCount(cellCount(model.scene))} elements`;
    pen.textAlign = "center";
    if (stage.panes.length > 1) write(ink, title, pane.left + pane.width / 2, pane.top - 11);
  });
  (stage.flat ? drawRuler : drawAxes)(ink, whole);
  if (colouring.scale) drawScale(ink, colouring.scale, whole);
  else if (colourInUse(scenes, state) === "group") {
    const keys = groupKeys(scenes);
    const shown = scenes[scenes.length - 1].groups.filter(({ key, dim }) => dim > 0 && !state.hidden.includes(key));
    drawSwatches(
      ink,
      shown.map(({ key, name }) => ({ name, colour: groupColour(keys.indexOf(key)) })),
      whole,
    );
  }
}
