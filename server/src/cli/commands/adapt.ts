import type { AdaptRequest } from "../../jobs/adapt.js";
import { OPTION_GROUPS } from "../../jobs/options/index.js";
import { batchOptions } from "../../jobs/options/running.js";
import type { AdaptReport, MeshFigures, PassFigures } from "../../jobs/report.js";
import { InputError } from "../../support/errors.js";
import { count, figure } from "../../support/words.js";
import type { CommandModule } from "../command.js";
import { table } from "../table.js";

const batch = (): Promise<typeof import("../../jobs/parmmg/batch.js")> => import("../../jobs/parmmg/batch.js");

export const command: CommandModule<AdaptRequest & { prepare?: string; collect?: string }> = {
  options: { ...OPTION_GROUPS, "Batch jobs": batchOptions },
  async run([input], { prepare, collect, ...options }, progress) {
    if (prepare !== undefined) {
      if (collect !== undefined) throw new InputError("give only one of --prepare and --collect");
      const report = await (await batch()).prepareParMmg(input, prepare, options, progress);
      const text = `Prepared ${prepare}. Run or submit ${report.script}, then adapt ${input} with --collect ${prepare}`;
      return { report, text, warnings: report.warnings };
    }
    const report = await (collect === undefined
      ? (await import("../../jobs/adapt.js")).adapt(input, options, progress)
      : (await batch()).collectParMmg(input, collect, options, progress));
    return { report, text: describeAdaptation(report), warnings: report.warnings };
  },
};

function describeAdaptation({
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
