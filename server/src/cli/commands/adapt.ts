import { OPTION_GROUPS } from "../../jobs/options/index.js";
import type { AdaptReport, MeshFigures } from "../../jobs/report.js";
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
  const error = ({ estimatedError }: { estimatedError?: number }): string => estimatedError?.toExponential(2) ?? "-";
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
  const history = table("rrrr", [
    ["pass", "elements", "dofs", hasError ? "error" : ""],
    ...passes.map((pass, i) => [String(i + 1), count(pass.elements), count(pass.dofs), hasError ? error(pass) : ""]),
  ]);
  const total = { name: "total", seconds: stages.reduce((sum, { seconds }) => sum + seconds, 0) };
  const times = table(
    "lr",
    [...stages, total].map(({ name, seconds }) => [name, `${seconds.toFixed(2)} s`]),
  );
  return [`Adapted ${input} into ${output}`, figures, ...(passes.length > 1 ? [history] : []), times].join("\n\n");
}
