import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { run } from "../../server/src/cli/program.js";
import { TerminalProgress } from "../../server/src/cli/terminal.js";
import { flagOf } from "../../server/src/jobs/options/declare.js";
import { adaptSchema } from "../../server/src/jobs/options/index.js";
import { scratchFolder, SQUARE_22 } from "../formats/samples.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const file = (name: string, text: string) => (writeFileSync(at(name), text), at(name));
const square = file("square.MSH", SQUARE_22);

async function anisomesh(...args: string[]) {
  const seen = { stdout: "", stderr: "" };
  const [stdout, stderr] = (["stdout", "stderr"] as const).map((name) => ({
    write: (text: string) => (seen[name] += text),
  }));
  const status = await run(args, { stdout, stderr });
  return { status, ...seen };
}

test("info gives the counts, measure, groups and fields", async () => {
  const { dimension, nodes, elements, measure, groups, fields } = JSON.parse(
    (await anisomesh("info", square, "--json")).stdout,
  );
  assert.deepEqual([dimension, nodes, elements, measure], [2, 4, 2, 1]);
  assert.deepEqual(groups[0], { dim: 1, tag: 7, name: "côté bas", elements: 1, measure: 1 });
  assert.deepEqual(fields, [{ name: "u", kind: "node", components: 1, steps: 1, min: -2, max: 4 }]);
  const { stdout } = await anisomesh("info", file("escape.msh", SQUARE_22.replace("plate", "\u001b[2J")));
  assert.match(stdout, /\?\[2J +2 +9 +2 +1\n/);
});

test("adapt writes beside the input and prints the report, and render draws both meshes", async () => {
  const { status, stdout } = await anisomesh(
    "adapt",
    square,
    "--function",
    "-x^2 - 9 * y^2",
    "--elements",
    "2e2",
    "--threads",
    "1",
  );
  assert.equal(status, 0);
  assert.ok(Math.abs(Number(/triangles +2 +(\d+)\n/.exec(stdout)?.[1]) - 200) < 30, stdout);
  assert.match(readFileSync(at("square.adapted.MSH"), "utf8"), /^\$MeshFormat\n2.2 0 8/);
  assert.equal((await anisomesh("render", square, "--compare", at("square.adapted.MSH"), "--field", "u")).status, 0);
  assert.match(readFileSync(at("square.svg"), "utf8"), /square.MSH.* 2 triangles[^]*square.adapted.MSH/);
});

test("convert changes the version and encoding, and back, without a loss", async () => {
  assert.equal(
    (await anisomesh("convert", square, at("b.msh"), "--msh-version", "4.1", "--encoding", "binary", "-q")).stdout,
    "",
  );
  assert.match(readFileSync(at("b.msh"), "latin1"), /^\$MeshFormat\n4.1 1 8/);
  await anisomesh("convert", at("b.msh"), at("c.msh"), "--msh-version", "2.2", "--encoding", "ascii");
  assert.equal(readFileSync(at("c.msh"), "utf8"), SQUARE_22.replace("1.0e-3", "0.001").replace(/1\.0|1e0/g, "1"));
});

test("convert takes -o as the other commands do, and says that a .sol is no mesh", async () => {
  const { status, stderr } = await anisomesh("convert", square, "-o", at("u.sol"));
  assert.deepEqual([status, existsSync(at("u.sol"))], [0, true]);
  assert.match(stderr, /the mesh is not written/);
});

test("metric does not offer the flags that only adapt acts on, and warns of them", async () => {
  assert.doesNotMatch((await anisomesh("help", "metric")).stdout, /--solver|--transfer|Running/);
  const { status, stderr } = await anisomesh("metric", square, "-o", at("m.sol"), "--passes", "3");
  assert.equal(status, 0);
  assert.match(stderr, /--passes has no effect/);
});

test("check ends with 1 only for an error, and gives its place as compilers do", async () => {
  assert.equal((await anisomesh("check", square)).status, 0);
  const { status, stdout } = await anisomesh("check", file("bad.msh", SQUARE_22.replace("1 3 4\n", "1 3 8\n")));
  assert.equal(status, 1);
  assert.match(stdout, /bad.msh:20: error: Element 3 has node 8.* \[unknown-node\]/);
});

test("bad usage and bad input end with 2, one message and no output", async () => {
  const refusals: [string[], RegExp][] = [
    [["adapt", file("cut.msh", SQUARE_22.slice(0, 190))], /cut.msh, line \d+: the file is cut short/],
    [["adapt", square, "--elements", "many"], /--elements.*Give a number/],
    [["adapt", square, "--hmin", "0,5"], /decimal point/],
    [["adapt", square, "--elements", "-5"], /--elements: give a number above 0/],
    [["adapt", square, "--elements", "2.5"], /--elements: give a whole number/],
    [["adapt", square, "--order", "7"], /--order: give a number of at most 5/],
    [["adapt", square, "--gradation", "1"], /--gradation: give a number above 1/],
    [["adapt", square, "out.msh"], /no use for out.msh; the file to write goes after -o/],
    [["convert", square, "out.msh"], /name one file to write/],
    [["adapt", square, "--boundary", "round"], /smooth, exact, frozen/],
    [["adapt", square, "--elemnts", "5"], /Did you mean --elements/],
    [["adapt", square, "--field", "pressure"], /pressure/],
    [["adapt"], /INPUT/],
    [["adpat", square], /Did you mean adapt/],
    [["render", square], /must end in .svg/],
  ];
  for (const [args, message] of refusals) {
    const { status, stdout, stderr } = await anisomesh(...args, "-o", at("never.msh"));
    assert.deepEqual(
      [status, stdout, stderr.match(/^anisomesh: /gm)?.length, existsSync(at("never.msh"))],
      [2, "", 1, false],
      stderr,
    );
    assert.match(stderr, message);
  }
});

test("the help has a flag for each declared option", async () => {
  const { status, stdout } = await anisomesh("help", "adapt");
  assert.deepEqual(
    [status, Object.keys(adaptSchema.shape).filter((key) => !stdout.includes(`${flagOf(key)} `))],
    [0, []],
  );
});

test("on a terminal the bar fits its line, and gives way to a warning", () => {
  const writes: string[] = [];
  const progress = new TerminalProgress({ isTTY: true, columns: 40, write: (text) => writes.push(text) });
  progress.stage("a stage with a very long name");
  progress.warn("once");
  progress.warn("once");
  assert.deepEqual(writes, [`\r\u001b[K${"░".repeat(24)}   0% a stage w`, "\r\u001b[K", "warning: once\n"]);
});
