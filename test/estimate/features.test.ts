import assert from "node:assert/strict";
import { test } from "node:test";
import { featureMetric } from "../../server/src/estimate/geometry/features.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { shapeOf } from "../../server/src/mesh/shape/shape.js";
import { grid } from "../support/grids.js";
import { complexOf, SMOOTH, torus, welded } from "../support/shapes.js";

function sizesOf(cells: SimplexMesh, settings = {}): (point: number) => number {
  const complex = complexOf(cells);
  const metric = featureMetric(complex, shapeOf(complex, SMOOTH), { edgesPerCircle: 20, layersPerGap: 4, ...settings });
  return (point) => metric[6 * point] ** -0.5;
}

function assertSizes(cells: SimplexMesh, expected: (x, y, z) => number, share: number, settings = {}): void {
  const sizeAt = sizesOf(cells, settings);
  for (const point of new Set(cells.nodes)) {
    const [x, y, z] = cells.points.subarray(3 * point);
    assert.ok(Math.abs(sizeAt(point) / expected(x, y, z) - 1) < share, `${sizeAt(point)} at ${[x, y, z]}`);
  }
}

test("a strip and a plate get their layers, however they are turned", () => {
  assertSizes(
    grid(2, 6, 1, (x, y) => [x, 0.04 * y, 0]),
    (x, y) => 0.01 + 0.1 * Math.min(y, 0.04 - y),
    0.08,
  );
  assertSizes(
    grid(2, 6, 1, (x, y) => [x, 0.024 * y, 0.032 * y]),
    (x, y) => 0.012 - Math.abs(y - 0.012) / 6,
    0.08,
  );
  const plate = grid(3, 4, 1, (x, y, z) => [0.6 * x - 0.08 * z, y, 0.8 * x + 0.06 * z]);
  assertSizes(plate, (x, y, z) => 0.025 - 0.1 * Math.abs(0.6 * z - 0.8 * x - 0.05), 0.1, { layersPerGap: 5 });
});

test("a tube gets its edges to a circle", () => {
  assertSizes(torus(40, 0.1), () => (2 * Math.PI * 0.1) / 30, 0.05, { edgesPerCircle: 30 });
});

test("sizes grow from a hole by a tenth of the distance", () => {
  const ring = welded(
    grid(2, 40, 1, (x, y) => [Math.cos, Math.sin, () => 0].map((f) => 0.05 * 20 ** y * f(2 * Math.PI * x))),
  );
  assertSizes(ring, (x, y) => Math.min(0.1, Math.PI / 200 + 0.1 * (Math.hypot(x, y) - 0.05)), 0.07, {
    layersPerGap: 0,
  });
});

test("a slot outside the body counts as a gap", () => {
  const turn = (x) => 0.01 + (2 * Math.PI - 0.02) * x;
  const ring = grid(2, 24, 1, (x, y) => [(1 + y) * Math.cos(turn(x)), (1 + y) * Math.sin(turn(x)), 0]);
  assert.ok(Math.abs(sizesOf(ring)(0) / 0.005 - 1) < 0.1);
});

test("corners attract no small elements, not even that of a thin wedge", () => {
  assertSizes(grid(3, 3), () => 0.05, 1e-9);
  assertSizes(welded(grid(2, 20, 1, (x, y) => [x, 0.2 * x * y, 0])), () => 0.05, 1e-9);
});
