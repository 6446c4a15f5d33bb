// Installs the locked dependencies unless they are there, so that every npm script works in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");
const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

const installed = Object.entries(read("package-lock.json").packages).every(
  ([folder, { version, optional }]) =>
    !folder ||
    optional ||
    (existsSync(join(root, folder, "package.json")) && read(`${folder}/package.json`).version === version),
);
// The last two flags undo what `npm install --global` and `npm pack --dry-run` pass down to their scripts.
const command = "npm ci --ignore-scripts --include=dev --no-audit --no-fund --global=false --dry-run=false";
if (!installed) execSync(command, { cwd: root, stdio: "inherit" });
