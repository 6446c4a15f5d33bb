import { ENTITY_WORDS } from "./vocabulary.js";

export type Part =
  | { kind: "literal"; text: string }
  | { kind: "choice"; texts: string[] }
  | { kind: "slot"; text: string }
  | { kind: "optional"; parts: Part[] };

export interface Pattern {
  name: string;
  parts: Part[];
}

/** Patterns by the word that they begin with. */
export type Grammar = ReadonlyMap<string, Pattern[]>;

export function compileForms(...tables: Record<string, string | readonly string[]>[]): Grammar {
  const grammar = new Map<string, Pattern[]>();
  for (const [name, texts] of tables.flatMap((table) => Object.entries(table))) {
    for (const text of [texts].flat()) {
      const pieces = text.split(" ");
      const openers = pieces[0] === "entity" ? [...ENTITY_WORDS, "GeoEntity"] : pieces[0].split("|");
      const pattern = { name, parts: takeParts(pieces) };
      for (const opener of openers) grammar.set(opener, [...(grammar.get(opener) ?? []), pattern]);
    }
  }
  return grammar;
}

function takeParts(pieces: string[]): Part[] {
  const parts: Part[] = [];
  for (let text = pieces.shift(); text !== undefined && text !== ">"; text = pieces.shift()) {
    if (text === "<") parts.push({ kind: "optional", parts: takeParts(pieces) });
    else if (text.includes("|")) parts.push({ kind: "choice", texts: text.split("|") });
    else parts.push({ kind: /^[a-z]/.test(text) ? "slot" : "literal", text });
  }
  return parts;
}

export function slotCount(parts: Part[]): number {
  return parts.reduce(
    (sum, part) => sum + (part.kind === "optional" ? slotCount(part.parts) : +(part.kind !== "literal")),
    0,
  );
}
