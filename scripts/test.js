// Usage: node scripts/test.js [FILE-OR-FOLDER...]. Node 20's runner takes no patterns, so this lists the files.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const testsIn = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path, { recursive: true })
        .filter((name) => name.endsWith(".test.ts"))
        .map((name) => join(path, name))
    : [path];

const files = (process.argv.length > 2 ? process.argv.slice(2) : ["test"]).flatMap(testsIn).sort();
const flags = ["--import", "tsx", "--test", "--test-reporter=spec", "--test-concurrency=2"];
process.exit(spawnSync(process.execPath, [...flags, ...files], { stdio: "inherit" }).status ?? 1);
