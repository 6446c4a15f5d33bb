import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import type { Progress } from "../../support/progress.js";

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? `${stats.size} ${stats.mtimeMs}` : "";
}

/** Call this before long work. What it returns gives the file to write: another, if this one was saved meanwhile. */
export function claimOutput(path: string, progress: Progress): () => string {
  const stamp = stampOf(path);
  return () => {
    if ([stamp, ""].includes(stampOf(path))) return path;
    const extension = extname(path);
    for (let copy = 2; ; copy++) {
      const beside = `${path.slice(0, -extension.length)}-${copy}${extension}`;
      if (existsSync(beside)) continue;
      progress.warn(`${path} changed during the run and is kept; the result is in ${beside}`);
      return beside;
    }
  };
}
