import { resolve } from "node:path";
import type { Problem } from "../../formats/parsed.js";
import type { Script } from "../../geo/evaluate/script.js";
import { requireCountWithin } from "../../geo/mesher/count.js";
import { meshObstacle, meshPlanar } from "../../geo/mesher/planar.js";
import { findPoorElements, type Criterion } from "../../geo/mesher/poorElements.js";
import { Refusal } from "../../geo/mesher/refusal.js";
import { Sizes } from "../../geo/mesher/sizes.js";
import { problemOf, type Finding } from "../../geo/syntax/source.js";
import { emptyMesh, type Mesh } from "../../mesh/mesh.js";
import { SILENT } from "../../support/progress.js";
import { count } from "../../support/words.js";
import type { CheckReport } from "../check.js";
import type { QualitySettings } from "../options/quality.js";
import { MOST_GMSH_ELEMENTS } from "./model.js";
import { firstError, readScript } from "./script.js";

/** A larger mesh is not made unasked, for a preview or to judge its elements. */
const MOST_TRIAL_ELEMENTS = 200_000;

export interface Trial {
  mesh?: Mesh;
  /** Why there is no mesh. */
  note?: string;
  /** What meshing found wrong. */
  findings: Finding[];
}

/** Meshes a script if that is quick and needs no other program. */
export function tryMeshing(script: Script): Trial {
  if (firstError(script)) return { note: "There is no mesh while the script has errors.", findings: [] };
  try {
    const elements = requireCountWithin(script, new Sizes(script), MOST_GMSH_ELEMENTS);
    const obstacle = meshObstacle(script);
    if (obstacle) {
      const unknown = script.unknown ? ", and what it makes is not shown" : "";
      return { note: `${obstacle.what} needs Gmsh${unknown}. Run Mesh Geometry to see the mesh.`, findings: [] };
    }
    const tooMany = {
      note: `The mesh has over ${count(MOST_TRIAL_ELEMENTS)} elements. Run Mesh Geometry to see it.`,
      findings: [],
    };
    if (elements > MOST_TRIAL_ELEMENTS) return tooMany;
    try {
      return { mesh: meshPlanar(script, { mostElements: 2 * MOST_TRIAL_ELEMENTS }, SILENT), findings: [] };
    } catch (error) {
      if (error instanceof Refusal && error.finding.code === "too-fine") return tooMany;
      throw error;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Gmsh has its own ways round some of what stops our mesher.
    const severity = error.finding.code === "too-fine" ? "error" : "warning";
    return { note: error.reason, findings: [{ ...error.finding, severity }] };
  }
}

/** The problems that only meshing shows. */
function judgeMesh(script: Script, settings: QualitySettings): { problems: Problem[]; mesh?: Mesh } {
  const { mesh, findings } = tryMeshing(script);
  const criteria: Criterion[] = [
    { measure: "sicn", name: "SICN", limit: settings.minSicn, sign: 1 },
    { measure: "gamma", name: "gamma", limit: settings.minGamma, sign: 1 },
    { measure: "sige", name: "SIGE", limit: settings.minSige, sign: 1 },
    { measure: "minAngle", name: "an angle of", limit: settings.minAngle, sign: 1 },
    { measure: "maxAngle", name: "an angle of", limit: settings.maxAngle % 180, sign: -1 },
  ];
  const poor = mesh
    ? findPoorElements(
        script,
        mesh,
        criteria.filter(({ limit }) => limit > 0),
      )
    : [];
  // A structured grid is stretched because its author says so.
  const meant = new Set(
    settings.stretching === "allow" ? script.model.all(2).map((surface) => surface.structure?.origin) : [],
  );
  return { problems: [...findings, ...poor.filter(({ span }) => !meant.has(span))].map(problemOf), mesh };
}

/** For an editor, which gives the texts of a script and then of the files that it includes. */
export function meshingProblems(
  texts: { path: string; text: string }[],
  settings: QualitySettings,
  withCrossings: boolean,
): Problem[] {
  const openText = (wanted: string): string | undefined => texts.find(({ path }) => resolve(path) === wanted)?.text;
  const script = readScript(texts[0].path, texts[0].text, { openText });
  const crossings = script.findings.filter(({ code }) => withCrossings && code === "crossing");
  return [...crossings.map(problemOf), ...judgeMesh(script, settings).problems];
}

/** The problems of a .geo file in the order of its lines, and then those of what it includes. */
export function checkGeometry(input: string, text: string | undefined, settings: QualitySettings): CheckReport {
  const script = readScript(input, text);
  const { problems, mesh = emptyMesh() } = judgeMesh(script, settings);
  const all = [...script.findings.map(problemOf), ...problems];
  all.sort((a, b) => Number(a.file !== input) - Number(b.file !== input) || a.line! - b.line!);
  return {
    input,
    nodes: mesh.nodeTags.length,
    elements: mesh.blocks.reduce((sum, { type, tags }) => sum + (type.dim === 2 ? tags.length : 0), 0),
    errors: all.filter(({ severity }) => severity === "error").length,
    warnings: all.filter(({ severity }) => severity === "warning").length,
    diagnostics: all.slice(0, settings.maxDiagnostics).map(({ severity, code, message, file, line, column }) => ({
      severity,
      code,
      message,
      file: file === input ? undefined : file,
      line,
      column,
    })),
  };
}
