// Usage: npm run soak -- [SEED | FIRST-LAST]... The files of a seed that fails are kept.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { scenarioOf } from "./scenario.js";
import { trial } from "./trial.js";

const SLOW_SECONDS = 15;
const ranges = process.argv.length > 2 ? process.argv.slice(2) : ["1-500"];
const seeds = ranges.flatMap((range) => {
  const [first, last = first] = range.split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
});

let failures = 0;
for (const seed of seeds) {
  const folder = mkdtempSync(join(tmpdir(), `anisomesh-soak-${seed}-`));
  const start = process.cpuUsage();
  let options;
  if (process.stdout.isTTY) process.stdout.write(`seed ${seed}\r`);
  try {
    const scenario = await scenarioOf(seed, folder);
    options = JSON.stringify(scenario.options);
    await trial(scenario);
    rmSync(folder, { recursive: true });
  } catch (error) {
    failures++;
    const { name, message, stack = "" } = error as Error;
    console.log(`seed ${seed}, in ${folder}, with ${options}:\n  ${/^(Assertion|Input)/.test(name) ? message : stack}`);
  }
  const seconds = process.cpuUsage(start).user / 1e6;
  if (seconds > SLOW_SECONDS) console.log(`seed ${seed} took ${seconds.toFixed(0)} s, with ${options}`);
}
console.log(`${seeds.length - failures} of ${seeds.length} seeds hold`);
process.exitCode = failures ? 1 : 0;
