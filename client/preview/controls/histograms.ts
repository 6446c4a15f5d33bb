import type { Distribution } from "../../../server/src/protocol/index.js";
import { fill, h } from "../dom.js";
import { valueAt } from "../draw/colouring.js";
import { formatCount, formatValue } from "../numbers.js";
import type { Store } from "../state.js";

/** The histograms of the last mesh, beside those of the mesh before. A click on a bar marks its elements. */
export function histograms(store: Store): HTMLElement {
  const charts = h("div", { className: "columns" });
  const showSelected = (): void => {
    const { bars } = store.state;
    for (const bar of charts.querySelectorAll("button"))
      bar.ariaPressed = String(bar.name === bars?.name && (bars.mask & Number(bar.value)) !== 0);
  };
  store.watch(["sides"], () => {
    const [last, before] = store.scenes.map(({ measures }) => measures.distributions).reverse();
    const twinOf = ({ name, low, high }: Distribution): Distribution | undefined =>
      before?.find((other) => other.name === name && other.low === low && other.high === high);
    fill(charts, ...(last ?? []).map((distribution) => chart(store, distribution, twinOf(distribution))));
    showSelected();
  });
  store.watch(["bars"], showSelected);
  return charts;
}

function chart(store: Store, distribution: Distribution, before?: Distribution): HTMLElement {
  const { name, counts, counted } = distribution;
  const [shares, sharesBefore] = [counts, before?.counts ?? []].map((own) =>
    own.map((count) => count / (own.reduce((a, b) => a + b) || 1)),
  );
  const tallest = Math.max(...shares, ...sharesBefore);
  const column = (className: string, share: number): HTMLElement => {
    const element = h("span", { className });
    // A single bad element matters, and must not vanish beside thousands of good ones.
    element.style.height = share ? `max(2px, ${(100 * share) / tallest}%)` : "0";
    return element;
  };
  const tick = (share: number): string => formatValue(valueAt(distribution, share));
  const bars = counts.map((count, bin) => {
    const title = `${tick(bin / counts.length)} to ${tick((bin + 1) / counts.length)}: ${formatCount(count)} ${counted}${before ? `, before ${formatCount(before.counts[bin])}` : ""}`;
    const onclick = (): void => {
      const { bars } = store.state;
      const mask = (bars?.name === name ? bars.mask : 0) ^ (1 << bin);
      store.set({ bars: mask ? { name, mask } : undefined });
    };
    const disabled = !count && !before?.counts[bin];
    return h(
      "button",
      { name, value: String(1 << bin), title, ariaLabel: title, disabled, onclick },
      before && column("before", sharesBefore[bin]),
      column("after", shares[bin]),
    );
  });
  return h(
    "section",
    {},
    h(
      "h3",
      {},
      name,
      before &&
        h(
          "span",
          { className: "key" },
          h("i", { className: "before" }),
          "before",
          h("i", { className: "after" }),
          "after",
        ),
    ),
    h("div", { className: "histogram", role: "group", ariaLabel: name }, ...bars),
    h(
      "div",
      { className: "ticks" },
      ...(distribution.logarithmic ? [0, 0.5, 1] : [0, 0.2, 0.4, 0.6, 0.8, 1]).map((share) =>
        h("span", {}, tick(share)),
      ),
    ),
  );
}
