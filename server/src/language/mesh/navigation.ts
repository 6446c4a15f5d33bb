import type { Location, Position } from "vscode-languageserver";
import { wholeLine } from "../text.js";
import type { MeshText } from "./meshText.js";

export function definitionAt(text: MeshText, position: Position): Location[] {
  const subject = text.subjectAt(position);
  if (!subject) return [];
  return [
    rowLocation(text, subject.node === undefined ? text.rowOfElement(subject.element) : text.rowOfNode(subject.node)),
  ];
}

/** The elements that have the node. */
export function referencesAt(text: MeshText, position: Position, withDeclaration: boolean): Location[] {
  const node = text.subjectAt(position)?.node;
  if (node === undefined) return [];
  const uses = [...new Set(text.index.elementsAt(node))].map((element) => {
    const word = text.nodeWords(element).find((word) => Number(word.text) === text.mesh.nodeTags[node]);
    return word ? { uri: text.document.uri, range: word.range } : rowLocation(text, text.rowOfElement(element));
  });
  uses.sort((a, b) => a.range.start.line - b.range.start.line);
  return withDeclaration ? [rowLocation(text, text.rowOfNode(node)), ...uses] : uses;
}

function rowLocation({ document }: MeshText, row: number): Location {
  return { uri: document.uri, range: wholeLine(document, row) };
}
