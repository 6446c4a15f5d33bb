import assert from "node:assert/strict";
import { test } from "node:test";
import { curvatureMetric } from "../../server/src/estimate/geometry/hausdorff.js";
import { shapeOf } from "../../server/src/mesh/shape/shape.js";
import { quadraticForm } from "../../server/src/numeric/tensor.js";
import { grid } from "../support/grids.js";
import { ball, complexOf, edgesOf, SMOOTH, torus } from "../support/shapes.js";

const metricOf = (complex, hausdorff?) =>
  curvatureMetric(complex, shapeOf(complex, SMOOTH), { hausdorff, ridgeAngle: 45 }, 1)!;

test("flat shapes set no bound", () => {
  assert.equal(metricOf(complexOf(grid(3, 2)), 1e-6), undefined);
});

test("sizes follow both principal curvatures of a torus", () => {
  const complex = complexOf(torus(48, 0.2));
  const metric = metricOf(complex, 1e-3);
  // Point 0 is on the outer equator, at (1.2, 0, 0).
  const ratios = [quadraticForm(metric, 0, 0, 1, 0) * 1.2, quadraticForm(metric, 0, 0, 0, 1) * 0.2];
  for (const ratio of ratios) assert.ok(Math.abs(3e-3 * ratio - 1) < 0.03, `${ratios}`);
});

test("with no distance given, no present edge is too long", () => {
  const complex = complexOf(ball(3, 4));
  const metric = metricOf(complex);
  const squares = edgesOf(complex.simplices[2]).map(([a, b]) => {
    const [x, y, z] = [0, 1, 2].map((axis) => complex.points[3 * b + axis] - complex.points[3 * a + axis]);
    return quadraticForm(metric, 6 * a, x, y, z);
  });
  assert.ok(Math.abs(Math.max(...squares) - 2) < 0.05, `${Math.max(...squares)}`);
});
