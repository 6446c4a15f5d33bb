import { OPTION_GROUPS } from "../../jobs/options/index.js";
import { InputError } from "../../support/errors.js";
import type { CommandModule } from "../command.js";

export const command: CommandModule<{ output?: string }> = {
  options: OPTION_GROUPS,
  async run([input], { output, ...options }, progress) {
    if (output === undefined) throw new InputError("say with -o which .sol, .solb, .msh or .pos to write");
    const { exportMetric } = await import("../../jobs/metric.js");
    const report = await exportMetric(input, { ...options, output }, progress);
    return { report, text: `Wrote the metric to ${report.output}`, warnings: report.warnings };
  },
};
