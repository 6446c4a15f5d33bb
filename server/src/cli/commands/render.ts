import { renderOptions } from "../../jobs/options/output.js";
import { render } from "../../jobs/render.js";
import type { CommandModule } from "../command.js";

export const command: CommandModule = {
  options: { "What to draw": renderOptions },
  run([input], options) {
    const report = render(input, options);
    return { report, text: `Wrote ${report.output}`, warnings: report.warnings };
  },
};
