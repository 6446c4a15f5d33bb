import type { AdaptReport, MeshFigures } from "../../../server/src/protocol/index.js";
import { fill, h, textButton } from "../dom.js";
import { formatCount, formatError, formatValue } from "../numbers.js";
import type { Store } from "../state.js";
import { convergence } from "./convergence.js";
import { histograms } from "./histograms.js";

const FIGURES: [string, (figures: MeshFigures) => string][] = [
  ["Elements", ({ elements }) => formatCount(elements)],
  ["Unknowns", ({ dofs }) => formatCount(dofs)],
  ["Estimated error", ({ estimatedError }) => formatError(estimatedError)],
  ["Unit edges", ({ unitEdges }) => `${(100 * unitEdges).toFixed(1)}%`],
  ["Worst quality", ({ worstQuality }) => worstQuality.toFixed(3)],
  ["Mean quality", ({ meanQuality }) => meanQuality.toFixed(3)],
];

export function reportTab(store: Store, closeComparison: () => void): HTMLElement {
  const [summary, times] = [h("div", { className: "columns" }), h("div", { className: "columns" })];
  store.watch(["subject", "sides"], ({ subject: { report }, sides }) => {
    if (!report) return;
    const close = textButton("Close", "Close the comparison", closeComparison);
    const warnings = report.warnings.map((warning) => h("p", { className: "warning" }, warning));
    const heading = h("h3", {}, h("span", { title: report.output }, sides[1]?.name), close);
    fill(summary, h("section", {}, heading, headline(report), ...warnings, comparison(report)), convergence(report));
    fill(times, stages(report));
  });
  return h("div", {}, summary, histograms(store), times);
}

function headline({ before, after, norm, order }: AdaptReport): HTMLElement | undefined {
  const gain = (before.estimatedError ?? NaN) / (after.estimatedError ?? NaN);
  if (!(gain > 0 && gain < Infinity)) return undefined;
  const change = `${formatValue(Math.max(gain, 1 / gain), 2)} times ${gain >= 1 ? "lower" : "higher"}`;
  return h("p", {}, `The estimated ${norm} error at degree ${order} is `, h("strong", {}, change), ".");
}

function comparison({ before, after }: AdaptReport): HTMLElement {
  const rows = FIGURES.map(([name, format]) =>
    h("tr", {}, h("th", {}, name), h("td", {}, format(before)), h("td", {}, format(after))),
  );
  return h("table", {}, h("tr", {}, h("th"), h("th", {}, "Before"), h("th", {}, "After")), ...rows);
}

function stages({ stages }: AdaptReport): HTMLElement {
  const rows = stages.map(({ name, seconds }) =>
    h("tr", {}, h("th", {}, name), h("td", {}, `${seconds.toFixed(2)} s`)),
  );
  return h("section", {}, h("h3", {}, "Time"), h("table", {}, ...rows));
}
