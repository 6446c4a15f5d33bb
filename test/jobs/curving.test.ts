import assert from "node:assert/strict";
import { test } from "node:test";
import { adaptMesh } from "../../server/src/jobs/adaptMesh.js";
import { settleOptions, type AdaptOptions } from "../../server/src/jobs/options/index.js";
import { joinBlocks } from "../../server/src/mesh/blocks.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { SILENT } from "../../server/src/support/progress.js";
import { invalidCount } from "../curve/validity.js";
import { asMesh, grid } from "../support/grids.js";
import { ball, complexOf, edgesOf } from "../support/shapes.js";

const square = asMesh(grid(2, 10));
const WAVE = { function: ["sin(3*x) * sin(3*y)"], order: 1, elements: 300, passes: 1 };

async function adapted(mesh: Mesh, options: AdaptOptions) {
  const warnings: string[] = [];
  const progress = { ...SILENT, warn: (text: string) => warnings.push(text) };
  return { ...(await adaptMesh(mesh, settleOptions(options), { progress })), warnings };
}

test("an option that does not apply is refused with the reason", async () => {
  const [cube, slope] = [asMesh(grid(3, 2)), asMesh(grid(2, 3, 1, (x, y) => [x, y, x]))];
  const refusals: [Mesh, AdaptOptions, RegExp][] = [
    [
      cube,
      { placement: "aligned" },
      /--placement aligned is for triangles in the plane, and this mesh is made of tetrahedra/,
    ],
    [slope, { curve: "length" }, /--curve length .* does not lie in a plane/],
    [cube, { ...WAVE, curvedMetric: true }, /--curved-metric is for triangles in the plane/],
    [square, { curve: "error", meshOrder: 1 }, /--mesh-order of 2 or more/],
    [square, { curve: "error" }, /--curve error needs a field or a formula/],
    [square, { trajectory: "geodesics" }, /needs --placement/],
  ];
  for (const [mesh, options, reason] of refusals) await assert.rejects(adapted(mesh, options), reason);
});

test("--curve error writes quadratic triangles, and reports their lower error", async () => {
  const [straight, curved] = [await adapted(square, WAVE), await adapted(square, { ...WAVE, curve: "error" })];
  assert.equal(curved.mesh.blocks[0].type.order, 2);
  assert.ok(curved.figures.after.estimatedError! < straight.figures.after.estimatedError! / 2, "half the error");
  assert.deepEqual(curved.warnings, []);
});

test("curving that raises the error says so", async () => {
  const { warnings } = await adapted(square, { ...WAVE, order: 3, curve: "distortion" });
  assert.match(warnings.join(), /made the estimated error [\d.]+ times as large/);
});

test("--graph-metric gives triangles of equal size on the graph", async () => {
  const { mesh } = await adapted(square, { function: ["3 * x^2"], graphMetric: true, elements: 1000 });
  const { nodes, tags } = mesh.blocks[0];
  const isLow = (e: number) =>
    nodes.subarray(3 * e, 3 * e + 3).reduce((sum, node) => sum + mesh.points[3 * node], 0) < 1.5;
  const arc = (x: number) => 6 * x * Math.hypot(1, 6 * x) + Math.asinh(6 * x);
  const share = tags.filter((_, e) => isLow(e)).length / tags.length;
  assert.ok(Math.abs(share - arc(0.5) / arc(1)) < 0.03, `a share of ${share}`);
});

test("a frozen curved boundary gives a valid mesh, unless the input's own elements are invalid there", async () => {
  const bent = (arc: number) =>
    asMesh(grid(3, 1, 2, (x, y, z) => [(1 + y) * Math.sin(arc * x), (1 + y) * Math.cos(arc * x), z]));
  const options: AdaptOptions = {
    function: ["exp(-20 * (x^2 + y^2 - 1))"],
    elements: 100,
    passes: 1,
    boundary: "frozen",
  };
  const { mesh } = await adapted(bent(1), options);
  assert.equal(invalidCount(joinBlocks(mesh.blocks, mesh.points)), 0);

  const folded = bent(1);
  folded.points.set(
    folded.points.subarray(0, 3).map((x, axis) => 0.9 * x + 0.1 * folded.points[3 + axis]),
    3,
  );
  await assert.rejects(adapted(folded, options), /no valid element fits/);
});

test("--placement keeps the boundary within --hausdorff", async () => {
  const options = { ...WAVE, hausdorff: 2e-4, placement: "orthogonal" } as const;
  const { points, simplices } = complexOf((await adapted(asMesh(ball(2, 16)), options)).mesh);
  for (const [a, b] of edgesOf(simplices[1])) {
    const sag = 1 - Math.hypot(points[3 * a] + points[3 * b], points[3 * a + 1] + points[3 * b + 1]) / 2;
    assert.ok(sag < 1.1 * options.hausdorff, `an edge lies ${sag} from the circle`);
  }
});
