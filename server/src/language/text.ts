import { Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";

/** Without its line break. Rows count from 0. */
export function lineText(document: TextDocument, row: number): string {
  return document.getText(Range.create(row, 0, row + 1, 0)).replace(/[\r\n]+$/, "");
}

/** From the row's first word to its last. */
export function wholeLine(document: TextDocument, row: number): Range {
  const text = lineText(document, row).trimEnd();
  return Range.create(row, text.length - text.trimStart().length, row, text.length);
}

/** Users' text, to be shown in Markdown as it stands. */
export function plain(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, "\\$&").replace(/\s/g, " ");
}
