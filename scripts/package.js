// Usage: node scripts/package.js [FILE.vsix]. Packs what is built.
import { resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";

await createVSIX({
  cwd: resolve(import.meta.dirname, ".."),
  packagePath: process.argv[2] && resolve(process.argv[2]),
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
