import type { ParsedMesh, Problem } from "../formats/parsed.js";
import { inspect } from "../quality/faults/inspect.js";
import type { Misoriented } from "../quality/faults/orientation.js";
import type { QualitySummary } from "../quality/faults/poorShapes.js";
import type { NamedMetric } from "../quality/ownMetric.js";
import { completed, SILENT, type Progress } from "../support/progress.js";
import { judgingMetric } from "./checking/metric.js";
import { listProblems, type Tally } from "./checking/problems.js";
import { solutionProblems } from "./checking/solution.js";
import { loadText, parseFile } from "./files.js";
import { isGeo } from "./input.js";
import { checked } from "./options/declare.js";
import { checkSchema, type CheckOptions, type QualitySettings } from "./options/quality.js";

export interface CheckReport {
  input: string;
  nodes: number;
  /** Those of the highest dimension. */
  elements: number;
  /** These count what is not listed too. */
  errors: number;
  warnings: number;
  /** The SICN of the valid elements, in the metric of this name if there is one. */
  quality?: QualitySummary & { metric?: string };
  diagnostics: Problem[];
}

/** All that is known of one version of a mesh file, as plain data. */
export interface MeshAnalysis extends Tally {
  parsed: ParsedMesh;
  cells: number;
  metric?: NamedMetric;
  misoriented: Misoriented;
  quality?: QualitySummary;
}

/** Finds what is wrong with a file, or with the editor's `text` of it. Throws only if it cannot be opened. */
export async function check(
  input: string,
  { text, ...options }: CheckOptions & { text?: string } = {},
  progress: Partial<Progress> = {},
): Promise<CheckReport> {
  const settings = checked(checkSchema, options);
  if (isGeo(input)) return (await import("./geo/check.js")).checkGeometry(input, text, settings);
  const { parsed, cells, errors, warnings, quality, metric, problems } = analyseMesh(
    input,
    text,
    settings,
    completed(progress),
  );
  return {
    input,
    nodes: parsed.mesh.nodeTags.length,
    elements: cells,
    errors,
    warnings,
    quality: quality && { ...quality, metric: metric?.name },
    diagnostics: problems.map(({ severity, code, message, line, column, byte }) => ({
      severity,
      code,
      message,
      line,
      column,
      byte,
    })),
  };
}

export function analyseMesh(
  path: string,
  text: string | undefined,
  settings: QualitySettings & { metric?: string },
  progress: Progress = SILENT,
): MeshAnalysis {
  progress.stage("read");
  const parsed = parseFile(path, text, { lines: true });
  progress.stage("check");
  const wholeText = (): string => text ?? loadText(path);
  if (parsed.fieldsOnly) parsed.problems = solutionProblems(path, text, wholeText) ?? parsed.problems;
  const partial = parsed.problems.some(({ severity }) => severity === "error");
  const metric = judgingMetric(path, parsed, partial ? undefined : settings.metric);
  const inspection = inspect(parsed.mesh, settings, { metric, partial, closed: parsed.format.kind === "stl" });
  const { index, misoriented, quality } = inspection;
  const cells = parsed.mesh.blocks.reduce((sum, { type, tags }) => sum + (type.dim === index.dim ? tags.length : 0), 0);
  return {
    parsed,
    cells,
    metric,
    misoriented,
    quality,
    ...listProblems(parsed, inspection, settings.maxDiagnostics, wholeText),
  };
}
