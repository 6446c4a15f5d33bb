import { h } from "../dom.js";
import { colourInUse } from "../draw/colouring.js";
import type { Store } from "../state.js";

/** Overrides the ends of the colour scale, which otherwise follow the values. */
export function rangeControls(store: Store): HTMLElement {
  const onchange = (): void => {
    const [least, most] = [low, high].map(({ value }) =>
      value.trim() && Number.isFinite(Number(value)) ? Number(value) : undefined,
    );
    const colour = colourInUse(store.scenes, store.state);
    store.set({ range: { colour, low: least, high: most, logarithmic: logarithmic.checked || undefined } });
  };
  const [low, high] = ["least", "greatest"].map((end) =>
    h("input", { type: "text", placeholder: end, ariaLabel: `The ${end} value of the colour scale`, onchange }),
  );
  const logarithmic = h("input", { type: "checkbox", onchange });
  const logLabel = h("label", {}, logarithmic, "Log");
  const section = h("section", {}, h("h3", {}, "Colour scale"), h("div", { className: "range" }, low, high, logLabel));
  store.watch(["sides", "colour"], (state) => {
    const colour = colourInUse(store.scenes, state);
    const range = state.range?.colour === colour ? state.range : undefined;
    section.hidden = ["group", "none"].includes(colour);
    logLabel.hidden = ["anisotropy", "error"].includes(colour);
    low.value = String(range?.low ?? "");
    high.value = String(range?.high ?? "");
    logarithmic.checked = range?.logarithmic ?? false;
  });
  return section;
}
