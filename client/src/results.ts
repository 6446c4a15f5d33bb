import * as vscode from "vscode";
import { extensionOf, hasUnsavedEdits, nameOf, withEnding } from "./files.js";

/** Knows which files we wrote, so that only those are replaced without asking. */
export class Results {
  constructor(private readonly memory: vscode.Memento) {}

  /** Where to write. Fails with CancellationError if the user wants neither to replace the file nor to keep both. */
  async claim(output: vscode.Uri): Promise<vscode.Uri> {
    const stamp = await stampOf(output);
    const written = this.memory.get<string>(keyOf(output));
    const unsaved = withCompanion(output).some(hasUnsavedEdits);
    if (!unsaved && (stamp === "" || stamp === written)) return output;
    const beside = await freeName(output);
    const why = unsaved ? "has unsaved edits" : written ? "has changed since it was written" : "exists already";
    const choice = await vscode.window.showWarningMessage(
      `${nameOf(output)} ${why}.`,
      { modal: true, detail: `Keep Both writes the new mesh to ${nameOf(beside)}.` },
      ...(unsaved ? ["Keep Both"] : ["Keep Both", "Replace"]),
    );
    if (!choice) throw new vscode.CancellationError();
    return choice === "Replace" ? output : beside;
  }

  async record(output: vscode.Uri): Promise<void> {
    await this.memory.update(keyOf(output), await stampOf(output));
  }
}

const keyOf = (uri: vscode.Uri): string => `written:${uri.toString()}`;

/** The fields of a Medit mesh are written to a second file. */
function withCompanion(uri: vscode.Uri): vscode.Uri[] {
  return extensionOf(uri).startsWith("mesh")
    ? [uri, withEnding(uri, extensionOf(uri) === "mesh" ? ".sol" : ".solb")]
    : [uri];
}

/** Empty if there is no such file. */
async function stampOf(uri: vscode.Uri): Promise<string> {
  const stamps = withCompanion(uri).map((file) =>
    vscode.workspace.fs.stat(file).then(
      ({ size, mtime }) => `${size} ${mtime};`,
      () => "",
    ),
  );
  return (await Promise.all(stamps)).join("");
}

async function freeName(output: vscode.Uri): Promise<vscode.Uri> {
  for (let copy = 2; ; copy++) {
    const candidate = withEnding(output, `-${copy}.${extensionOf(output)}`);
    if (!(await stampOf(candidate))) return candidate;
  }
}
