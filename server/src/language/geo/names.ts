import type { Script } from "../../geo/evaluate/script.js";
import { Source, textOf, type Span } from "../../geo/syntax/source.js";
import { tokenize } from "../../geo/syntax/tokens.js";
import { baseOf, descendants, isForm, type Node } from "../../geo/syntax/tree.js";
import { lettersOf } from "./geoText.js";

export interface Occurrence extends Span {
  /** Whether it gives the name a value afresh. */
  defines: boolean;
}

/** Macros have names of their own, apart from variables. */
export function namesMacro(parent: Node, name: Node): boolean {
  return (parent.kind === "macro" || isForm(parent, "call")) && parent.args[0] === name;
}

/** The name to which a node gives a value, if it is a statement that does. */
export function definedName(node: Node): Node | undefined {
  const defines =
    node.kind === "for" ||
    node.kind === "macro" ||
    (node.kind === "assign" && node.text === "=" && node.args[0].kind !== "member") ||
    (node.kind === "attribute" && !node.text) ||
    isForm(node, "defineStruct", "struct");
  const name = defines ? baseOf(node.args[0]) : undefined;
  return name?.kind === "name" && name.text ? name : undefined;
}

/** Wherever a name stands in a script and the files that it includes, whether or not that part runs. */
export function occurrencesOf({ trees }: Script, text: string, macro: boolean): Occurrence[] {
  const found: Occurrence[] = [];
  const defining = new Set<Node | undefined>();
  for (const { root } of trees) {
    const own: Occurrence[] = [];
    for (const node of descendants(root)) {
      defining.add(definedName(node));
      if (!macro && (node.kind === "broken" || node.kind === "absent")) own.push(...unparsedOccurrences(node, text));
      for (const arg of node.args) {
        if (arg.kind === "name" && arg.text === text && namesMacro(node, arg) === macro)
          own.push({ ...lettersOf(arg), defines: defining.has(arg) });
      }
    }
    for (const occurrence of own.sort((a, b) => a.start - b.start)) found.push(occurrence);
  }
  return found;
}

/** In a broken statement, or in a block that only matters to Gmsh's display. */
function unparsedOccurrences(node: Node, text: string): Occurrence[] {
  if (node.start === node.end) return [];
  const { source, start } = node;
  return tokenize(new Source("", textOf(node)), []).flatMap((token, i, tokens) =>
    token.kind === "word" && token.text === text && tokens[i - 1]?.text !== "."
      ? [{ source, start: start + token.start, end: start + token.end, defines: false }]
      : [],
  );
}
