import * as vscode from "vscode";
import type { Options } from "../../server/src/protocol/index.js";

/** The options that the user's settings give for this file, without those left empty. */
export function configuredOptions(section: "adapt" | "quality", uri: vscode.Uri): Options {
  const values = vscode.workspace.getConfiguration("anisomesh", uri).get<object>(section, {});
  // VS Code hands out proxies, which cannot be cloned.
  const plain = JSON.parse(JSON.stringify(values)) as Options;
  return Object.fromEntries(Object.entries(plain).filter(([, value]) => value !== null && String(value) !== ""));
}

/** What was entered in the form for each file. Only departures are kept, so that later settings still show through. */
export class Choices {
  constructor(private readonly memory: vscode.Memento) {}

  recall(uri: vscode.Uri): Options {
    const merged = { ...configuredOptions("adapt", uri), ...this.memory.get<Options>(keyOf(uri)) };
    return Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== null));
  }

  remember(uri: vscode.Uri, options: Options): Thenable<void> {
    const configured = configuredOptions("adapt", uri);
    const departures = Object.keys({ ...configured, ...options })
      .filter((key) => JSON.stringify(options[key]) !== JSON.stringify(configured[key]))
      .map((key) => [key, options[key] ?? null]);
    return this.memory.update(keyOf(uri), departures.length ? Object.fromEntries(departures) : undefined);
  }
}

const keyOf = (uri: vscode.Uri): string => `options:${uri.toString()}`;
