import { meshOptions } from "../../jobs/options/geometry.js";
import { plural } from "../../support/words.js";
import type { CommandModule } from "../command.js";

export const command: CommandModule = {
  options: { Meshing: meshOptions },
  async run([input], options, progress) {
    const { meshGeometry } = await import("../../jobs/mesh.js");
    const report = await meshGeometry(input, options, progress);
    const { output, mesher, elements, nodes, warnings } = report;
    const maker = mesher === "gmsh" ? "Gmsh" : "the built-in mesher";
    return {
      report,
      text: `Wrote ${output}: ${plural(elements, "element")} and ${plural(nodes, "node")}, by ${maker}`,
      warnings,
    };
  },
};
