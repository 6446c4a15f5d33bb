import { Range, type Hover, type Position } from "vscode-languageserver";
import { groupMembers } from "../../geo/evaluate/groups.js";
import { todaysOptionName } from "../../geo/evaluate/options.js";
import type { Script, SizeField, Value } from "../../geo/evaluate/script.js";
import { Entity, nameOfDim, pathOf, signedTag } from "../../geo/model/entities.js";
import { lengthOf } from "../../geo/model/paths.js";
import { Plane } from "../../geo/mesher/plane.js";
import { lineOf } from "../../geo/syntax/source.js";
import { SYNONYMS } from "../../geo/syntax/tokens.js";
import { figure } from "../../support/words.js";
import { lineText, plain } from "../text.js";
import { rangeOf, textOf, type GeoText } from "./geoText.js";
import { STATEMENT_HELP, usageOf, WORD_HELP } from "./help.js";

const MOST_LISTED = 12;
const MOST_THINGS = 4;
const OLD_PHRASES: Record<string, string> = {
  "Characteristic Length": "MeshSize",
  "Ruled Surface": "Surface",
  Curve: "Line",
};

/** The value of the expression at a position, the entities that it names, and help on its word. */
export function hoverAt(text: GeoText, position: Position): Hover | undefined {
  const { script } = text;
  const [innermost, parent] = text.nodesAt(position);
  const word = wordAt(text, position);
  const valued = [innermost, parent].find(
    (node) => node?.value !== undefined && (node === innermost || node.kind === "member"),
  );
  const named = text.thingsAt(position);
  const parts: string[] = [];
  if (valued && (word || valued.kind === "string")) {
    const value = show(valued.value!);
    const label = valued.kind === "form" ? word?.text : textOf(valued).slice(0, 60);
    if (value !== label && valued.kind !== "number") parts.push(`${plain(label ?? "")} = **${plain(value)}**`);
  } else if (
    innermost.kind === "name" &&
    script.variables.has(innermost.text) &&
    script.variables.get(innermost.text) === undefined
  ) {
    parts.push(`${plain(innermost.text)} has a value that only Gmsh can work out.`);
  }
  if (named) {
    parts.push(...named.things.slice(0, MOST_THINGS).map((thing) => describe(thing, script)));
    if (named.things.length > MOST_THINGS) parts.push(`and ${named.things.length - MOST_THINGS} more`);
  }
  const isKeyword =
    innermost.kind !== "string" && (innermost.kind !== "name" || parent?.kind === "member") && innermost !== text.root;
  const help = word && isKeyword && innermost.kind !== "block" && helpOn(word.phrases, parent?.text === "newField");
  if (help) parts.push(help);
  const range = word?.range ?? (named && rangeOf(named.node));
  return parts.length ? { contents: { kind: "markdown", value: parts.join("\n\n") }, range } : undefined;
}

/** The word at a position, and the phrases that it may be part of, longest first. */
function wordAt(
  { document }: GeoText,
  { line, character }: Position,
): { text: string; range: Range; phrases: string[] } | undefined {
  const row = lineText(document, line);
  const [, previous, head] = /(\w+[ .])?(\w*)$/.exec(row.slice(Math.max(0, character - 80), character))!;
  const [, tail, next] = /^(\w*)([ .]\w+)?/.exec(row.slice(character))!;
  const text = head + tail;
  if (!/^[A-Za-z_]/.test(text)) return undefined;
  const phrases = [previous && previous + text, next && text + next, previous?.trim(), text].filter(
    (phrase) => phrase !== undefined,
  );
  const isLeader = (phrase: string): boolean =>
    phrase !== previous?.trim() || /^(Physical|Periodic|Recombine)$/.test(phrase);
  return {
    text,
    range: Range.create(line, character - head.length, line, character + tail.length),
    phrases: phrases.filter(isLeader),
  };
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

export function show(value: Value): string {
  if (typeof value === "number") return figure(value, 12);
  if (typeof value === "string") return `"${value.length > 200 ? `${value.slice(0, 200)}…` : value}"`;
  const rest = value.length > MOST_LISTED ? `, … (${value.length} in all)` : "";
  return `{${value.slice(0, MOST_LISTED).map(show).join(", ")}${rest}}`;
}

function describe(thing: Entity | SizeField, script: Script): string {
  const made = `from line ${lineOf(thing.origin)}${script.inclusions.has(thing.origin.source) ? ` of ${thing.origin.source.path}` : ""}`;
  if (!(thing instanceof Entity)) return `**Field ${thing.tag}**: ${plain(`${thing.kind}, ${made}`)}`;
  const groups = script.groups.filter(
    (group) => group.dim === thing.dim && groupMembers(script.model, group).some(({ entity }) => entity === thing),
  );
  const names = groups.map(({ dim, tag }) => {
    const name = script.groupNames.find((group) => group.dim === dim && group.tag === tag)?.name;
    return `in Physical ${nameOfDim(dim)} ${name === undefined ? tag : `"${name}"`}`;
  });
  return `**${thing.label}**: ${plain([summaryOf(thing), ...names, made].join(", "))}`;
}

export function summaryOf(entity: Entity): string {
  const { dim, kind, parts, members, size } = entity;
  if (members) return show(members);
  if (dim === 0)
    return `(${[...entity.position].map((value) => figure(value)).join(", ")})${size ? `, size ${figure(size.value)}` : ""}`;
  if (dim === 1)
    return `${kind} from ${parts[0].entity.label} to ${parts[1].entity.label}, length ${figure(lengthOf(pathOf(entity)), 5)}`;
  const plane = dim === 2 && parts.length ? new Plane(entity) : undefined;
  return `within ${dim === 2 ? "curves" : "surfaces"} ${show(parts.map(signedTag))}${plane?.flat ? `, area ${figure(plane.area, 3)}` : ""}`;
}
