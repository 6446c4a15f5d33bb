import * as vscode from "vscode";
import type { Services } from "../services.js";

/** Opens a copy of a bundled example: adapting writes beside it, and the extension's folder is not ours to write in. */
export async function openExample(
  { extensionUri, previews }: Services,
  storage: vscode.Uri,
  name: string,
): Promise<void> {
  const home = vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(storage.fsPath);
  const folder = vscode.Uri.joinPath(home, "anisomesh-examples");
  const copy = vscode.Uri.joinPath(folder, name);
  try {
    await vscode.workspace.fs.stat(copy);
  } catch {
    await vscode.workspace.fs.createDirectory(folder);
    await vscode.workspace.fs.copy(vscode.Uri.joinPath(extensionUri, "examples", name), copy);
  }
  // The walkthrough is in a passing tab, whose place the next file would take.
  await vscode.commands.executeCommand("workbench.action.keepEditor");
  await vscode.window.showTextDocument(copy, { viewColumn: vscode.ViewColumn.One });
  previews.open(copy);
}
