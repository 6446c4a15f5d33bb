import { Range, type Hover, type Position } from "vscode-languageserver";
import { todaysOptionName } from "../../geo/evaluate/options.js";
import type { Script } from "../../geo/evaluate/script.js";
import { textOf } from "../../geo/syntax/source.js";
import { SYNONYMS } from "../../geo/syntax/tokens.js";
import type { Node } from "../../geo/syntax/tree.js";
import { lineText, plain } from "../text.js";
import { describe, show } from "./describe.js";
import { rangeOf, type GeoText } from "./geoText.js";
import { STATEMENT_HELP, usageOf, WORD_HELP } from "./help.js";

const MOST_THINGS = 4;
const OLD_PHRASES: Record<string, string> = {
  "Characteristic Length": "MeshSize",
  "Ruled Surface": "Surface",
  Curve: "Line",
};

interface Word {
  text: string;
  range: Range;
  /** Those that it may be part of, longest first. */
  phrases: string[];
}

/** The value of the expression at a position, the entities that it names, and help on its word. */
export function hoverAt(text: GeoText, position: Position): Hover | undefined {
  const { script } = text;
  const [innermost, parent] = text.nodesAt(position);
  const word = wordAt(text, position);
  const named = text.thingsAt(position);
  const things = named?.things ?? [];
  const parts = [
    valueOf(innermost, parent, word, script),
    ...things.slice(0, MOST_THINGS).map((thing) => describe(thing, script)),
    things.length > MOST_THINGS && `and ${things.length - MOST_THINGS} more`,
    word && mayBeKeyword(innermost, parent) && helpOn(word.phrases, parent?.text === "newField"),
  ].filter(Boolean);
  const range = word?.range ?? (named && rangeOf(named.node));
  return parts.length ? { contents: { kind: "markdown", value: parts.join("\n\n") }, range } : undefined;
}

function valueOf(node: Node, parent: Node | undefined, word: Word | undefined, { variables }: Script): string | false {
  const valued = node.value === undefined && parent?.kind === "member" ? parent : node;
  if (valued.value !== undefined && (word || valued.kind === "string")) {
    const value = show(valued.value);
    const label = valued.kind === "form" ? word?.text : textOf(valued).slice(0, 60);
    return value !== label && valued.kind !== "number" && `${plain(label ?? "")} = **${plain(value)}**`;
  }
  const unknown = node.kind === "name" && variables.has(node.text) && variables.get(node.text) === undefined;
  return unknown && `${plain(node.text)} has a value that only Gmsh can work out.`;
}

/** A word whose innermost node is a block is in a comment. */
function mayBeKeyword({ kind }: Node, parent: Node | undefined): boolean {
  return kind !== "string" && kind !== "block" && (kind !== "name" || parent?.kind === "member");
}

function wordAt({ document }: GeoText, { line, character }: Position): Word | undefined {
  const row = lineText(document, line);
  const [, previous = "", head] = /(\w+[ .])?(\w*)$/.exec(row.slice(Math.max(0, character - 80), character))!;
  const [, tail, next] = /^(\w*)([ .]\w+)?/.exec(row.slice(character))!;
  const text = head + tail;
  if (!/^[A-Za-z_]/.test(text)) return undefined;
  // In "Physical Curve", help on the second word alone would mislead.
  const leader = /^(Physical|Periodic|Recombine) $/.exec(previous)?.[1];
  const phrases = [previous && previous + text, next && text + next, leader, text].flatMap((phrase) => phrase || []);
  return { text, range: Range.create(line, character - head.length, line, character + tail.length), phrases };
}

function helpOn(phrases: string[], kindOfField: boolean): string | undefined {
  for (const written of phrases) {
    const modern = todaysOptionName(written).replace(/\w+/g, (word) => SYNONYMS.get(word) ?? word);
    const phrase = Object.hasOwn(OLD_PHRASES, modern) ? OLD_PHRASES[modern] : modern;
    if (Object.hasOwn(WORD_HELP, phrase)) return plain(WORD_HELP[phrase]);
    if (!Object.hasOwn(STATEMENT_HELP, phrase) || kindOfField) continue;
    const [help, snippet] = STATEMENT_HELP[phrase];
    return `\`\`\`geo\n${usageOf(snippet)}\n\`\`\`\n${plain(help)}`;
  }
  return undefined;
}
