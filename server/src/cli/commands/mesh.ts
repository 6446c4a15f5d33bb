import * as geometry from "../../jobs/options/geometry.js";
import { plural } from "../../support/words.js";
import type { CommandModule } from "../command.js";

export const command: CommandModule = {
  options: { Meshing: { ...geometry }.meshOptions ?? {} },
  async run([input], options, progress) {
    const { meshGeometry } = await import("../../jobs/mesh.js").catch((error) => Promise.reject(error));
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
