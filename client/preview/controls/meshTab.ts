import type { Scene, SceneGroup } from "../../../server/src/protocol/index.js";
import { fill, h, textButton } from "../dom.js";
import { groupKeys } from "../draw/colouring.js";
import { groupColour } from "../draw/palette.js";
import { formatCount, formatValue } from "../numbers.js";
import type { Store } from "../state.js";
import { histograms } from "./histograms.js";
import { rangeControls } from "./range.js";

const MOST_GROUPS = 500;

export function meshTab(store: Store): HTMLElement {
  const facts = h("table");
  const groups = h("div", { className: "groups" });
  const showHidden = (): void => {
    for (const box of groups.querySelectorAll("input")) box.checked = !store.state.hidden.includes(box.value);
  };
  store.watch(["sides"], () => {
    const scene = store.scenes.at(-1);
    const keys = groupKeys(store.scenes);
    fill(
      facts,
      ...(scene ? factsOf(scene) : []).map(([name, value]) => h("tr", {}, h("th", {}, name), h("td", {}, value))),
    );
    fill(
      groups,
      ...(scene?.groups ?? []).slice(0, MOST_GROUPS).map((group) => groupRow(store, group, keys.indexOf(group.key))),
    );
    showHidden();
  });
  store.watch(["hidden"], showHidden);
  const all = textButton("All", "Show every group", () => store.set({ hidden: [] }));
  const none = textButton("None", "Hide every group", () => store.set({ hidden: groupKeys(store.scenes) }));
  return h(
    "div",
    {},
    h(
      "div",
      { className: "columns" },
      h("section", {}, h("h3", {}, "Contents"), facts),
      h("section", {}, h("h3", {}, "Groups", h("span", {}, all, none)), groups),
    ),
    histograms(store),
    h("div", { className: "columns" }, rangeControls(store)),
  );
}

function factsOf({ contents, box, flat }: Scene): string[][] {
  const extent = box.low.slice(0, flat ? 2 : 3).map((low, axis) => formatValue(box.high[axis] - low));
  return [...contents.map(({ name, count }) => [name, formatCount(count)]), ["Extent", extent.join(" × ")]];
}

function groupRow(store: Store, { key, name, dim, elements }: SceneGroup, place: number): HTMLElement {
  const onchange = (): void => {
    const others = store.state.hidden.filter((hidden) => hidden !== key);
    store.set({ hidden: box.checked ? others : [...others, key] });
  };
  const box = h("input", { type: "checkbox", value: key, onchange });
  const swatch = h("i");
  swatch.style.background = groupColour(place);
  return h(
    "label",
    { title: name },
    box,
    swatch,
    h("span", {}, name),
    h("small", {}, `${dim}D · ${formatCount(elements)}`),
  );
}
