import { join } from "node:path";
import { buildSync } from "esbuild";

/** Builds the suite for an extension host, and gives its path. */
export function bundleSuite(folder: string): string {
  const outfile = join(folder, "suite.cjs");
  buildSync({
    entryPoints: [join(import.meta.dirname, "suite.ts")],
    outfile,
    bundle: true,
    platform: "node",
    external: ["vscode"],
  });
  return outfile;
}
