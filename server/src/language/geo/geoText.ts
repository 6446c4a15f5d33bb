import { pathToFileURL } from "node:url";
import { Position, Range, type Location } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Script, SizeField } from "../../geo/evaluate/script.js";
import type { Entity } from "../../geo/model/entities.js";
import type { Span } from "../../geo/syntax/source.js";
import type { Node } from "../../geo/syntax/tree.js";

/** One version of a .geo document, evaluated. */
export class GeoText {
  readonly root: Node;

  constructor(
    readonly document: TextDocument,
    readonly script: Script,
  ) {
    this.root = script.trees[0].root;
  }

  /** The nodes round a position, from the innermost out. */
  nodesAt(position: Position): Node[] {
    const offset = this.document.offsetAt(position);
    const path: Node[] = [];
    for (let node: Node | undefined = this.root; node;) {
      path.push(node);
      node = node.args.findLast(({ start, end }) => start <= offset && offset <= end && start < end);
    }
    return path.reverse();
  }

  /** The entities or fields that the expression at a position stood for. */
  thingsAt(position: Position): { node: Node; things: (Entity | SizeField)[] } | undefined {
    const { mentions } = this.script;
    const node = this.nodesAt(position).find((node) => mentions.has(node));
    return node && { node, things: [...mentions.get(node)!] };
  }

  /** The name whose own letters are at a position, and the node that holds it. */
  nameAt(position: Position): { node: Node; parent: Node } | undefined {
    const [node, parent] = this.nodesAt(position);
    return node.kind === "name" && node.text && this.document.offsetAt(position) <= lettersOf(node).end
      ? { node, parent }
      : undefined;
  }

  locationOf(span: Span): Location {
    const uri = span.source === this.root.source ? this.document.uri : pathToFileURL(span.source.path).href;
    return { uri, range: rangeOf(span) };
  }
}

export function rangeOf({ source, start, end }: Span): Range {
  const [from, to] = [start, end].map((offset) => source.placeOf(offset));
  return Range.create(Position.create(from.line - 1, from.column - 1), Position.create(to.line - 1, to.column - 1));
}

/** A name without its `~{suffix}`. */
export function lettersOf({ source, start, text }: Node): Span {
  return { source, start, end: start + text.length };
}
