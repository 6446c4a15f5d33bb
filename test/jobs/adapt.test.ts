import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { adapt } from "../../server/src/jobs/adapt.js";
import { loadMesh, saveMesh } from "../../server/src/jobs/files.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { SILENT } from "../../server/src/support/progress.js";
import { scratchFolder } from "../formats/samples.js";
import { asMesh, grid } from "../support/grids.js";
import { linearLayer, metricView } from "../support/metrics.js";

const folder = scratchFolder();
const FRONT = ["tanh(20 * (x - y^2))"];

function file(name: string, mesh: Mesh): string {
  saveMesh(join(folder, name), mesh, { kind: "msh", version: "4.1", binary: false });
  return join(folder, name);
}

const square = file("square.msh", asMesh(grid(2, 16)));

test("each kind of budget is met within 5%", async () => {
  const common = { passes: 1, method: "log-simplex" } as const;
  const made = async (budget: object) => (await adapt(square, { ...common, function: FRONT, ...budget })).after;
  const near = (value: number, wanted: number) =>
    assert.ok(Math.abs(value / wanted - 1) < 0.05, `${value} for ${wanted}`);
  near((await made({})).elements, 512);
  near((await made({ elements: 1500 })).elements, 1500);
  near((await made({ factor: 0.5 })).elements, 256);
  near((await made({ dofs: 3000, order: 2 })).dofs, 3000);
});

test("a budget out of reach gives a mesh and says why", async () => {
  const { after, warnings } = await adapt(square, { elements: 20, boundary: "frozen" });
  assert.ok(after.elements >= 62, `${after.elements} triangles cannot have 64 sides on the boundary`);
  assert.match(warnings.join("\n"), /elements for 20: .*frozen/);
});

test("a mesh folded over its boundary is refused by element, and nothing is written", async () => {
  const cells = grid(2, 2, 1, (x, y) => (x === 1 && y === 1 ? [-0.5, -0.4, 0] : [x, y, 0]));
  const output = join(folder, "never.msh");
  await assert.rejects(
    adapt(file("folded.msh", asMesh(cells)), { output, boundary: "frozen" }),
    /folded.msh: .*inverted.*\(\d/,
  );
  assert.equal(existsSync(output), false);
});

test("a result that is edited during the next run is kept", async () => {
  const output = join(folder, "edited.msh");
  const progress = { ...SILENT, stage: (name: string) => name === "remeshing" && writeFileSync(output, "mine") };
  const report = await adapt(square, { output }, progress);
  assert.equal(readFileSync(output, "utf8"), "mine");
  assert.equal(report.output, join(folder, "edited-2.msh"));
  assert.equal(loadMesh(report.output).mesh.blocks[0].tags.length, report.after.elements);
});

test("a request beyond the memory is refused at once, with the estimate", async () => {
  await assert.rejects(
    adapt(file("cube.msh", asMesh(grid(3, 2))), { elements: 1.9e8, meshOrder: 10 }),
    /would need \d+ GB/,
  );
});

function assertSameOnThreads(input: string, ...flags: string[]) {
  const command = join(import.meta.dirname, "../../dist/cli.cjs");
  const [one, three] = ["1", "3"].map((threads) => {
    const output = join(folder, `threads-${threads}.msh`);
    const all = [command, "adapt", input, ...flags, "--threads", threads, "-o", output];
    execFileSync(process.execPath, all, { stdio: "ignore" });
    return output;
  });
  assert.ok(loadMesh(one).mesh.nodeTags.length > 24_000, "too few vertices for every stage to be shared");
  assert.ok(readFileSync(one).equals(readFileSync(three)), "the files differ");
}

test("the bytes are the same on any number of threads", () => {
  const cells = grid(2, 60);
  assertSameOnThreads(file("layer.msh", { ...asMesh(cells), fields: [metricView(linearLayer(cells.points, 2, 8))] }));
});

test("so they are where a field is followed, and fields of each kind are conserved", () => {
  const mesh = asMesh(grid(2, 70));
  const front = mesh.nodeTags.map((_, node) => Math.tanh(9 * (mesh.points[3 * node] - mesh.points[3 * node + 1] ** 2)));
  const broken = Float64Array.from(mesh.blocks[0].nodes, (node, k) => front[node] + Math.sin(k));
  mesh.fields = [
    { kind: "node", name: "u", components: 1, steps: [{ index: 0, time: 0, values: front }] },
    { kind: "element-node", name: "e", components: 1, steps: [{ index: 0, time: 0, values: [broken] }] },
  ];
  assertSameOnThreads(file("front.msh", mesh), "--field", "u", "--elements", "50000", "--transfer", "conservative");
});
