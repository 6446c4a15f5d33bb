import type { Mesh } from "../../mesh/mesh.js";
import type { FaultCode } from "../../quality/faults/findings.js";
import { inspect } from "../../quality/faults/inspect.js";
import { plural } from "../../support/words.js";
import { qualitySchema } from "../options/quality.js";

const DEFECTS: FaultCode[] = ["hole", "flipped-facets", "non-manifold"];
const MOST_OF_A_KIND = 3;

/** Where a surface that should bound a body, as an STL does, is open, turned over or branched. */
export function surfaceWarnings(mesh: Mesh): string[] {
  const settings = qualitySchema.parse({ minSicn: 0, minScaledJacobian: 0, maxDiagnostics: MOST_OF_A_KIND });
  const { findings } = inspect(mesh, settings, { closed: true });
  const worst = findings.worst(Infinity).filter(({ code }) => DEFECTS.includes(code));
  const all = findings.counts().reduce((sum, { code, count }) => sum + (DEFECTS.includes(code) ? count : 0), 0);
  const rest =
    all > worst.length ? [`The surface has ${plural(all - worst.length, "more defect")}, which a check lists.`] : [];
  return [...worst.map(({ message }) => message), ...rest];
}
