import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { DiagnosticSeverity, DiagnosticTag, Range, type Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { TextProblem } from "../language/language.js";
import { lineText, wholeLine } from "../language/text.js";

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/** A problem of the document at `path`, or of a file that it includes. */
export function toDiagnostic(problem: TextProblem, path: string, document: TextDocument): Diagnostic {
  const { severity, code, message, file = path, line } = problem;
  const common = { severity: SEVERITIES[severity], code, source: "anisomesh" };
  if (file === path)
    return {
      ...common,
      range: rangeOf(problem, document),
      message,
      tags: code.startsWith("unused-") ? [DiagnosticTag.Unnecessary] : undefined,
    };
  return {
    ...common,
    range: rangeOf({}, document),
    message: `${basename(file)}${line === undefined ? "" : `, line ${line}`}: ${message}`,
    relatedInformation: [{ location: { uri: pathToFileURL(file).href, range: rangeOf(problem) }, message }],
  };
}

function rangeOf({ line = 1, column, length }: Partial<TextProblem>, document?: TextDocument): Range {
  if (!document) return Range.create(line - 1, (column ?? 1) - 1, line, 0);
  const row = Math.max(0, Math.min(line, document.lineCount) - 1);
  const rest = column === undefined ? "" : lineText(document, row).slice(column - 1);
  if (column === undefined || !rest) return wholeLine(document, row);
  const start = { line: row, character: column - 1 };
  const word = /^[-+]?[\w$.]+(?:(?<=\d[eE])[-+]\d+)?/.exec(rest)?.[0].length ?? 1;
  return { start, end: document.positionAt(document.offsetAt(start) + (length ?? word)) };
}
