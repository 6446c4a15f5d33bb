import * as vscode from "vscode";
import type { Measured } from "../../../server/src/protocol/index.js";
import { extensionOf, sameFile, sourceOf, watchFile } from "../files.js";
import type { Services } from "../services.js";
import { configuredOptions } from "../settings.js";
import type { ToPreview } from "./messages.js";

const QUIET_MILLISECONDS = 150;

/** Keeps one side of a preview up to date with a file and its unsaved edits. One scene is made at a time. */
export class SceneFeed implements vscode.Disposable {
  /** The metric and errors of an adaptation. The job ignores them once they no longer fit the mesh. */
  measured?: Measured;
  /** Whether to estimate them otherwise, because the user wants to see them. */
  estimate = false;
  private readonly lifetime = new vscode.CancellationTokenSource();
  private readonly listeners: vscode.Disposable;
  private timer?: NodeJS.Timeout;
  private busy = false;
  private stale = false;

  constructor(
    private readonly services: Services,
    readonly uri: vscode.Uri,
    private readonly side: number,
    private readonly post: (message: ToPreview) => void,
  ) {
    this.listeners = vscode.Disposable.from(
      watchFile(uri, () => this.changed()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length && sameFile(document.uri, uri)) this.changed();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.version > 1 && sameFile(document.uri, uri)) this.changed();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections, kind }) => {
        const byUser =
          kind !== vscode.TextEditorSelectionChangeKind.Command || textEditor === vscode.window.activeTextEditor;
        if (byUser && sameFile(textEditor.document.uri, uri))
          post({ kind: "cursor", side, line: selections[0].active.line + 1 });
      }),
    );
  }

  async refresh(): Promise<void> {
    this.stale = true;
    if (this.busy) return;
    this.busy = true;
    const { token } = this.lifetime;
    while (this.stale && !token.isCancellationRequested) {
      this.stale = false;
      const { uri, side, measured, estimate } = this;
      const { server, choices } = this.services;
      try {
        const allowStretching = configuredOptions("quality", uri).stretching !== "warn";
        const request = { measured, estimate, allowStretching, options: side ? {} : choices.recall(uri) };
        this.post({ kind: "scene", side, scene: await server.run("scene", [sourceOf(uri), request], { token }) });
      } catch (error) {
        if (!token.isCancellationRequested) this.post({ kind: "failure", side, message: (error as Error).message });
      }
    }
    this.busy = false;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.lifetime.cancel();
    this.listeners.dispose();
  }

  private changed(): void {
    if (extensionOf(this.uri) === "geo") this.measured = undefined;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), QUIET_MILLISECONDS);
  }
}
