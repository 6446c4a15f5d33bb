import assert from "node:assert/strict";
import { test } from "node:test";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { curvedEdgeLengths, curvedQualities } from "../../server/src/quality/curved.js";
import { elementQualities, judgedQualities } from "../../server/src/quality/qualities.js";
import { asMesh, grid } from "../support/grids.js";

const metricOn = ({ points }: SimplexMesh, at: (x: number, y: number) => number[]) =>
  Float64Array.from(Array.from({ length: points.length / 3 }, (_, p) => at(points[3 * p], points[3 * p + 1])).flat());
const allNear = (values: ArrayLike<number>, expected: number, tolerance: number) =>
  Array.from(values).forEach((value) => assert.ok(Math.abs(value - expected) < tolerance, `${value}, not ${expected}`));

test("on straight cells of any order, the quality is the mean ratio in the metric", () => {
  for (const [dim, meanRatio] of [
    [2, Math.sqrt(3) / 2],
    [3, 36 / Math.cbrt(3 * 36) / 10],
  ]) {
    for (const order of [1, 2, 3]) {
      const cells = grid(dim, 2, order, (x, y, z) => [x, y / 1000, z]);
      const metric = metricOn(cells, () => [4, 0, 4e6, 0, 0, 4]);
      allNear(curvedQualities(cells, metric), meanRatio, 1e-9);
      allNear(elementQualities(asMesh(cells), "icn", metric), meanRatio, 1e-6);
      const lengths = curvedEdgeLengths(cells, metric);
      assert.equal(lengths.length, dim === 2 ? 16 : 98);
      assert.deepEqual(
        [...new Set(lengths.map((length) => Number((length ** 2).toFixed(9))))].sort(),
        [1, 2, 3].slice(0, dim),
      );
    }
  }
});

test("curved triangles that the metric makes regular have quality 1 and unit edges", () => {
  // The image of a regular mesh under (u, v) -> (u, v + u^2), in the metric that takes it back.
  const n = 16;
  const cells = grid(2, n, 2, (x, y) => [x - y / 2, (y * Math.sqrt(3)) / 2 + (x - y / 2) ** 2, 0]);
  const metric = metricOn(cells, (x) => [1 + 4 * x * x, -2 * x, 1, 0, 0, 1].map((entry) => entry * n * n));
  allNear(curvedQualities(cells, metric), 1, 1e-4);
  allNear(curvedEdgeLengths(cells, metric), 1, 1e-4);
  allNear(judgedQualities(asMesh(cells), metric), 1, 1e-6);
  assert.ok(Math.min(...elementQualities(asMesh(cells), "sicn")) < 0.4);
});

test("a metric on the corners alone is interpolated in its logarithm", () => {
  const cells = grid(2, 1, 2);
  const metric = metricOn(cells, (x, y) =>
    x === 0.5 || y === 0.5 ? new Array(6).fill(NaN) : [Math.exp(2 * x), 0, 1, 0, 0, 1],
  );
  assert.ok(Math.abs(curvedEdgeLengths(cells, metric)[0] - (Math.E - 1)) < 1e-7);
});
