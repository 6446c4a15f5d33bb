import assert from "node:assert/strict";
import { test } from "node:test";
import { FLAT_SHAPE, type Complex } from "../../server/src/mesh/complex.js";
import { shapeOf } from "../../server/src/mesh/shape/shape.js";
import { facetNeighbours, pointNeighbours } from "../../server/src/mesh/topology.js";
import { conformity } from "../../server/src/remesh/conformity.js";
import { fitMetric, remesh, removeEars } from "../../server/src/remesh/remesh.js";
import { Remesher } from "../../server/src/remesh/remesher.js";
import { SILENT } from "../../server/src/support/progress.js";
import { grid } from "../support/grids.js";
import { metricOn } from "../support/metrics.js";
import { seeded } from "../support/random.js";
import { ball, complexOf, SMOOTH } from "../support/shapes.js";
import { assertSameModel } from "./invariants.js";

const uniform = ({ points }: { points: Float64Array }, sizes: number[], angle = 0) =>
  metricOn(points, () => ({ sizes, angle }));

function figures({ complex, metric }: { complex: Complex; metric: Float64Array }) {
  const cells = complex.simplices[complex.dim];
  const { lengths, qualities } = conformity(cells, metric, pointNeighbours(cells));
  const unit = lengths.filter((length) => length >= Math.SQRT1_2 && length <= Math.SQRT2).length / lengths.length;
  return { count: cells.count, unit, worst: qualities.reduce((a, b) => Math.min(a, b)) };
}

test("the quality of a corner of the unit square and cube is the mean ratio", () => {
  const [square, cube] = [grid(2, 1), grid(3, 1)].map((cells) =>
    conformity(cells, uniform(cells, [1, 1, 1]), pointNeighbours(cells)),
  );
  assert.ok(Math.abs(square.qualities[0] - Math.sqrt(3) / 2) < 1e-6, "not the mean ratio");
  assert.ok(Math.abs(cube.qualities[0] - ((36 / Math.cbrt(3)) * (1 / 6) ** (2 / 3)) / 10) < 1e-6, "not the mean ratio");
});

test("a tetrahedron whose only thickness is the rounding of its coordinates counts as flat", () => {
  const qualityAt = (height: number) => {
    const cells = grid(3, 1, 1, (x, y, z) => [x, y, height + 2e-9 * z]);
    return conformity(cells, uniform(cells, [1, 1, 1]), pointNeighbours(cells)).qualities[0];
  };
  assert.notEqual(qualityAt(0), 0);
  assert.equal(qualityAt(6e6), 0);
});

test("triangles fit a metric stretched 100 times, and are as many as its area holds", () => {
  const input = complexOf(grid(2, 5));
  const result = remesh(input, FLAT_SHAPE, uniform(input, [0.2, 0.002, 1]), {}, SILENT);
  const { count, unit, worst } = figures(result);
  assertSameModel(input, result.complex, 1e-12);
  assert.ok(Math.abs(count / (2500 / (Math.sqrt(3) / 4)) - 1) < 0.05, `${count} triangles`);
  assert.ok(unit > 0.998 && worst > 0.65, `${unit} unit edges, worst ${worst}`);
});

test("tetrahedra fit a stretched metric, from a mesh too fine one way and too coarse another", () => {
  const input = complexOf(grid(3, 10));
  const result = remesh(input, FLAT_SHAPE, uniform(input, [0.25, 0.02, 0.2]), {}, SILENT);
  const { unit, worst } = figures(result);
  assertSameModel(input, result.complex, 1e-12);
  assert.ok(unit > 0.99 && worst > 0.5, `${unit} unit edges, worst ${worst}`);
});

test("a count is met even where a regular mesh has unit edges already", () => {
  const input = complexOf(grid(2, 40));
  for (const elements of [2700, 3700]) {
    const { count } = figures(remesh(input, FLAT_SHAPE, uniform(input, [0.027, 0.027, 1]), { elements }, SILENT));
    assert.ok(Math.abs(count / elements - 1) < 0.03, `${count} for ${elements}`);
  }
});

test("a very coarse metric leaves only the corners", () => {
  for (const dim of [2, 3]) {
    const input = complexOf(grid(dim, 6));
    const { complex } = remesh(input, FLAT_SHAPE, uniform(input, [9, 9, 9]), {}, SILENT);
    assertSameModel(input, complex, 1e-12);
    assert.equal(complex.points.length / 3, 2 ** dim);
  }
});

test("no cell keeps two sides on a circle once its ears are removed", () => {
  const input = complexOf(ball(2, 8));
  const mesh = new Remesher(input, shapeOf(input, SMOOTH), uniform(input, [0.5, 0.02, 1], 0.3));
  fitMetric(mesh, undefined, SILENT);
  removeEars(mesh);
  const neighbours = facetNeighbours(mesh.result().complex.simplices[2]);
  for (let at = 0; at < neighbours.length; at += 3)
    assert.ok(neighbours.subarray(at, at + 3).filter((n) => n < 0).length < 2, "an ear");
});

test("sizes beyond the range of numbers are refused by place", () => {
  const input = complexOf(grid(2, 2));
  assert.throws(() => remesh(input, FLAT_SHAPE, uniform(input, [1e150, 1e150, 1]), {}, SILENT), /sizes at \(0, 0, 0\)/);
});

test("a metric that turns within one element does not make many times the budget on the way", () => {
  const input = complexOf(grid(3, 3));
  const random = seeded(1);
  const metric = metricOn(input.points, () => ({ sizes: [0.001, 3, 3], angle: 7 * random() }));
  let most = 0;
  const progress = { ...SILENT, advance: (_: number, detail = "") => (most = Math.max(most, parseInt(detail))) };
  assertSameModel(input, remesh(input, FLAT_SHAPE, metric, { elements: 500 }, progress).complex, 1e-12);
  assert.ok(most < 10_000, `${most} tetrahedra on the way`);
});
