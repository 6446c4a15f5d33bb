// Usage: node bench/run.js [CASE...]. Each case runs in a process of its own, so that none warms or crowds another.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const folder = join(import.meta.dirname, "cases");
const known = readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`${unknown} is no case; there are ${known.join(", ")}`);
  process.exit(2);
}

for (const name of names) {
  console.log(`\n${name}`);
  const args = ["--import", "tsx", join(import.meta.dirname, "print.ts"), name];
  if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
