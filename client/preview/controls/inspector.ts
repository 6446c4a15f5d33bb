import type { Scene } from "../../../server/src/protocol/index.js";
import type { FromPreview } from "../../src/panel/messages.js";
import { h } from "../dom.js";
import { colourInUse, FIELD } from "../draw/colouring.js";
import type { Stage } from "../draw/stage.js";
import { atLine, batchOf, worstElements } from "../elements.js";
import { digitsFor, formatValue } from "../numbers.js";
import type { Store } from "../state.js";

const MOST_WORST = 200;

/** Selects elements, links them to their lines, and says in the status line what they are. */
export class Inspector {
  readonly element = h("div", { className: "status", role: "status" });
  private worst?: { elements: number[]; rank: number };

  constructor(
    private readonly store: Store,
    private readonly stage: Stage,
    private readonly send: (message: FromPreview) => void,
  ) {
    store.watch(["sides"], () => (this.worst = undefined));
    store.watch(["sides", "selection"], () => this.describeSelection());
    stage.element.onpointerleave = () => this.describeSelection();
  }

  click(x: number, y: number): void {
    const hit = this.stage.pick(x, y);
    if (hit) this.select(hit.side, hit.element);
    else this.store.set({ selection: undefined });
  }

  hover(x: number, y: number): void {
    const hit = this.stage.pick(x, y);
    const scene = hit && this.store.state.sides[hit.side].scene;
    if (scene) this.element.textContent = this.describe(scene, hit.element);
    else this.describeSelection();
  }

  followCursor(side: number, line: number): void {
    const { sides, selection } = this.store.state;
    const scene = sides[side]?.scene;
    // A click moves the cursor too, and must not be widened to all that its line makes.
    if (!scene || (selection?.side === side && scene.lines?.[selection.elements[0]] === line)) return;
    const found = atLine(scene, line);
    if (found.elements.length || found.node !== undefined) this.store.set({ selection: { side, ...found } });
    else if (selection) this.store.set({ selection: undefined });
  }

  stepWorst(by: number): void {
    const side = this.store.state.sides.length - 1;
    const scene = this.store.state.sides[side]?.scene;
    if (!scene) return;
    const worst = (this.worst ??= { elements: worstElements(scene, MOST_WORST), rank: -1 });
    if (!worst.elements.length) return;
    worst.rank = Math.min(Math.max(0, worst.rank + by), worst.elements.length - 1);
    this.select(side, worst.elements[worst.rank]);
    this.stage.focus(scene, worst.elements[worst.rank]);
  }

  private select(side: number, element: number): void {
    const scene = this.store.state.sides[side].scene as Scene;
    const line = scene.lines?.[element];
    const wholeCurve = line && scene.labels.length && batchOf(scene, element).dim === 1;
    const elements = wholeCurve
      ? atLine(scene, line).elements.filter((other) => scene.entities[other] === scene.entities[element])
      : [element];
    this.store.set({ selection: { side, elements } });
    if (line) this.send({ kind: "reveal", side, line });
  }

  private describeSelection(): void {
    const { selection, sides } = this.store.state;
    const scene = selection && sides[selection.side]?.scene;
    const { elements = [], node } = selection ?? {};
    const rank = this.worst?.elements[this.worst.rank] === elements[0] ? this.worst?.rank : undefined;
    let text = this.stage.flat
      ? "Drag to pan, scroll to zoom, click for the line"
      : "Drag to turn, Shift+drag to pan, scroll to zoom";
    if (scene && node !== undefined)
      text = `Node at ${[...scene.points.subarray(3 * node, 3 * node + 3)].map((x) => formatValue(x, 6)).join(", ")}`;
    else if (scene && elements.length > 1) text = `Line ${scene.lines?.[elements[0]]} of ${sides[selection.side].name}`;
    else if (scene) text = (rank === undefined ? "" : `Worst ${rank + 1}: `) + this.describe(scene, elements[0]);
    this.element.textContent = text;
  }

  private describe(scene: Scene, element: number): string {
    const { quality, anisotropy, errors } = scene.measures;
    const measures = { quality, anisotropy, error: errors ?? [] };
    return [
      `${batchOf(scene, element).name} ${scene.tags[element]}`,
      scene.memberships[scene.entities[element]].map((group) => scene.groups[group].name).join(", "),
      this.fieldOn(scene, element),
      ...Object.entries(measures).map(
        ([name, values]) => Number.isFinite(values[element]) && `${name} ${formatValue(values[element])}`,
      ),
    ]
      .filter(Boolean)
      .join(" · ");
  }

  private fieldOn(scene: Scene, element: number): string | undefined {
    const { scenes, state } = this.store;
    const { colouring } = this.stage;
    if (!colourInUse(scenes, state).startsWith(FIELD) || !colouring?.scale) return undefined;
    const batch = batchOf(scene, element);
    const values = batch.faces.flatMap(({ samples }, side) => {
      const own = new Float32Array(samples);
      colouring.samplerFor(scene)(batch, element - batch.first, side, element, own, 0);
      return [...own];
    });
    const { low, high, title } = colouring.scale;
    const ends = [Math.min(...values), Math.max(...values)]
      .filter(Number.isFinite)
      .map((value) => formatValue(value, digitsFor(low, high)));
    return ends.length ? `${title}: ${[...new Set(ends)].join(" to ")}` : undefined;
  }
}
