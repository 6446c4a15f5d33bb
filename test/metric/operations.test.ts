import assert from "node:assert/strict";
import { test } from "node:test";
import { pointNeighbours } from "../../server/src/mesh/topology.js";
import { elementCount } from "../../server/src/metric/count.js";
import { grade } from "../../server/src/metric/gradation.js";
import { intersectTensor } from "../../server/src/metric/intersect.js";
import { limitMetric } from "../../server/src/metric/limits.js";
import { spreadFromCorners } from "../../server/src/metric/spread.js";
import { Eigensystem, positiveDeterminant, quadraticForm } from "../../server/src/numeric/tensor.js";
import { assertNear } from "../estimate/near.js";
import { rotation } from "../estimate/polynomials.js";
import { grid } from "../support/grids.js";
import { seeded } from "../support/random.js";

function tensor(sizes: number[], angle = 0, dim = 3): Float64Array {
  const eigen = new Eigensystem();
  eigen.values.set(sizes.map((size) => size ** -2));
  eigen.vectors.set(rotation(dim, angle));
  const out = new Float64Array(6);
  eigen.compose(out, 0);
  return out;
}

const sizesOf = (metric: Float64Array, point = 0) =>
  [...new Eigensystem().decompose(metric, 6 * point).values].map((value) => value ** -0.5).sort((a, b) => a - b);

function metricOn(points: Float64Array, at: (x: number, y: number, z: number) => Float64Array): Float64Array {
  const metric = new Float64Array(2 * points.length);
  for (let p = 0; 3 * p < points.length; p++)
    metric.set(at(points[3 * p], points[3 * p + 1], points[3 * p + 2]), 6 * p);
  return metric;
}

test("an intersection takes the smaller size along shared axes, at an aspect of 10,000 too", () => {
  const both = tensor([1e-4, 1, 0.5], 0.7);
  assert.equal(intersectTensor(both, 0, tensor([0.1, 0.01, 2], 0.7), 0), true);
  sizesOf(both).forEach((size, i) => assertNear(size, [1e-4, 0.01, 0.5][i], 1e-6));
  assert.equal(intersectTensor(both, 0, tensor([1, 1, 1]), 0), false);
});

test("an intersection lies in both, whichever comes first", () => {
  const random = seeded(3);
  for (let trial = 0; trial < 100; trial++) {
    const [a, b] = [0, 1].map(() =>
      tensor(
        [0, 1, 2].map(() => 1000 ** -random()),
        6 * random(),
      ),
    );
    const [ab, ba] = [a.slice(), b.slice()];
    intersectTensor(ab, 0, b, 0);
    intersectTensor(ba, 0, a, 0);
    assertNear(positiveDeterminant(ab, 0), positiveDeterminant(ba, 0), 1e-5);
    const [x, y, z] = [random() - 0.5, random() - 0.5, random() - 0.5];
    for (const one of [a, b])
      assert.ok(quadraticForm(ab, 0, x, y, z) >= 0.999999 * quadraticForm(one, 0, x, y, z), `trial ${trial}`);
  }
});

test("limits clamp the sizes, and shorten the long ones for the anisotropy", () => {
  const limited = limitMetric(tensor([1e-3, 0.05, 9], 0.4), { hmin: 0.01, hmax: 1, anisotropy: 20 });
  sizesOf(limited).forEach((size, i) => assertNear(size, [0.01, 0.05, 0.2][i], 1e-9));
});

test("a small size spreads as h + d log(ratio), keeping its shape only in the metric's space", () => {
  const cells = grid(2, 20);
  const graded = (space: "metric" | "physical" | "exp-metric") =>
    grade(
      cells,
      metricOn(cells.points, (x) => (x === 0 ? tensor([0.01, 0.1, 1]) : tensor([9, 9, 9]))),
      1.5,
      space,
    );
  const far = 10 * 21 + 10;
  const expected = 0.01 + 0.5 * Math.log(1.5);
  for (const space of ["metric", "physical"] as const)
    assertNear(graded(space)[6 * far] ** -0.5, expected, 0.03, space);
  assertNear(graded("metric")[6 * far + 2] ** -0.5, 10 * expected, 0.03);
  assertNear(graded("physical")[6 * far + 2] ** -0.5, expected + 0.09, 0.03);
  assert.ok(graded("exp-metric")[6 * far] ** -0.5 > 1.3 * expected, "exp-metric lets sizes grow faster with distance");
});

test("after gradation, no edge of a random metric breaks the ratio", () => {
  const random = seeded(4);
  for (const dim of [2, 3]) {
    const cells = grid(dim, 5);
    const { points } = cells;
    const metric = grade(
      cells,
      metricOn(points, () =>
        tensor(
          [0, 1, 2].map(() => 300 ** -random()),
          6 * random(),
          dim,
        ),
      ),
      1.4,
    );
    const { starts, items } = pointNeighbours(cells);
    for (let p = 0; p + 1 < starts.length; p++) {
      for (const q of items.subarray(starts[p], starts[p + 1])) {
        const [x, y, z] = [0, 1, 2].map((axis) => points[3 * q + axis] - points[3 * p + axis]);
        const [here, there] = [p, q].map((end) => Math.sqrt(quadraticForm(metric, 6 * end, x, y, z)));
        assert.ok(here / there <= 1.03 * (1 + here * Math.log(1.4)), `edge ${p} ${q}`);
      }
    }
  }
});

test("the count is that of regular simplices, in the plane, in space and on a tilted surface", () => {
  const uniform = (cells: ReturnType<typeof grid>, t: Float64Array) =>
    elementCount(
      cells,
      metricOn(cells.points, () => t),
    );
  assertNear(uniform(grid(2, 3), tensor([0.1, 0.01, 5], 1, 2)), 4000 / Math.sqrt(3), 1e-12);
  assertNear(uniform(grid(3, 2), tensor([0.1, 0.01, 0.5], 1)), (2000 * 12) / Math.SQRT2, 1e-10);
  assertNear(
    uniform(
      grid(2, 3, 1, (x, y) => [x, 0, y]),
      tensor([0.1, 5, 0.01]),
    ),
    4000 / Math.sqrt(3),
    1e-12,
  );
  const cells = grid(2, 8);
  const layer = metricOn(cells.points, (x) => tensor([0.01 * Math.exp(4 * x), 0.1, 1]));
  assertNear(elementCount(cells, layer), (1000 * (1 - Math.exp(-4))) / Math.sqrt(3), 1e-3);
});

test("a node in the middle of an edge gets the geometric mean of its ends", () => {
  const cells = grid(2, 1, 2);
  const metric = spreadFromCorners(
    cells,
    metricOn(cells.points, (x) => tensor([x === 0 ? 0.01 : 1, 1, 1])),
  );
  assertNear(sizesOf(metric, 1)[0], 0.1, 1e-12);
});
