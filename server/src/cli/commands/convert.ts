import { convert } from "../../jobs/convert.js";
import { convertOptions } from "../../jobs/options/output.js";
import { InputError } from "../../support/errors.js";
import type { CommandModule } from "../command.js";

export const command: CommandModule<{ output?: string }> = {
  options: { "What to write": convertOptions },
  run([input, second], { output = second, ...options }) {
    if (output === undefined || (second ?? output) !== output)
      throw new InputError("name one file to write, after the input or with -o");
    const report = convert(input, output, options);
    return { report, text: `Wrote ${output} (${report.format})`, warnings: report.warnings };
  },
};
