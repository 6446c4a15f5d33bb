import { resolve } from "node:path";
import type { Problem } from "../../formats/parsed.js";
import type { Script } from "../../geo/evaluate/script.js";
import { findPoorElements, type Criterion } from "../../geo/mesher/poorElements.js";
import { problemOf } from "../../geo/syntax/source.js";
import { emptyMesh, type Mesh } from "../../mesh/mesh.js";
import type { CheckReport } from "../check.js";
import type { QualitySettings } from "../options/quality.js";
import { readScript, type ScriptOptions } from "./script.js";
import { tryMeshing } from "./trial.js";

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
  const asked = criteria.filter(({ limit }) => limit > 0);
  const poor = mesh ? findPoorElements(script, mesh, asked) : [];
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
export function checkGeometry(
  input: string,
  text: string | undefined,
  settings: QualitySettings,
  reading?: ScriptOptions,
): CheckReport {
  const script = readScript(input, text, reading);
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
