import type { AdaptReport, PassFigures } from "../../../server/src/protocol/index.js";
import { h, svg } from "../dom.js";
import { formatCount, formatError, formatValue } from "../numbers.js";

type Column = [heading: string, format: (mesh: PassFigures) => string];

const PLOT = { left: 46, right: 250, top: 8, bottom: 112 };

/** The estimated error of each pass on a logarithmic axis, and the same as a table. */
export function convergence({ before, passes }: AdaptReport): HTMLElement | undefined {
  if (passes.length < 2) return undefined;
  const meshes = [before, ...passes];
  const columns = columnsFor(meshes);
  const rows = meshes.map((mesh, pass) =>
    h("tr", {}, h("th", {}, pass ? String(pass) : "input"), ...columns.map(([, format]) => h("td", {}, format(mesh)))),
  );
  const heading = h("tr", {}, h("th", {}, "Pass"), ...columns.map(([name]) => h("th", {}, name)));
  return h(
    "section",
    {},
    h("h3", {}, "Convergence"),
    plot(meshes.map(({ estimatedError = 0 }) => Math.log10(estimatedError))),
    h("div", { className: "scrolling" }, h("table", {}, heading, ...rows)),
  );
}

function columnsFor(meshes: PassFigures[]): Column[] {
  const columns: Column[] = [
    ["Unknowns", ({ dofs }) => formatCount(dofs)],
    ["Error", ({ estimatedError }) => formatError(estimatedError)],
  ];
  if (meshes.some(({ time }) => time !== undefined))
    columns.unshift(["Time", ({ time = NaN }) => formatValue(time, 4)]);
  for (const name of new Set(meshes.flatMap(({ watched = {} }) => Object.keys(watched))))
    columns.push([name, ({ watched }) => formatValue(watched?.[name] ?? NaN, 6)]);
  return columns;
}

function plot(logarithms: number[]): SVGElement | undefined {
  const known = logarithms.flatMap((value, pass) => (Number.isFinite(value) ? [{ value, pass }] : []));
  if (known.length < 2) return undefined;
  const low = Math.floor(Math.min(...known.map(({ value }) => value)));
  const high = Math.max(low + 1, Math.ceil(Math.max(...known.map(({ value }) => value))));
  const xOf = (pass: number): number => PLOT.left + ((PLOT.right - PLOT.left) * pass) / (logarithms.length - 1);
  const yOf = (value: number): number => PLOT.bottom + ((PLOT.top - PLOT.bottom) * (value - low)) / (high - low);
  const ticks = (first: number, last: number): number[] => {
    const step = Math.ceil((last - first) / 7);
    return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => first + i * step);
  };
  return svg(
    "svg",
    { viewBox: "0 0 260 130", role: "img", "aria-label": "Estimated error of each pass" },
    ...ticks(low, high).flatMap((decade) => [
      svg("line", { x1: PLOT.left, x2: PLOT.right, y1: yOf(decade), y2: yOf(decade) }),
      svg("text", { x: PLOT.left - 8, y: yOf(decade) + 3, "text-anchor": "end" }, `1e${decade}`),
    ]),
    ...ticks(0, logarithms.length - 1).map((pass) =>
      svg("text", { x: xOf(pass), y: PLOT.bottom + 14, "text-anchor": "middle" }, String(pass)),
    ),
    svg("polyline", { points: known.map(({ value, pass }) => `${xOf(pass)},${yOf(value)}`).join(" ") }),
    ...known.map(({ value, pass }) => svg("circle", { cx: xOf(pass), cy: yOf(value), r: 3 })),
  );
}
