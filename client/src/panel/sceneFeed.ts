import { resolve } from "node:path";
import * as vscode from "vscode";
import type { Measured } from "../../../server/src/protocol/index.js";
import { describeFailure } from "../failures.js";
import { extensionOf, sameFile, sourceOf, watchFile, withEnding } from "../files.js";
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
  private readonly watchers = new Map<string, vscode.Disposable>();
  private included: vscode.Uri[] = [];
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
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length && this.draws(document)) this.changed();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        if (document.version > 1 && this.draws(document)) this.changed();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.postCursor(textEditor)),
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
      const options = side ? {} : this.services.choices.recall(uri);
      const allowStretching = configuredOptions("quality", uri).stretching !== "warn";
      this.watch([uri, ...solutionsOf(uri, options.solution as string | undefined)]);
      try {
        const request = { measured, estimate, allowStretching, options };
        const scene = await this.services.server.run("scene", [sourceOf(uri), request], { token });
        if (token.isCancellationRequested) break;
        this.included = scene.included.map((path) => vscode.Uri.file(path));
        this.watch(this.included);
        this.post({ kind: "scene", side, scene });
        this.postCursor(vscode.window.activeTextEditor);
      } catch (error) {
        if (!token.isCancellationRequested) this.post({ kind: "failure", side, message: describeFailure(error) });
      }
    }
    this.busy = false;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.lifetime.cancel();
    vscode.Disposable.from(this.listeners, ...this.watchers.values()).dispose();
  }

  private draws({ uri }: vscode.TextDocument): boolean {
    return [this.uri, ...this.included].some((file) => sameFile(file, uri));
  }

  private watch(files: vscode.Uri[]): void {
    const changed = (): void => this.changed();
    for (const file of files) if (!this.watchers.has(file.path)) this.watchers.set(file.path, watchFile(file, changed));
  }

  /** A click in the preview moves the cursor of an editor that is not active, and needs no answer. */
  private postCursor(editor: vscode.TextEditor | undefined): void {
    if (!editor || editor !== vscode.window.activeTextEditor || !sameFile(editor.document.uri, this.uri)) return;
    this.post({ kind: "cursor", side: this.side, line: editor.selection.active.line + 1 });
  }

  private changed(): void {
    if (extensionOf(this.uri) === "geo") this.measured = undefined;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), QUIET_MILLISECONDS);
  }
}

/** The files that a mesh's fields may be in. */
function solutionsOf(mesh: vscode.Uri, named: string | undefined): vscode.Uri[] {
  const beside = extensionOf(mesh).startsWith("mesh") ? [withEnding(mesh, ".sol"), withEnding(mesh, ".solb")] : [];
  return named ? [...beside, vscode.Uri.file(resolve(mesh.fsPath, "..", named))] : beside;
}
