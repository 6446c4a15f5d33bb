import { dropdown, h, iconButton, offer, slider, textButton } from "../dom.js";
import { colourInUse, componentName, FIELD, fieldNames, fieldOf } from "../draw/colouring.js";
import type { Stage } from "../draw/stage.js";
import { formatValue } from "../numbers.js";
import type { Store } from "../state.js";

export interface ToolbarActions {
  stepWorst(by: number): void;
  savePicture(): void;
}

const COLOURS: [string, string][] = [
  ["group", "Group"],
  ["quality", "Quality"],
  ["anisotropy", "Anisotropy"],
  ["error", "Estimated error"],
  ["none", "No colour"],
];

export function toolbar(store: Store, stage: Stage, actions: ToolbarActions): HTMLElement {
  const labels = toggle(store, "labels", "Tags", "Show the tags of points, curves and surfaces (T)");
  store.watch(["sides"], () => (labels.hidden = !store.scenes.some((scene) => scene.labels.length)));
  const details = iconButton("layout-sidebar-right", "Show details (D)", () =>
    store.set({ tab: store.state.tab ? undefined : "mesh" }),
  );
  store.watch(["tab"], ({ tab }) => (details.ariaPressed = String(Boolean(tab))));
  return h(
    "div",
    { className: "toolbar", role: "toolbar" },
    colourControls(store),
    h(
      "span",
      {},
      toggle(store, "edges", "Edges", "Show edges (E)"),
      toggle(store, "ellipses", "Metric", "Show the metric's ellipses (M)"),
      labels,
    ),
    cutControls(store, stage),
    h(
      "span",
      { className: "end" },
      iconButton("screen-full", "Fit (F)", () => stage.fit()),
      iconButton("chevron-left", "Previous of the worst elements (Shift+W)", () => actions.stepWorst(-1)),
      iconButton("chevron-right", "Next of the worst elements (W)", () => actions.stepWorst(1)),
      iconButton("device-camera", "Save as PNG", actions.savePicture),
      details,
    ),
  );
}

function toggle(store: Store, key: "edges" | "ellipses" | "labels", text: string, title: string): HTMLElement {
  const button = textButton(text, title, () => store.set({ [key]: !store.state[key] }));
  store.watch([key], (state) => (button.ariaPressed = String(state[key])));
  return button;
}

function colourControls(store: Store): HTMLElement {
  const colour = dropdown("Colour by", (value) => store.set({ colour: value }));
  const component = dropdown("Component", (value) => store.set({ component: Number(value) }));
  const step = slider("Time step", (value) => store.set({ stepsBack: Number(step.max) - value }));
  store.watch(["sides", "colour", "stepsBack"], (state) => {
    const { scenes } = store;
    const chosen = colourInUse(scenes, state);
    offer(colour, [...fieldNames(scenes).map((name): [string, string] => [FIELD + name, name]), ...COLOURS], chosen);
    const { components = 1, steps = [] } = scenes.map((scene) => fieldOf(scene, chosen)).find(Boolean) ?? {};
    const names = Array.from({ length: components + 1 }, (_, i): [string, string] => [
      String(i - 1),
      componentName(components, i - 1),
    ]);
    offer(component, names, String(state.component < components ? state.component : -1));
    component.hidden = components < 2;
    step.hidden = steps.length < 2;
    step.max = String(steps.length - 1);
    step.value = String(steps.length - 1 - state.stepsBack);
    step.ariaValueText = `t = ${formatValue(steps[step.valueAsNumber]?.time, 5)}`;
  });
  return h("span", {}, colour, component, step);
}

function cutControls(store: Store, stage: Stage): HTMLElement {
  const axis = dropdown("Cutting plane", (value) => {
    // The half that faces the viewer is the one to take away.
    const facing = stage.camera.axis(2).toArray();
    const normal = value === "view" ? facing : facing.map((along, i) => ("xyz"[i] !== value ? 0 : along < 0 ? -1 : 1));
    store.set({ cut: value ? { axis: value, normal, share: 0.5 } : undefined });
  });
  const place = slider("Place of the cutting plane", (value) =>
    store.set({ cut: store.state.cut && { ...store.state.cut, share: value / 200 } }),
  );
  const flip = iconButton("arrow-swap", "Keep the other side", () => {
    const { cut } = store.state;
    store.set({ cut: cut && { ...cut, normal: cut.normal.map((along) => -along), share: 1 - cut.share } });
  });
  const controls = h("span", {}, axis, Object.assign(place, { max: "200" }), flip);
  store.watch(["sides", "cut"], ({ cut }) => {
    offer(
      axis,
      [
        ["", "No cut"],
        ["x", "Cut x"],
        ["y", "Cut y"],
        ["z", "Cut z"],
        ["view", "Cut facing me"],
      ],
      cut?.axis ?? "",
    );
    controls.hidden = stage.flat;
    place.hidden = flip.hidden = !cut;
    place.value = String(200 * (cut?.share ?? 0));
  });
  return controls;
}
