import { OPTION_GROUPS } from "../../jobs/options/index.js";
import type { AdaptReport, MeshFigures, PassFigures } from "../../jobs/report.js";
import { count, figure } from "../../support/words.js";
import type { CommandModule } from "../command.js";
import { table } from "../table.js";

export const command: CommandModule = {
  options: OPTION_GROUPS,
  async run([input], options, progress) {
    const { adapt } = await import("../../jobs/adapt.js");
    const report = await adapt(input, options, progress);
    return { report, text: describeAdaptation(report), warnings: report.warnings };
  },
};

export function describeAdaptation({
  input,
  output,
  dimension,
  order,
  norm,
  before,
  after,
  passes,
  stages,
}: AdaptReport): string {
  const row = (label: string, of: (figures: MeshFigures) => string): string[] => [label, of(before), of(after)];
  const hasError = before.estimatedError !== undefined || after.estimatedError !== undefined;
  const figures = table("lrr", [
    ["", "before", "after"],
    row(dimension === 3 ? "tetrahedra" : "triangles", ({ elements }) => count(elements)),
    row(`degrees of freedom (P${order})`, ({ dofs }) => count(dofs)),
    ...(hasError ? [row(`estimated error (${norm})`, error)] : []),
    row("unit edges", ({ unitEdges }) => `${(100 * unitEdges).toFixed(1)}%`),
    row("worst quality", ({ worstQuality }) =>
      worstQuality < 0.01 ? figure(worstQuality, 2) : worstQuality.toFixed(3),
    ),
    row("mean quality", ({ meanQuality }) => meanQuality.toFixed(3)),
  ]);
  const total = { name: "total", seconds: stages.reduce((sum, { seconds }) => sum + seconds, 0) };
  const times = table(
    "lr",
    [...stages, total].map(({ name, seconds }) => [name, `${seconds.toFixed(2)} s`]),
  );
  return [
    `Adapted ${input} into ${output}`,
    figures,
    ...(passes.length > 1 || before.watched ? [history([before, ...passes])] : []),
    times,
  ].join("\n\n");
}

function error({ estimatedError }: PassFigures): string {
  return estimatedError?.toExponential(2) ?? "-";
}

/** The input and the mesh of each pass, in the columns that any of them has a figure for. */
function history(meshes: PassFigures[]): string {
  const known = (value?: number): string => (value === undefined ? "-" : figure(value));
  const names = new Set(meshes.flatMap(({ watched }) => Object.keys(watched ?? {})));
  const columns = [
    ["pass", ...meshes.map((_, pass) => (pass ? String(pass) : "input"))],
    ["time", ...meshes.map(({ time }) => known(time))],
    ["elements", ...meshes.map(({ elements }) => count(elements))],
    ["dofs", ...meshes.map(({ dofs }) => count(dofs))],
    ["estimated error", ...meshes.map(error)],
    ...[...names].map((name) => [name, ...meshes.map(({ watched }) => known(watched?.[name]))]),
  ].filter((column) => column.slice(1).some((cell) => cell !== "-"));
  const rows = columns[0].map((_, row) => columns.map((column) => column[row]));
  return table("r".repeat(columns.length), rows);
}
