import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { allowPrograms } from "../../../server/src/external/run.js";
import { adapt, type AdaptRequest } from "../../../server/src/jobs/adapt.js";
import { loadMesh, saveMesh } from "../../../server/src/jobs/files.js";
import type { Mesh } from "../../../server/src/mesh/mesh.js";
import { scratchFolder } from "../../formats/samples.js";
import { asMesh, grid } from "../../support/grids.js";
import { MSH_2, MSH_4 } from "../../support/mshText.js";
import { needs } from "../../support/programs.js";

const EXAMPLES = join(import.meta.dirname, "../../../examples");
const within = (value: number, low: number, high: number) =>
  assert.ok(low <= value && value <= high, `${value} is not in [${low}, ${high}]`);
const layer = (x: number, y: number) => Math.tanh(10 * (Math.hypot(x, y) - 0.6));

function setUp(manner: string, mesh = asMesh(grid(2, 10)), format = MSH_2) {
  const folder = scratchFolder();
  const [input, output] = [join(folder, "a.msh"), join(folder, "it's $(b); {pass}.msh")];
  saveMesh(input, mesh, format);
  const files = manner === "in-place" ? "{mesh} none" : "{mesh} {solution}";
  const solver = `"${process.execPath}" "${join(import.meta.dirname, "solver.cjs")}" ${manner} ${files} {pass} {time}`;
  const run = (request: AdaptRequest = {}) => adapt(input, { solver, output, threads: 1, ...request });
  return { folder, input, output, run };
}

function assertField({ fields, points }: Mesh, name: string, exact: (x: number, y: number) => number) {
  const values = fields.find((field) => field.name === name)!.steps.at(-1)!.values as Float64Array;
  values.forEach((value, node) => within(value - exact(points[3 * node], points[3 * node + 1]), -1e-12, 1e-12));
}

test("a steady loop ends when the error settles, with the solver's solution on the last mesh", async () => {
  const { folder, output, run } = setUp("steady", undefined, MSH_4);
  const { before, after, passes, warnings } = await run({ factor: 3, watch: ["nodes", "draft", "lift"] });
  within(passes.length, 3, 9);
  for (const { elements, dofs, watched } of passes) {
    within(elements, 570, 630);
    assert.deepEqual(watched, { nodes: dofs, draft: 0.0015 });
  }
  within(after.estimatedError! / before.estimatedError!, 0, 0.2);
  assert.deepEqual(warnings, ['--watch: the solver printed no number after "lift"']);
  assertField(loadMesh(output).mesh, "u", layer);
  assert.equal(readdirSync(folder).length, 2);
});

test("a solver may add its fields to the mesh file", async () => {
  const { output, run } = setUp("in-place");
  assert.equal((await run({ passes: 2 })).passes.length, 2);
  assertField(loadMesh(output).mesh, "u", layer);
});

for (const unsteady of [undefined, "forecast"] as const) {
  test(`marching ${unsteady ? "with" : "without"} forecasts carries the state through each run once`, async () => {
    const { output, run } = setUp("march");
    await run({ unsteady, field: ["u"], elements: 300, ...(unsteady ? { until: 0.3 } : { passes: 3 }) });
    const { mesh } = loadMesh(output);
    assertField(mesh, "sum", (x) => 3 * x);
    within(mesh.fields[0].steps[0].time, 0.299, 0.301);
    const xs = mesh.points.filter((_, k) => k % 3 === 0);
    within(xs.filter((x) => x > 0.3 && x < 0.75).length / xs.length, 0.7, 1);
  });
}

for (const [manner, message] of [
  ["fail", /ended with status 4/],
  ["silent", /wrote nothing to .*solution\.msh/],
  ["diverge", /cannot be used .*line \d+/],
] as const) {
  test(`a solver that goes wrong (${manner}) stops the loop with its output, and the last good mesh stays`, async () => {
    const { input, output, run } = setUp(manner);
    const given = readFileSync(input);
    await assert.rejects(run({ elements: 400 }), ({ name, message: text }: Error) => {
      assert.equal(name, "ProgramError");
      assert.match(text, message);
      assert.match(text, /updraft 7[^]*last mesh that it solved on/);
      return existsSync(/was given (.*mesh\.msh)\./.exec(text)![1]);
    });
    const { mesh } = loadMesh(output);
    within(mesh.blocks[0].tags.length, 380, 420);
    assertField(mesh, "u", layer);
    assert.deepEqual(readFileSync(input), given);
  });
}

test("a solver that cannot start leaves an earlier result alone", async () => {
  const { output, run } = setUp("steady");
  writeFileSync(output, "earlier");
  await assert.rejects(run({ solver: "no-such-solver {mesh}" }), /no-such-solver was not found/);
  await assert.rejects(run({ solver: "solve it" }), /must say where the mesh goes/);
  await assert.rejects(run({ solver: "solve {mesh} > {solution}" }), /no shell runs the command/);
  await assert.rejects(run({ solver: undefined, until: 1 }), /--until needs --solver/);
  await assert.rejects(run({ until: 1 }), /time stays at 0/);
  writeFileSync(output, "earlier");
  allowPrograms(false);
  await assert.rejects(run(), /trusted workspace/).finally(() => allowPrograms(true));
  assert.equal(readFileSync(output, "utf8"), "earlier");
});

test("every pass follows the input's shape, however coarse the meshes between", async () => {
  const sector = asMesh(grid(2, 16, 1, (x, y) => [(1 + x) * Math.cos(2 * y), (1 + x) * Math.sin(2 * y), 0]));
  const { output, run } = setUp("steady", sector);
  await run({ elements: 120, passes: 4 });
  const { points } = loadMesh(output).mesh;
  const radii = Array.from({ length: points.length / 3 }, (_, node) =>
    Math.hypot(points[3 * node], points[3 * node + 1]),
  );
  const gaps = radii.map((radius) => Math.min(Math.abs(radius - 1), Math.abs(radius - 2))).filter((gap) => gap < 2e-3);
  within(gaps.length, 10, 120);
  within(Math.max(...gaps), 0, 2e-5);
});

test("GetDP goes on from the two steps that are carried over", needs("GetDP", "getdp", "--version"), async () => {
  const [script, problem, square] = ["getdp.mjs", "moving-gaussian.pro", "square.geo"].map((name) =>
    join(EXAMPLES, name),
  );
  const { before, after } = await adapt(square, {
    solver: `"${process.execPath}" "${script}" "${problem}" {mesh} {solution} u -setnumber steps 2`,
    watch: ["true error"],
    unsteady: "forecast",
    until: 0.02,
    mesher: "builtin",
    threads: 1,
    output: join(scratchFolder(), "gaussian.msh"),
  });
  within(after.time!, 0.0199, 0.0201);
  within(after.watched!["true error"] / before.watched!["true error"], 0, 0.05);
});
