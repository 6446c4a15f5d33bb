import type { Problem } from "../../formats/parsed.js";
import { checkOptions } from "../../jobs/options/quality.js";
import { plural } from "../../support/words.js";
import type { CommandModule } from "../command.js";

export const command: CommandModule = {
  options: { "What to report": checkOptions },
  async run([input], options, progress) {
    const { check } = await import("../../jobs/check.js");
    const report = await check(input, options, progress);
    const { diagnostics, errors, warnings } = report;
    const summary = `${input}: ${plural(errors, "error")}, ${plural(warnings, "warning")}`;
    return {
      report,
      text: [...diagnostics.map((problem) => asCompilersDo(problem, input)), summary].join("\n"),
      faulty: errors > 0,
    };
  },
};

/** The form that terminals and editors turn into a link. */
function asCompilersDo({ file, line, column, byte, severity, code, message }: Problem, input: string): string {
  const place = [file ?? input, line, line && column].filter((part) => part !== undefined).join(":");
  return `${place}: ${severity}: ${message}${byte === undefined ? "" : ` (at byte ${byte})`} [${code}]`;
}
