import { flagOf, OPTION_GROUPS } from "../../jobs/options/index.js";
import { runningOptions } from "../../jobs/options/running.js";
import { InputError } from "../../support/errors.js";
import { plural } from "../../support/words.js";
import type { CommandModule } from "../command.js";

const OF_THE_MESH_ALONE = ["Curving and placement", "Written file"];
const IDLE = [...Object.keys(runningOptions), "transfer"];

export const command: CommandModule<{ output?: string }> = {
  options: Object.fromEntries(
    Object.entries(OPTION_GROUPS).filter(([heading]) => !OF_THE_MESH_ALONE.includes(heading)),
  ),
  idle: IDLE,
  async run([input], { output, ...options }, progress) {
    if (output === undefined) throw new InputError("say with -o which .sol, .solb, .msh or .pos to write");
    for (const key of IDLE)
      if (key in options && key !== "threads") progress.warn(`${flagOf(key)} has no effect on a metric`);
    const { exportMetric } = await import("../../jobs/metric.js");
    const report = await exportMetric(input, { ...options, output }, progress);
    const text = `Wrote ${output}: a metric for about ${plural(report.elements, "element")} of degree ${report.order}`;
    return { report, text, warnings: report.warnings };
  },
};
