import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { ParsedMesh, Problem } from "../../formats/parsed.js";
import { nonPositiveNodes } from "../../quality/faults/metric.js";
import { parseFile } from "../files.js";
import { presumedMetric } from "./metric.js";

/** What is wrong with a Medit solution, seen with the mesh of the same name. Undefined if there is no such mesh. */
export function solutionProblems(
  path: string,
  text: string | undefined,
  wholeText: () => string,
): Problem[] | undefined {
  const meshPath = path.replace(/\.sol(b?)$/i, ".mesh$1");
  if (meshPath === path || !existsSync(meshPath)) return undefined;
  const { mesh: base, problems: meshProblems } = parseFile(meshPath);
  if (meshProblems.some(({ severity }) => severity === "error")) return undefined;
  const parsed = parseFile(path, text, { lines: true, base });
  const metric = presumedMetric(base, parsed.mesh.fields, basename(path));
  const nodes = metric ? nonPositiveNodes(metric.tensors) : [];
  const lines = nodes.length && parsed.lines ? linesOfRows(parsed, wholeText(), base.nodeTags.length) : [];
  const problems = nodes.map((node): Problem => {
    const message = `as a metric, the tensor at vertex ${node + 1} is not positive definite`;
    return { severity: "warning", code: "metric-not-positive", message, line: lines[node] };
  });
  return [...parsed.problems, ...problems];
}

/** The rows end their section. None if they are not one to a line. */
function linesOfRows({ lines }: ParsedMesh, text: string, count: number): number[] {
  const { first = 0, last = 0 } = lines?.sections.find(({ field }) => field === 0) ?? {};
  const rows = text.split("\n", last).flatMap((row, i) => (i >= first && /^\s*[-+.\d]/.test(row) ? [i + 1] : []));
  return rows.length >= count && rows.length <= count + 2 ? rows.slice(-count) : [];
}
