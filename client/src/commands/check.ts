import * as vscode from "vscode";
import type { Problem } from "../../../server/src/protocol/index.js";
import { nameOf, sameFile, sourceOf, watchFile } from "../files.js";
import { plain, withProgress } from "../notify.js";
import { LANGUAGES, type Server } from "../server.js";
import { configuredOptions } from "../settings.js";

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

/** Fills Problems for the files that the server does not follow as text: closed, binary and very large ones. */
export class QualityCheck implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("anisomesh check");
  private readonly watchers = new Map<string, vscode.Disposable>();
  private readonly opened = vscode.workspace.onDidOpenTextDocument(({ uri }) => isFollowed(uri) && this.forget(uri));

  constructor(private readonly server: Server) {}

  async run(uri: vscode.Uri): Promise<void> {
    const problems = await withProgress(`Checking ${nameOf(uri)}`, (control) =>
      this.server.run("checkQuality", [sourceOf(uri), configuredOptions("quality", uri)], control),
    );
    this.forget(uri);
    if (!isFollowed(uri)) this.publish(uri, problems);
    if (problems.length) await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
    else void vscode.window.showInformationMessage(plain(`${nameOf(uri)} has no problems.`));
  }

  dispose(): void {
    vscode.Disposable.from(this.collection, this.opened, ...this.watchers.values()).dispose();
  }

  private publish(uri: vscode.Uri, problems: Problem[]): void {
    this.collection.set(
      uri,
      problems.map((problem) => diagnosticOf(problem, uri)),
    );
    this.watchers.set(
      uri.toString(),
      watchFile(uri, () => this.forget(uri)),
    );
  }

  private forget(uri: vscode.Uri): void {
    this.collection.delete(uri);
    this.watchers.get(uri.toString())?.dispose();
    this.watchers.delete(uri.toString());
  }
}

function isFollowed(uri: vscode.Uri): boolean {
  return vscode.workspace.textDocuments.some((open) => sameFile(open.uri, uri) && LANGUAGES.includes(open.languageId));
}

function diagnosticOf({ file, line = 1, byte, severity, code, message }: Problem, uri: vscode.Uri): vscode.Diagnostic {
  const elsewhere = file !== undefined && !sameFile(vscode.Uri.file(file), uri);
  const row = elsewhere ? 0 : line - 1;
  const place = elsewhere ? `${file}, line ${line}: ` : byte === undefined ? "" : `Byte ${byte}: `;
  const diagnostic = new vscode.Diagnostic(new vscode.Range(row, 0, row, 1000), place + message, SEVERITIES[severity]);
  return Object.assign(diagnostic, { code, source: "anisomesh" });
}
