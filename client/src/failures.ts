import * as vscode from "vscode";
import type { JobFailure } from "../../server/src/protocol/index.js";
import { extensionOf, revealLine } from "./files.js";
import { plain } from "./notify.js";

type Failure = Error & { data?: JobFailure };

/** With the file named as the Explorer names it. */
export function describeFailure(error: unknown): string {
  const { message, data } = error as Failure;
  const file = data?.place?.file;
  return file === undefined ? message : message.replace(file, () => vscode.workspace.asRelativePath(file));
}

/** Tells the user why a command failed. What only running it could find, as Gmsh's errors, is also underlined. */
export class Failures implements vscode.Disposable {
  private readonly marks = vscode.languages.createDiagnosticCollection("anisomesh commands");
  private readonly edits = vscode.workspace.onDidChangeTextDocument(({ document }) => this.marks.delete(document.uri));

  constructor(private readonly log: vscode.LogOutputChannel) {}

  async show(error: unknown): Promise<void> {
    if (error instanceof vscode.CancellationError) return;
    const { message, data } = error as Failure;
    const text = describeFailure(error);
    const { file, line } = data?.place ?? {};
    this.log.error(data?.stack ?? message);
    if (file === undefined || line === undefined) {
      const more = data?.stack || message.includes("\n") ? ["Show Log"] : [];
      if (await vscode.window.showErrorMessage(plain(text), ...more)) this.log.show();
      return;
    }
    const uri = vscode.Uri.file(file);
    this.underline(uri, line - 1, data?.reason ?? text);
    if (await vscode.window.showErrorMessage(plain(text), "Go to Line")) await revealLine(uri, line);
  }

  /** A command that is run again speaks for itself. */
  forget(uri: vscode.Uri): void {
    this.marks.delete(uri);
  }

  dispose(): void {
    vscode.Disposable.from(this.marks, this.edits).dispose();
  }

  private underline(uri: vscode.Uri, row: number, text: string): void {
    const known = vscode.languages
      .getDiagnostics(uri)
      .some(({ range, severity }) => range.start.line === row && severity === vscode.DiagnosticSeverity.Error);
    if (known || extensionOf(uri) !== "geo") return;
    this.marks.set(uri, [
      Object.assign(new vscode.Diagnostic(new vscode.Range(row, 0, row, 1000), text), { source: "anisomesh" }),
    ]);
  }
}
