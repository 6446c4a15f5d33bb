import type { Script } from "../../geo/evaluate/script.js";
import { requireCountWithin } from "../../geo/mesher/count.js";
import { meshObstacle } from "../../geo/mesher/obstacles.js";
import { meshPlanar } from "../../geo/mesher/planar.js";
import { Refusal } from "../../geo/mesher/refusal.js";
import { Sizes } from "../../geo/mesher/sizes.js";
import type { Finding } from "../../geo/syntax/source.js";
import type { Mesh } from "../../mesh/mesh.js";
import { SILENT } from "../../support/progress.js";
import { count } from "../../support/words.js";
import { MOST_GMSH_ELEMENTS } from "./model.js";
import { firstError } from "./script.js";

/** A larger mesh is not made unasked, for a preview or to judge its elements. */
const MOST_TRIAL_ELEMENTS = 200_000;

export interface Trial {
  mesh?: Mesh;
  /** Why there is no mesh. */
  note?: string;
  /** What meshing found wrong. */
  findings: Finding[];
}

const TOO_MANY: Trial = {
  note: `The mesh has over ${count(MOST_TRIAL_ELEMENTS)} elements. Run Mesh Geometry to see it.`,
  findings: [],
};

/** Meshes a script if that is quick and needs no other program. */
export function tryMeshing(script: Script): Trial {
  if (firstError(script)) return { note: "There is no mesh while the script has errors.", findings: [] };
  try {
    const elements = requireCountWithin(script, new Sizes(script), MOST_GMSH_ELEMENTS);
    const obstacle = meshObstacle(script);
    if (!obstacle) return elements > MOST_TRIAL_ELEMENTS ? TOO_MANY : meshIfSmall(script);
    const unknown = script.unknown ? ", and what it makes is not shown" : "";
    return { note: `${obstacle.what} needs Gmsh${unknown}. Run Mesh Geometry to see the mesh.`, findings: [] };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Gmsh has its own ways round some of what stops our mesher.
    const severity = error.finding.code === "too-fine" ? "error" : "warning";
    return { note: error.reason, findings: [{ ...error.finding, severity }] };
  }
}

/** The guess at the count errs towards too few. */
function meshIfSmall(script: Script): Trial {
  try {
    return { mesh: meshPlanar(script, { mostElements: 2 * MOST_TRIAL_ELEMENTS }, SILENT), findings: [] };
  } catch (error) {
    if (error instanceof Refusal && error.finding.code === "too-fine") return TOO_MANY;
    throw error;
  }
}
