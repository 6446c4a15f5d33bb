import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { run } from "../server/src/cli/program.js";
import { splitCommand } from "../server/src/external/run.js";
import { scratchFolder } from "./formats/samples.js";
import { needs } from "./support/programs.js";

const root = join(import.meta.dirname, "..");
const page = readFileSync(join(root, "docs/tutorial.md"), "utf8");
const blocks = (language: string) =>
  Array.from(page.matchAll(new RegExp(`\`\`\`${language}\n([^\`]*)`, "g")), ([, text]) => text);

async function printedBy([program, ...args]: string[]): Promise<string> {
  if (program === "node") return execFileSync(process.execPath, args, { encoding: "utf8" });
  assert.equal(program, "anisomesh");
  let printed = "";
  const stream = { write: (text: string) => (printed += text) };
  assert.equal(await run(args, { stdout: stream, stderr: stream }), 0, printed);
  return printed;
}

test("the tutorial's commands run, and converge as it says", needs("GetDP", "getdp", "--version"), async () => {
  const folder = scratchFolder();
  cpSync(join(root, "examples"), folder, { recursive: true });
  writeFileSync(join(folder, "plate.geo"), blocks("geo")[0]);
  process.chdir(folder);
  let printed = "";
  try {
    for (const line of blocks("sh").join("").replaceAll("\\\n", "").trim().split("\n"))
      printed += await printedBy(splitCommand(line));
  } finally {
    process.chdir(root);
  }
  const first = Number(/true error = (\S+)\nE n d/.exec(printed)![1]);
  const [, estimate, last] = [...printed.matchAll(/^ +\d+ +[\d,]+ +[\d,]+ +(\S+) +(\S+)$/gm)].at(-1)!.map(Number);
  assert.ok(first > 0.01 && first < 0.1, `the first error is ${first}`);
  assert.deepEqual(printed.match(/warning: .*/g), ["warning: a VTU file holds no names of groups, only their tags"]);
  assert.ok(last < 3 * estimate && last < first / 1000, `the last error is ${last}`);
});
