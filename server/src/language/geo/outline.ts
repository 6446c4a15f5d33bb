import { SymbolKind, type DocumentSymbol, type FoldingRange } from "vscode-languageserver";
import { DEFINITIONS, OPERATIONS } from "../../geo/syntax/forms.js";
import { textOf } from "../../geo/syntax/source.js";
import { descendants, isForm, type Node } from "../../geo/syntax/tree.js";
import { rangeOf, type GeoText } from "./geoText.js";
import { definedName } from "./names.js";

const LONGEST_LABEL = 60;
const MOST_SYMBOLS = 5000;

export function symbols({ root }: GeoText): DocumentSymbol[] {
  return symbolsIn(root, new Set()).slice(0, MOST_SYMBOLS);
}

/** A variable is listed where it first gets a value. */
function symbolsIn(block: Node, seen: Set<string>): DocumentSymbol[] {
  return block.args.flatMap((node): DocumentSymbol[] => {
    const text = textOf({ ...node, end: Math.min(node.end, node.start + 400) });
    const [, head, detail] = /^([^=\r\n]*)=?(.*)/.exec(text)!;
    const symbol = (kind: SymbolKind, name: string, more: Partial<DocumentSymbol>): DocumentSymbol[] => [
      {
        name: name.trim().slice(0, LONGEST_LABEL) || "?",
        kind,
        range: rangeOf(node),
        selectionRange: rangeOf({ ...node, end: node.start + head.trimEnd().length }),
        ...more,
      },
    ];
    const described = { detail: detail.split(";")[0].trim().slice(0, LONGEST_LABEL) };
    if (node.kind === "macro" || node.kind === "for" || node.kind === "if") {
      const children = node.args.flatMap((arg) => (arg.kind === "block" ? symbolsIn(arg, seen) : []));
      return symbol(node.kind === "macro" ? SymbolKind.Function : SymbolKind.Namespace, text.split(/[\r\n]|\/\//)[0], {
        children,
      });
    }
    if (isForm(node, "defineConstant")) return symbolsIn(node.args[0], seen);
    if (isForm(node, "physical")) return symbol(SymbolKind.Class, head, described);
    if (isForm(node, "newField")) return symbol(SymbolKind.Field, head, described);
    if (isForm(node, "include")) return symbol(SymbolKind.File, head.split(";")[0], {});
    if (node.kind === "form" && node.text in DEFINITIONS) return symbol(SymbolKind.Object, head, described);
    if (node.kind === "form" && node.text in OPERATIONS) return symbol(SymbolKind.Operator, head, {});
    const name = definedName(node)?.text;
    if (!name || seen.has(name)) return [];
    seen.add(name);
    return symbol(SymbolKind.Variable, name, described);
  });
}

/** Blocks and statements of several lines, which keep their closing line in view. */
export function foldingRanges({ root }: GeoText): FoldingRange[] {
  return [...descendants(root)].flatMap((node) => {
    if (!["macro", "for", "if", "form", "assign"].includes(node.kind)) return [];
    const { start, end } = rangeOf(node);
    return end.line > start.line + 1 ? [{ startLine: start.line, endLine: end.line - 1 }] : [];
  });
}
