import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { adapt, type AdaptRequest } from "../../server/src/jobs/adapt.js";
import { convert } from "../../server/src/jobs/convert.js";
import { loadMesh, saveMesh, withSolution } from "../../server/src/jobs/files.js";
import { render } from "../../server/src/jobs/render.js";
import { meshOf, MSH_FORMATS, scratchFolder, SQUARE_MEDIT } from "../formats/samples.js";
import { asMesh, grid } from "../support/grids.js";

const folder = scratchFolder();
const at = (name: string) => join(folder, name);

/** `u` is sound, `ratio` is infinite at the first node, and `late` is so only in its first step. */
const mesh = asMesh(grid(2, 6));
const sound = mesh.nodeTags.map((_, node) => mesh.points[3 * node] ** 2 + mesh.points[3 * node + 1] ** 2);
const spoilt = sound.with(0, Infinity);
mesh.fields = Object.entries({ u: [sound], ratio: [spoilt], late: [spoilt, sound] }).map(([name, steps]) => ({
  kind: "node",
  name,
  components: 1,
  steps: steps.map((values, index) => ({ index, time: index, values })),
}));
saveMesh(at("a.msh"), mesh, MSH_FORMATS[0]);
const adapted = (options: AdaptRequest) => adapt(at("a.msh"), { threads: 1, passes: 1, ...options });

test("a field that is not finite is carried over with a warning, if it is not followed", async () => {
  const choices: AdaptRequest[] = [
    { field: ["u"] },
    { field: ["late"], transfer: "conservative" },
    { function: ["u^2"] },
    { presentSizes: true },
  ];
  for (const options of choices) {
    const { output, warnings } = await adapted(options);
    assert.match(warnings.join(), /a.msh, line \d+: field "ratio" is NaN or infinite at node 1;/);
    assert.doesNotMatch(readFileSync(output, "utf8"), /NaN|Infinity/);
    const { values } = loadMesh(output).mesh.fields.find(({ name }) => name === "ratio")!.steps[0];
    assert.ok(values.filter(Number.isFinite).length > 0.8 * values.length, "most values are kept");
  }
});

test("a field that is not finite is refused if it is followed", async () => {
  const choices: AdaptRequest[] = [
    {},
    { field: ["ratio"] },
    { function: ["u + ratio"] },
    { metric: ["ratio"] },
    { field: ["late"], steps: "all" },
  ];
  for (const options of choices)
    await assert.rejects(adapted(options), /a.msh, line \d+: field "\w+" is NaN or infinite at node 1, so it cannot/);
});

test("convert and render warn of a solution's faults, and a solver's solution must be finite", () => {
  writeFileSync(at("b.mesh"), SQUARE_MEDIT);
  const solution = at("b.sol");
  writeFileSync(solution, "Dimension 2\nSolAtVertices 4 2 1 2\n1 1 1\n2 2 nan\n3 inf 3\n4 4 4\nEnd\n");
  const message = /b.sol, line 4: solution 2 is NaN or infinite at vertex 2/;
  assert.match(convert(at("b.mesh"), at("b.msh"), { solution }).warnings[0], message);
  assert.deepEqual(
    loadMesh(at("b.msh")).mesh.fields.map(({ steps }) => [...steps[0].values]),
    [
      [1, 2, 3, 4],
      [1, 1, 0, NaN, NaN, NaN, NaN, NaN, NaN, 4, 4, 0],
    ],
  );
  assert.match(render(at("b.mesh"), { solution, field: "sol2" }).warnings[0], message);
  assert.throws(() => withSolution(meshOf(SQUARE_MEDIT), solution), message);
});

test("a .sol beside a Medit mesh is named in a warning if nothing else is followed", async () => {
  saveMesh(at("c.mesh"), { ...mesh, fields: mesh.fields.slice(0, 1) });
  const warningsWith = async (options: AdaptRequest) =>
    (await adapt(at("c.mesh"), { threads: 1, ...options })).warnings;
  assert.match((await warningsWith({})).join(), /c.sol is not used/);
  for (const options of [{ solution: at("c.sol") }, { presentSizes: true }])
    assert.deepEqual(await warningsWith(options), []);
});

test("a separate solution is judged as the input's own fields are", async () => {
  saveMesh(at("bare.msh"), { ...mesh, fields: [] });
  const withFile = (solution: string, options?: AdaptRequest) =>
    adapt(at("bare.msh"), { threads: 1, solution: at(solution), ...options });
  await assert.rejects(withFile("a.msh"), /a.msh, line \d+: field "ratio" .* cannot be followed/);
  assert.match((await withFile("a.msh", { field: ["u"] })).warnings.join(), /a.msh, line \d+: field "ratio"/);
  const steps = [{ index: 0, time: 0, values: sound.with(3, NaN) }];
  saveMesh(at("part.msh"), { ...mesh, fields: [{ kind: "node", name: "u", components: 1, steps }] });
  assert.match((await withFile("part.msh")).warnings.join(), /part.msh, line \d+: field "u" covers only some nodes/);
});
