import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { adapt } from "../../server/src/jobs/adapt.js";
import { loadMesh, loadNodeValues, saveMesh } from "../../server/src/jobs/files.js";
import { meshGeometry } from "../../server/src/jobs/mesh.js";
import { exportMetric } from "../../server/src/jobs/metric.js";
import { assertNear } from "../estimate/near.js";
import { nodalMesh } from "../estimate/problems.js";
import { grid } from "../support/grids.js";

const folder = mkdtempSync(join(tmpdir(), "anisomesh-metric-"));
after(() => rmSync(folder, { recursive: true }));
const input = join(folder, "bowl.msh");
saveMesh(
  input,
  nodalMesh(grid(2, 6, 2), (x, y) => 25 * x * x + y * y),
  { kind: "msh", version: "2.2", binary: false },
);

test("an exported metric is at every node, and makes the mesh that it was meant for", async () => {
  const output = join(folder, "bowl.sol");
  const report = await exportMetric(input, { output, order: 1, elements: 600, method: "log-simplex" });
  assertNear(report.elements, 600, 0.01);
  const [{ steps }] = loadNodeValues(output, loadMesh(input).mesh);
  const density = (600 * Math.sqrt(3)) / 4;
  for (let at = 0; at < steps[0].values.length; at += 9) {
    assertNear(steps[0].values[at], 5 * density, 0.02);
    assertNear(steps[0].values[at + 4], density / 5, 0.02);
  }
  const made = await adapt(input, { metric: [output], threads: 1 });
  assertNear(made.after.elements, 600, 0.1);
});

test("the method that has no metric exports none", async () => {
  await assert.rejects(exportMetric(input, { output: join(folder, "none.sol"), method: "hierarchical" }), /no metric/);
});

test("a metric may be for a mesh that this machine could not hold", async () => {
  const report = await exportMetric(input, { output: join(folder, "huge.sol"), elements: 1e8, hmin: 1e-9 });
  assertNear(report.elements, 1e8, 0.01);
});

test("an exported metric follows the true shape, from --shape or from a script that is the input", async () => {
  // Its mesh is a square, and shows nothing of the circle.
  const script = join(folder, "disc.geo");
  writeFileSync(
    script,
    `Point(5) = {0, 0, 0}; Point(1) = {1, 0, 0}; Point(2) = {0, 1, 0}; Point(3) = {-1, 0, 0}; Point(4) = {0, -1, 0};
    For i In {1:4}
      Circle(i) = {i, 5, i % 4 + 1};
    EndFor
    Transfinite Curve{1:4} = 2; Curve Loop(1) = {1:4}; Plane Surface(1) = {1};`,
  );
  const common = { mesher: "builtin", output: join(folder, "disc.sol") } as const;
  const { output: square } = await meshGeometry(script, { mesher: "builtin" });
  for (const options of [{ geometry: "features", edgesPerCircle: 400 }, { hausdorff: 1e-3 }] as const) {
    const count = async (path: string, shape?: string) =>
      (await exportMetric(path, { ...common, ...options, shape })).elements;
    const plain = await count(square);
    for (const round of [await count(square, script), await count(script)])
      assert.ok(round > 2 * plain, `${round} elements for the circle, and ${plain} for the square`);
  }
});
