import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { withFile } from "./errors.js";

export function makeFolder(folder: string): void {
  withFile(folder, "written", () => mkdirSync(folder, { recursive: true }));
}

/** The folder goes too, unless another program has put something of its own there. */
export function removeOwnFiles(folder: string, files: Iterable<string>): void {
  if (!existsSync(folder)) return;
  withFile(folder, "written", () => {
    for (const file of files) rmSync(resolve(folder, file), { force: true });
    if (!readdirSync(folder).length) rmdirSync(folder);
  });
}
