import * as vscode from "vscode";
import { extensionOf, hasUnsavedEdits, nameOf, withEnding } from "./files.js";

/** Knows which files we wrote and from what, so that only the same input's untouched result is replaced unasked. */
export class Results {
  constructor(private readonly memory: vscode.Memento) {}

  /** Where to write. Fails with CancellationError if the user wants neither to replace the file nor to keep both. */
  async claim(output: vscode.Uri, input: vscode.Uri): Promise<vscode.Uri> {
    const unsaved = withCompanion(output).some(hasUnsavedEdits);
    const why = unsaved ? "has unsaved edits" : await this.reasonToKeep(output, input);
    if (!why) return output;
    const beside = await freeName(output);
    const choice = await vscode.window.showWarningMessage(
      `${nameOf(output)} ${why}.`,
      { modal: true, detail: `Keep Both writes the new mesh to ${nameOf(beside)}.` },
      ...(unsaved ? ["Keep Both"] : ["Keep Both", "Replace"]),
    );
    if (!choice) throw new vscode.CancellationError();
    return choice === "Replace" ? output : beside;
  }

  async record(output: vscode.Uri, input: vscode.Uri): Promise<void> {
    await this.memory.update(stampKey(output), await stampOf(output));
    await this.memory.update(inputKey(output), nameOf(input));
  }

  private async reasonToKeep(output: vscode.Uri, input: vscode.Uri): Promise<string | undefined> {
    const stamp = await stampOf(output);
    if (!stamp) return undefined;
    const written = this.memory.get<string>(stampKey(output));
    if (stamp !== written) return written ? "has changed since it was written" : "exists already";
    // NAME.geo and NAME.msh both adapt to NAME.adapted.msh.
    const madeFrom = this.memory.get(inputKey(output), nameOf(input));
    return madeFrom === nameOf(input) ? undefined : `was made from ${madeFrom}`;
  }
}

const stampKey = (uri: vscode.Uri): string => `written:${uri.toString()}`;
const inputKey = (uri: vscode.Uri): string => `madeFrom:${uri.toString()}`;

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
