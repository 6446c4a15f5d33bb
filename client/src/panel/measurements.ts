import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import * as vscode from "vscode";
import type { Measured } from "../../../server/src/protocol/index.js";

/** Keeps an open comparison's metrics and errors over a reload. Without them it still opens, with plain measures. */
export class Measurements {
  constructor(private readonly storage: vscode.Uri) {}

  async keep(file: vscode.Uri, measured: Measured[]): Promise<void> {
    const place = this.placeOf(file);
    const done = measured.length
      ? vscode.workspace.fs.writeFile(place, serialize(measured))
      : vscode.workspace.fs.delete(place);
    await done.then(undefined, () => undefined);
  }

  async recall(file: vscode.Uri): Promise<Measured[]> {
    try {
      return deserialize(await vscode.workspace.fs.readFile(this.placeOf(file))) as Measured[];
    } catch {
      return [];
    }
  }

  private placeOf(file: vscode.Uri): vscode.Uri {
    return vscode.Uri.joinPath(this.storage, `${createHash("sha256").update(file.toString()).digest("hex")}.measured`);
  }
}
