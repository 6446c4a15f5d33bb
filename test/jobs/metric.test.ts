import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { adapt } from "../../server/src/jobs/adapt.js";
import { loadMesh, loadNodeValues, saveMesh } from "../../server/src/jobs/files.js";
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
