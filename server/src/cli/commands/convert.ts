import { convert } from "../../jobs/convert.js";
import { convertOptions } from "../../jobs/options/output.js";
import type { CommandModule } from "../command.js";

export const command: CommandModule = {
  options: { "What to write": convertOptions },
  run([input, output], options) {
    const report = convert(input, output, options);
    return { report, text: `Wrote ${output} (${report.format})`, warnings: report.warnings };
  },
};
