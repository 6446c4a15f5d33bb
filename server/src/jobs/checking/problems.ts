import type { LineMap, ParsedMesh, Problem } from "../../formats/parsed.js";
import type { Finding } from "../../quality/faults/findings.js";
import type { Inspection } from "../../quality/faults/inspect.js";
import { capitalised, count as digits, plural } from "../../support/words.js";

/** A problem of a mesh, with the element (numbered through the blocks) or the node (by index) that it is about. */
export interface MeshProblem extends Problem {
  element?: number;
  node?: number;
}

export interface Tally {
  errors: number;
  warnings: number;
  /** The worst of each kind, and a summary if that leaves any out. */
  problems: MeshProblem[];
}

/** The reader's problems and the inspection's as one list, each on its line. */
export function listProblems(parsed: ParsedMesh, inspection: Inspection, limit: number, text: () => string): Tally {
  const { findings, index } = inspection;
  const { lines } = parsed;
  const read = parsed.problems.map((problem) => ({ ...problem, message: asSentence(problem.message) }));
  const counts = new Map<string, number>();
  const totals = { error: 0, warning: 0, info: 0 };
  for (const { severity, code, count } of [
    ...read.map((problem) => ({ ...problem, count: 1 })),
    ...findings.counts(),
  ]) {
    counts.set(code, (counts.get(code) ?? 0) + count);
    totals[severity] += count;
  }

  const valueLines = new ValueLines(parsed, text);
  const locate = ({ field, ...finding }: Finding): MeshProblem => {
    const { element, node } = finding;
    if (!lines) return finding;
    if (element !== undefined)
      return { ...finding, line: lines.elements[index.blockNumber(element)][index.placeInBlock(element)] };
    return { ...finding, line: (field !== undefined && valueLines.lineOf(field, node!)) || lines.nodes[node!] };
  };
  const errorsFirst = read.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  const problems: MeshProblem[] = errorsFirst.slice(0, limit);
  problems.push(...findings.worst(limit - problems.length).map(locate));

  const total = totals.error + totals.warning + totals.info;
  if (total > problems.length) {
    const kinds = [...counts].map(([code, count]) => `${digits(count)} ${code}`).join(", ");
    const message = `Only the worst ${problems.length} of ${plural(total, "problem")} are listed. In all: ${kinds}.`;
    problems.push({ severity: "info", code: "summary", message, line: lines && 1 });
  }
  return { errors: totals.error, warnings: totals.warning, problems };
}

function asSentence(message: string): string {
  return capitalised(message) + (/[.?]$/.test(message) ? "" : ".");
}

/** Finds the row that a node has in the last step of a Gmsh view. The text is only read if one is asked for. */
class ValueLines {
  private byTag?: Map<number, number>;

  constructor(
    private readonly parsed: ParsedMesh,
    private readonly text: () => string,
  ) {}

  lineOf(field: string, node: number): number | undefined {
    const { mesh, lines, format } = this.parsed;
    if (format.kind !== "msh" || !lines) return undefined;
    return (this.byTag ??= this.read(field, lines)).get(mesh.nodeTags[node]);
  }

  private read(name: string, { sections }: LineMap): Map<number, number> {
    const { fields } = this.parsed.mesh;
    const field = fields.findLastIndex((field) => field.name === name);
    const own = sections.filter(
      (section) => section.field === field && section.step === fields[field].steps.length - 1,
    );
    const rows = own.length ? this.text().split("\n", own[own.length - 1].last) : [];
    const byTag = new Map<number, number>();
    for (const { first, last } of own) {
      for (let line = first + 1; line < last; line++) {
        const tag = /^\s*(\d+)\s+\S/.exec(rows[line - 1] ?? "")?.[1];
        if (tag) byTag.set(Number(tag), line);
      }
    }
    return byTag;
  }
}
