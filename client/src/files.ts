import { open } from "node:fs/promises";
import { basename, extname } from "node:path";
import * as vscode from "vscode";
import type { Source } from "../../server/src/protocol/index.js";

export const MESH_EXTENSIONS = ["msh", "mesh", "meshb", "stl", "geo"];

export const nameOf = (uri: vscode.Uri): string => basename(uri.fsPath);
export const extensionOf = (uri: vscode.Uri): string => extname(uri.fsPath).slice(1).toLowerCase();
export const sameFile = (a: vscode.Uri, b: vscode.Uri): boolean => a.toString() === b.toString();

/** The file beside this one whose name ends differently. */
export function withEnding(uri: vscode.Uri, ending: string): vscode.Uri {
  return uri.with({ path: uri.path.slice(0, uri.path.length - extname(uri.path).length) + ending });
}

export function hasUnsavedEdits(uri: vscode.Uri): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ isDirty, input }) => isDirty && input instanceof vscode.TabInputText && sameFile(input.uri, uri));
}

export function visibleEditor(uri: vscode.Uri): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find((editor) => sameFile(editor.document.uri, uri));
}

/** What the user sees is what is worked on: unsaved edits, else the file. */
export function sourceOf(uri: vscode.Uri): Source {
  const document = vscode.workspace.textDocuments.find((open) => sameFile(open.uri, uri));
  if (!document && hasUnsavedEdits(uri))
    throw new Error(`Save ${nameOf(uri)} first: VS Code does not share the edits of so large a file.`);
  const edited = vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty);
  const scripts = edited.filter((other) => other !== document && other.languageId === "geo");
  return {
    path: uri.fsPath,
    text: document?.isDirty ? document.getText() : undefined,
    unsaved: edited.map(({ uri }) => uri.fsPath),
    scripts: Object.fromEntries(scripts.map((script) => [script.uri.fsPath, script.getText()])),
    trusted: vscode.workspace.isTrusted,
  };
}

/** By VS Code's own test: a zero byte near the start, in a file that is not UTF-16. */
export async function isBinary(uri: vscode.Uri): Promise<boolean> {
  const file = await open(uri.fsPath).catch(() => undefined);
  if (!file) return false;
  const { buffer, bytesRead } = await file.read(Buffer.alloc(512)).finally(() => file.close());
  const start = buffer.subarray(0, bytesRead);
  const utf16 = [0xfffe, 0xfeff].includes(buffer.readUInt16BE(0)) || /^(\0?[\t-~]\0){8}/.test(start.toString("latin1"));
  return start.includes(0) && !utf16;
}

/** Shows a line, counted from 1, in the editor that has the file or else in this column. */
export async function revealLine(uri: vscode.Uri, line: number, column?: vscode.ViewColumn): Promise<void> {
  const selection = new vscode.Range(line - 1, 0, line - 1, 0);
  const viewColumn = visibleEditor(uri)?.viewColumn ?? column;
  await vscode.commands.executeCommand("vscode.open", uri, {
    selection,
    viewColumn,
    preserveFocus: column !== undefined,
  });
}

/** Calls back when the file is written, replaced or deleted, inside the workspace or not. */
export function watchFile(uri: vscode.Uri, onChange: () => void): vscode.Disposable {
  // The folder is watched because a file's name may hold characters that mean something in a pattern.
  const watcher = vscode.workspace.createFileSystemWatcher(
    new vscode.RelativePattern(vscode.Uri.joinPath(uri, ".."), "*"),
  );
  for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete])
    event((changed) => sameFile(changed, uri) && onChange());
  return watcher;
}
