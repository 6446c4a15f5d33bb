import * as vscode from "vscode";
import { extensionOf, isBinary, sameFile } from "../files.js";

/** The preview as an editor: the default one for .meshb, and one to choose for the formats that may be text. */
export const EDITOR_VIEWS = { always: "anisomesh.binary", chosen: "anisomesh.mesh" };

/** Text and binary meshes share their extensions, and VS Code picks editors by name alone. */
export function openBinariesInPreview(): vscode.Disposable {
  vscode.window.tabGroups.all.flatMap((group) => group.activeTab ?? []).forEach(redirect);
  return vscode.window.tabGroups.onDidChangeTabs(({ opened }) => opened.forEach(redirect));
}

async function redirect(tab: vscode.Tab): Promise<void> {
  if (!(tab.input instanceof vscode.TabInputText)) return;
  const { uri } = tab.input;
  if (uri.scheme !== "file" || !["msh", "stl"].includes(extensionOf(uri)) || !(await isBinary(uri))) return;
  const { group, isPreview } = tab;
  await vscode.commands.executeCommand("vscode.openWith", uri, EDITOR_VIEWS.chosen, {
    viewColumn: group.viewColumn,
    preview: isPreview,
  });
  const asText = ({ input }: vscode.Tab): boolean => input instanceof vscode.TabInputText && sameFile(input.uri, uri);
  // The new tab may take the old one's place at any moment, which makes closing it an error.
  await vscode.window.tabGroups.close(group.tabs.filter(asText)).then(undefined, () => undefined);
}
