import { CompletionItemKind, InsertTextFormat, type CompletionItem, type Position } from "vscode-languageserver";
import { FIELD_DEFAULTS, OPTION_DEFAULTS, OTHER_FIELDS } from "../../geo/evaluate/options.js";
import type { Script } from "../../geo/evaluate/script.js";
import { CURVE_LOOP, SURFACE_LOOP } from "../../geo/model/entities.js";
import { CONSTANTS, FUNCTIONS, KEYWORDS, OPTION_CATEGORIES } from "../../geo/syntax/vocabulary.js";
import { lineText } from "../text.js";
import { show, summaryOf } from "./describe.js";
import type { GeoText } from "./geoText.js";
import { STATEMENT_HELP, usageOf, WORD_HELP } from "./help.js";

const MOST_TAGS = 300;
const MOST_VARIABLES = 2000;

/** What stands before an open list, and the dimension of the tags that go in it. */
const TAG_LISTS: [opening: RegExp, dim: number][] = [
  [/Physical Point.*=|\bPoint|PointsList\s*=|MeshSize|Length/, 0],
  [/Physical (?:Curve|Line).*=|(?:Curve|Line) Loop.*=|\bCurve|\bLine|CurvesList\s*=/, 1],
  [/Physical Surface.*=|Surface Loop.*=|\bSurface|SurfacesList\s*=/, 2],
  [/Physical Volume.*=|\bVolume/, 3],
  [/\b(?:Line|Curve|Circle|Ellipse|B?Spline|Bezier)\s*\(.*=/, 0],
  [/\bSurface\s*\(.*=/, CURVE_LOOP],
  [/\bVolume\s*\(.*=/, SURFACE_LOOP],
];

/** It goes by the text before the cursor, since the statement being typed seldom parses yet. */
export function completionsAt({ document, script }: GeoText, { line, character }: Position): CompletionItem[] {
  const row = lineText(document, line).slice(Math.max(0, character - 400), character);
  const code = row.replace(/"[^"]*"/g, '""');
  if (code.includes("//") || code.replaceAll('""', "").includes('"')) return [];
  const before = code.slice(code.lastIndexOf(";") + 1).replace(/\w*$/, "");

  const field = /Field\s*\[([^\]]*)\]\s*([.=])\s*$/.exec(before);
  if (field?.[2] === "=")
    return [...Object.keys(FIELD_DEFAULTS), ...OTHER_FIELDS].map((kind) => word(kind, CompletionItemKind.Class));
  if (field) {
    const kind = script.fields.get(Number(script.variables.get(field[1].trim()) ?? field[1]))?.kind ?? "";
    return Object.keys(FIELD_DEFAULTS[kind] ?? {}).map((name) => word(name, CompletionItemKind.Property));
  }
  const category = /\w*\.$/.exec(before)?.[0];
  if (category) {
    const options = Object.entries(OPTION_DEFAULTS).filter(([name]) => name.startsWith(category));
    return options.map(([name, value]) => ({
      ...word(name, CompletionItemKind.Property),
      label: name.slice(category.length),
      detail: `${value} unless set`,
    }));
  }
  const opening = /^(.*?)\s*\{[^{}]*$/.exec(before)?.[1];
  const [, dim] = TAG_LISTS.find(([pattern]) => opening && new RegExp(`(?:${pattern.source})$`).test(opening)) ?? [];
  const startsStatement = !before.trim();
  return [
    ...(dim === undefined ? [] : tags(script, dim)),
    ...(startsStatement ? snippets(script) : []),
    ...names(script),
    ...[...FUNCTIONS, ...CONSTANTS].map((name) =>
      word(name, CONSTANTS.has(name) ? CompletionItemKind.Constant : CompletionItemKind.Function),
    ),
    ...[...new Set([...KEYWORDS, ...OPTION_CATEGORIES, "Line", "Progression", "Bump"])]
      .filter((name) => !startsStatement || !(name in STATEMENT_HELP))
      .map((name) => word(name, CompletionItemKind.Keyword)),
  ];
}

function word(label: string, kind: CompletionItemKind): CompletionItem {
  return { label, kind, documentation: WORD_HELP[label] };
}

function tags({ model }: Script, dim: number): CompletionItem[] {
  return model
    .all(dim)
    .slice(-MOST_TAGS)
    .map((entity, i) => ({
      label: String(entity.tag),
      kind: CompletionItemKind.Reference,
      detail: `${entity.label}: ${summaryOf(entity)}`,
      sortText: `0${1000 + i}`,
    }));
}

function snippets({ model }: Script): CompletionItem[] {
  return Object.entries(STATEMENT_HELP).map(([label, [documentation, snippet, dim]]) => ({
    label,
    kind: CompletionItemKind.Snippet,
    detail: usageOf(snippet).split("\n")[0],
    documentation,
    insertText: snippet.replace("$new", () => `\${1:${model.highestTag(dim ?? 0) + 1}}`),
    insertTextFormat: InsertTextFormat.Snippet,
  }));
}

function names({ variables, macros }: Script): CompletionItem[] {
  return [
    ...[...variables].slice(0, MOST_VARIABLES).map(([label, value]) => ({
      label,
      kind: CompletionItemKind.Variable,
      detail: value === undefined ? undefined : show(value),
    })),
    ...[...macros.keys()].map((label) => ({ label, kind: CompletionItemKind.Method, detail: "Macro" })),
  ];
}
