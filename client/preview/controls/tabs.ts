import { h } from "../dom.js";
import type { Store, Tab } from "../state.js";

/** The details beside the picture. The report's tab is there only while there is a report. */
export function tabs(store: Store, pages: Record<Tab, HTMLElement>): HTMLElement {
  const names = Object.keys(pages) as Tab[];
  const buttons = names.map((tab) => h("button", { role: "tab", onclick: () => store.set({ tab }) }, tab));
  const panels = names.map((tab) => h("div", { role: "tabpanel", ariaLabel: tab }, pages[tab]));
  const details = h("aside", {}, h("div", { role: "tablist" }, ...buttons), ...panels);
  store.watch(["tab", "subject"], ({ tab, subject }) => {
    const shown = tab === "report" && !subject.report ? "mesh" : tab;
    details.hidden = !shown;
    names.forEach((name, i) => {
      buttons[i].hidden = name === "report" && !subject.report;
      buttons[i].ariaSelected = String(name === shown);
      panels[i].hidden = name !== shown;
    });
  });
  return details;
}
