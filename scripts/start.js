// Adapts the bundled example, prints the report, and draws the mesh before and after.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });

function anisomesh(...args) {
  console.log(`\n$ anisomesh ${args.join(" ")}`);
  node("dist/cli.cjs", ...args);
}

node("scripts/build.js", "cli", "thread");
mkdirSync(join(root, "out"), { recursive: true });
anisomesh("adapt", "examples/wake.msh", "-o", "out/wake.adapted.msh");
anisomesh(
  "render",
  "examples/wake.msh",
  "--compare",
  "out/wake.adapted.msh",
  "--field",
  "temperature",
  "-o",
  "out/wake.svg",
);
