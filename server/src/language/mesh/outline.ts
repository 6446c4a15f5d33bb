import { Range, SymbolKind, type DocumentSymbol, type FoldingRange } from "vscode-languageserver";
import type { Section } from "../../formats/parsed.js";
import type { ElementBlock } from "../../mesh/mesh.js";
import { entityLabel, groupLabel } from "../../quality/wording.js";
import { plural } from "../../support/words.js";
import { wholeLine } from "../text.js";
import type { MeshText } from "./meshText.js";

/** Editors give up on many more. */
const MOST_PARTS = 2000;

/** The elements of one group in one section. They need not be together. */
interface Part {
  name: string;
  section: Section | undefined;
  first: number;
  last: number;
  counts: Map<string, number>;
}

export function symbols(text: MeshText): DocumentSymbol[] {
  const parts = partsOf(text);
  return text.lines.sections.slice(0, MOST_PARTS).map((section) => {
    const field = section.field === undefined ? undefined : text.mesh.fields[section.field];
    const own = parts.filter((part) => part.section === section);
    const step = field && field.steps.length > 1 ? `, time ${field.steps[section.step ?? 0].time}` : "";
    return {
      name: section.name,
      detail: field ? field.name + step : describeCounts(text, section, own),
      kind: field ? SymbolKind.Field : SymbolKind.Namespace,
      ...rangesOf(text, section.first - 1, section.last - 1),
      children: own.map(({ name, first, last, counts }) => ({
        name,
        detail: [...counts].map(([shape, count]) => plural(count, shape)).join(", "),
        kind: SymbolKind.Struct,
        ...rangesOf(text, first, last),
      })),
    };
  });
}

export function foldingRanges(text: MeshText): FoldingRange[] {
  const { format } = text.analysis.parsed;
  // Gmsh's closing word stays in sight, and in MSH 4 a block folds under its own heading.
  const closing = text.isMedit ? 0 : 1;
  const heading = format.kind === "msh" && format.version.startsWith("4") ? 1 : 0;
  const sections = text.lines.sections.map(({ first, last }) => ({
    startLine: first - 1,
    endLine: last - 1 - closing,
  }));
  const runs = text.lines.elements.flatMap((lines) => {
    const found: FoldingRange[] = [];
    for (let first = 0, i = 1; i <= lines.length; i++) {
      if (i < lines.length && lines[i] === lines[i - 1] + 1) continue;
      if (i - first + heading > 1) found.push({ startLine: lines[first] - 1 - heading, endLine: lines[i - 1] - 1 });
      first = i;
    }
    return found;
  });
  const size = ({ startLine, endLine }: FoldingRange): number => endLine - startLine;
  return [...sections, ...runs.sort((a, b) => size(b) - size(a)).slice(0, MOST_PARTS)]
    .filter((range) => size(range) > 0)
    .sort((a, b) => a.startLine - b.startLine);
}

function partsOf(text: MeshText): Part[] {
  const parts = new Map<string, Part>();
  text.lines.elements.forEach((lines, b) => {
    if (!lines.length) return;
    const block = text.mesh.blocks[b];
    const first = lines.reduce((least, line) => Math.min(least, line)) - 1;
    const last = lines.reduce((most, line) => Math.max(most, line)) - 1;
    const section = text.sectionAt(first);
    for (const name of namesOf(text, block)) {
      const key = `${section?.first} ${block.type.dim} ${name}`;
      const part = parts.get(key) ?? { name, section, first, last, counts: new Map<string, number>() };
      part.first = Math.min(part.first, first);
      part.last = Math.min(Math.max(part.last, last), (section?.last ?? Infinity) - 1);
      part.counts.set(block.type.shape, (part.counts.get(block.type.shape) ?? 0) + lines.length);
      parts.set(key, part);
    }
  });
  return [...parts.values()].slice(0, MOST_PARTS).sort((a, b) => a.first - b.first);
}

function namesOf({ mesh, isMedit }: MeshText, block: ElementBlock): string[] {
  const entity = mesh.entities[block.entity];
  if (isMedit) return [`reference ${entity.groups[0] ?? 0}`];
  if (!entity.groups.length) return [entityLabel(entity)];
  return entity.groups.map((group) => groupLabel(mesh, entity.dim, group).replace(/^\d+$/, "group $&"));
}

function describeCounts({ lines }: MeshText, { first, last }: Section, parts: Part[]): string | undefined {
  const countIn = (marks: Int32Array): number =>
    marks.reduce((sum, line) => sum + (line >= first && line <= last ? 1 : 0), 0);
  if (parts.length)
    return plural(
      lines.elements.reduce((sum, marks) => sum + countIn(marks), 0),
      "element",
    );
  return lines.nodes[0] >= first && lines.nodes[0] <= last ? plural(countIn(lines.nodes), "node") : undefined;
}

function rangesOf(
  { document }: MeshText,
  first: number,
  last: number,
): Pick<DocumentSymbol, "range" | "selectionRange"> {
  const selectionRange = wholeLine(document, first);
  return {
    selectionRange,
    range: Range.create({ line: first, character: 0 }, wholeLine(document, Math.max(first, last)).end),
  };
}
