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
if (!installed) execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", { cwd: root, stdio: "inherit" });
