import assert from "node:assert/strict";
import { test } from "node:test";
import type { Complex, Shape } from "../../server/src/mesh/complex.js";
import { shapeOf } from "../../server/src/mesh/shape/shape.js";
import { facetDirection } from "../../server/src/mesh/simplexMesh.js";
import { vector } from "../../server/src/numeric/vector.js";
import { grid } from "../support/grids.js";
import { seeded } from "../support/random.js";
import { ball, complexOf, SMOOTH, torus, welded } from "../support/shapes.js";

/** Projects a random point of each curved simplex, and gives the largest distance of the result from the truth. */
function largestGap(complex: Complex, dim: number, truth, shape: Shape = shapeOf(complex, SMOOTH)): number {
  const mesh = complex.simplices[dim];
  const random = seeded(1);
  let [largest, hint] = [-1, -1];
  for (let simplex = 0; simplex < mesh.count; simplex++) {
    if (shape.isFlat(mesh.labels[simplex])) continue;
    const weights = Array.from({ length: dim + 1 }, random);
    const sum = weights.reduce((a, b) => a + b);
    const point = vector().map((_, axis) =>
      weights.reduce((x, w, i) => x + (w / sum) * mesh.points[3 * mesh.nodes[simplex * mesh.width + i] + axis], 0),
    );
    hint = shape.project(mesh.labels[simplex], point, facetDirection(mesh, simplex, vector()), hint);
    largest = Math.max(largest, Math.abs(truth(...point)));
  }
  assert.ok(largest >= 0, "nothing is curved");
  return largest;
}

const below = (value: number, limit: number) => assert.ok(value < limit, `${value} is not below ${limit}`);
const sphere = (x, y, z) => Math.hypot(x, y, z) - 1;

test("a tilted box is flat", () => {
  const complex = complexOf(grid(3, 3, 2, (x, y, z) => [0.6 * x - 0.8 * z + 6e6, y + 0.1 * x, 0.8 * x + 0.6 * z]));
  const shape = shapeOf(complex, SMOOTH);
  assert.ok(complex.patches.every((_, patch) => shape.isFlat(patch)));
});

test("a coarse circle and sphere are rebuilt far nearer to the truth than their facets", () => {
  below(largestGap(complexOf(ball(2, 4)), 1, sphere), 1e-6);
  below(largestGap(complexOf(ball(3, 6)), 2, sphere), 3e-4);
});

test("the scale and the origin do not matter", () => {
  for (const [size, origin] of [
    [1e-9, 0],
    [1e9, 0],
    [1, 6e6],
  ]) {
    const complex = complexOf(ball(3, 6, 1, (x, y, z) => [size * x + origin, size * y, size * z]));
    below(
      largestGap(complex, 2, (x, y, z) => sphere((x - origin) / size, y / size, z / size)),
      3e-4,
    );
  }
});

test("a rebuilt torus converges faster than at third order", () => {
  const gap = (n) => largestGap(complexOf(torus(n, 0.4)), 2, (x, y, z) => Math.hypot(Math.hypot(x, y) - 1, z) - 0.4);
  below(gap(48), gap(24) / 8);
});

test("a cylinder of long slivers is rebuilt round, and its rims stay in their planes", () => {
  const around = (x) => 2 * Math.PI * x + 0.3 * Math.sin(2 * Math.PI * x);
  const complex = complexOf(welded(grid(2, 16, 1, (x, y) => [Math.cos(around(x)), Math.sin(around(x)), 100 * y])));
  below(
    largestGap(complex, 2, (x, y) => Math.hypot(x, y) - 1),
    2e-4,
  );
  assert.equal(
    largestGap(complex, 1, (x, y, z) => Math.min(Math.abs(z), Math.abs(z - 100))),
    0,
  );
});

test("two rows of vertices make a cylinder, not the sphere that they also lie on", () => {
  const random = seeded(3);
  const heights = Array.from({ length: 13 }, () => 1 + 1e-4 * random());
  const strip = grid(2, 12, 1, (x, y) => [Math.cos(5 * x), Math.sin(5 * x), 12 * y * heights[Math.round(12 * x)]]);
  const complex = complexOf({ ...strip, count: 24, nodes: strip.nodes.slice(0, 72), labels: new Int32Array(24) });
  below(
    largestGap(complex, 2, (x, y) => Math.hypot(x, y) - 1),
    1e-3,
  );
});

test("long facets that run into fillets do not bulge", () => {
  // A can of radius 1 and length 4, whose rims are rounded with radius 0.1 in three steps.
  const can = grid(2, 7, 1, (x, y) => {
    const row = Math.round(7 * y);
    const turn = (Math.PI / 6) * (row < 4 ? row - 3 : row - 4);
    const radius = 0.9 + 0.1 * Math.cos(turn);
    return [radius * Math.cos(2 * x), radius * Math.sin(2 * x), (row < 4 ? -2 : 2) + 0.1 * Math.sin(turn)];
  });
  below(
    largestGap(complexOf(can), 2, (x, y, z) => (Math.abs(z) < 2 ? Math.hypot(x, y) - 1 : 0)),
    0.011,
  );
});

test("curved elements are their own shape", () => {
  below(largestGap(complexOf(ball(2, 2, 6)), 1, sphere), 1e-4);
  below(
    largestGap(complexOf(torus(12, 0.4, 5)), 2, (x, y, z) => Math.hypot(Math.hypot(x, y) - 1, z) - 0.4),
    1e-6,
  );
});

test("a frozen boundary and an exact one keep their facets", () => {
  const exact = complexOf(ball(3, 4), { boundary: "exact" });
  assert.ok(exact.patches.every((_, patch) => shapeOf(exact, { boundary: "exact" }).isFlat(patch)));
  const frozen = complexOf(ball(2, 4), { boundary: "frozen" });
  assert.ok(largestGap(frozen, 1, sphere, shapeOf(frozen, { boundary: "frozen" })) > 0.02);
});

test("the answer does not depend on the hint, and the direction picks the sheet", () => {
  const complex = complexOf(torus(24, 0.3));
  const shape = shapeOf(complex, SMOOTH);
  const [patch] = complex.simplices[2].labels;
  const random = seeded(2);
  for (let trial = 0, hint = -1; trial < 300; trial++) {
    const [around, across, tube] = [7 * random(), 7 * random(), 0.25 + 0.1 * random()];
    const radius = 1 + tube * Math.cos(across);
    const first = Float64Array.of(radius * Math.cos(around), radius * Math.sin(around), tube * Math.sin(across));
    const [given, second] = [first.slice(), first.slice()];
    const moved = (point) => Math.hypot(...given.map((x, axis) => x - point[axis]));
    hint = shape.project(patch, first, vector(), hint);
    shape.project(patch, second, vector(), -1);
    below(moved(first), 1.01 * moved(second));
  }
  const [point, normal] = [Float64Array.of(1, 0, 0.29), vector()];
  shape.project(patch, point.slice(), normal, -1);
  shape.project(
    patch,
    point,
    normal.map((x) => -x),
    -1,
  );
  below(point[2], 0.1);
});
