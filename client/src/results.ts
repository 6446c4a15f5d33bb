import * as vscode from "vscode";
import { extensionOf, nameOf, unsavedDocument, withEnding } from "./files.js";

/** Knows which files we wrote, so that only those are replaced without asking. */
export class Results {
  constructor(private readonly memory: vscode.Memento) {}

  /** Where to write. Fails with CancellationError if the user wants neither to replace the file nor to keep both. */
  async claim(output: vscode.Uri): Promise<vscode.Uri> {
    const stamp = await stampOf(output);
    const written = this.memory.get<string>(keyOf(output));
    const unsaved = unsavedDocument(output) !== undefined;
    if (!unsaved && (stamp === undefined || stamp === written)) return output;
    const beside = await freeName(output);
    const why = unsaved ? "has unsaved edits" : written ? "has changed since it was written" : "exists already";
    const choice = await vscode.window.showWarningMessage(
      `${nameOf(output)} ${why}.`,
      { modal: true, detail: `Keep Both writes the new mesh to ${nameOf(beside)}.` },
      "Keep Both",
      "Replace",
    );
    if (!choice) throw new vscode.CancellationError();
    return choice === "Replace" ? output : beside;
  }

  async record(output: vscode.Uri): Promise<void> {
    await this.memory.update(keyOf(output), await stampOf(output));
  }
}

const keyOf = (uri: vscode.Uri): string => `written:${uri.toString()}`;

function stampOf(uri: vscode.Uri): Thenable<string | undefined> {
  return vscode.workspace.fs.stat(uri).then(
    ({ size, mtime }) => `${size} ${mtime}`,
    () => undefined,
  );
}

async function freeName(output: vscode.Uri): Promise<vscode.Uri> {
  for (let copy = 2; ; copy++) {
    const candidate = withEnding(output, `-${copy}.${extensionOf(output)}`);
    if (!(await stampOf(candidate))) return candidate;
  }
}
