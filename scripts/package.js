// Usage: node scripts/package.js [FILE.vsix]. Packs what is built.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createVSIX } from "@vscode/vsce";

const root = resolve(import.meta.dirname, "..");
const readmePath = "dist/README.md";

// An extension's page can show only pictures and links that are on the web.
const readme = readFileSync(join(root, "README.md"), "utf8")
  .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g, "")
  .replace(/\[([^\]]*)\]\((?!https?:|#)[^)]*\)/g, "$1");
writeFileSync(join(root, readmePath), readme);

await createVSIX({
  cwd: root,
  packagePath: process.argv[2] && resolve(process.argv[2]),
  readmePath,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
