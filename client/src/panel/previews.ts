import * as vscode from "vscode";
import { nameOf, sameFile, visibleEditor } from "../files.js";
import type { Services } from "../services.js";
import { EDITOR_VIEWS } from "./binaries.js";
import type { Subject } from "./messages.js";
import { Preview } from "./preview.js";

const PANEL_VIEW = "anisomesh.preview";
// A scene can take seconds to make, which is too long to wait at every change of tab.
const RETAINED = { retainContextWhenHidden: true };

/** The open previews, and the three ways in which one comes to be. */
export class Previews implements vscode.Disposable {
  private readonly all = new Set<Preview>();
  private readonly registrations = vscode.Disposable.from(
    vscode.window.registerWebviewPanelSerializer(PANEL_VIEW, {
      deserializeWebviewPanel: async (panel, state?: { subject?: Subject }) => {
        if (state?.subject) this.adopt(panel, state.subject);
        else panel.dispose();
      },
    }),
    ...Object.values(EDITOR_VIEWS).map((view) =>
      vscode.window.registerCustomEditorProvider(
        view,
        {
          openCustomDocument: (uri) => ({ uri, dispose() {} }),
          resolveCustomEditor: ({ uri }, panel) => void this.adopt(panel, { files: [uri.toString()] }),
        },
        { webviewOptions: RETAINED },
      ),
    ),
  );

  constructor(private readonly services: () => Services) {}

  get activeFile(): vscode.Uri | undefined {
    return [...this.all].find(({ panel }) => panel.active)?.file;
  }

  get visibleFiles(): vscode.Uri[] {
    return [...this.all].filter(({ panel }) => panel.visible).map(({ file }) => file);
  }

  /** Brings the file's preview to the front, beside its text if that is showing. */
  open(uri: vscode.Uri): Preview {
    const [existing] = this.of(uri);
    existing?.panel.reveal(undefined, true);
    if (existing) return existing;
    const beside = visibleEditor(uri) !== undefined;
    const place = { viewColumn: beside ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active, preserveFocus: beside };
    const panel = vscode.window.createWebviewPanel(PANEL_VIEW, `Preview ${nameOf(uri)}`, place, RETAINED);
    return this.adopt(panel, { files: [uri.toString()] });
  }

  /** Undefined text ends it. */
  showProgress(uri: vscode.Uri, text: string | undefined): void {
    for (const preview of this.of(uri)) preview.post({ kind: "progress", text });
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private of(uri: vscode.Uri): Preview[] {
    return [...this.all].filter(({ file }) => sameFile(file, uri));
  }

  private adopt(panel: vscode.WebviewPanel, subject: Subject): Preview {
    const preview = new Preview(this.services(), panel, subject);
    this.all.add(preview);
    panel.onDidDispose(() => this.all.delete(preview));
    return preview;
  }
}
