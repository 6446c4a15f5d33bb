import assert from "node:assert/strict";
import { test } from "node:test";
import { CellJacobians } from "../../server/src/curve/jacobians.js";
import { raiseOrder } from "../../server/src/curve/raiseOrder.js";
import { untangle } from "../../server/src/curve/untangle.js";
import { cornerNodes } from "../../server/src/field/simplexField.js";
import { basisIntegrals } from "../../server/src/field/mass.js";
import { FLAT_SHAPE, type Complex, type Shape } from "../../server/src/mesh/complex.js";
import { simplexType } from "../../server/src/mesh/elementTypes.js";
import { lagrangeNodes } from "../../server/src/mesh/lagrange.js";
import { matchSides } from "../../server/src/mesh/periodic/match.js";
import { shapeOf } from "../../server/src/mesh/shape/shape.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { jacobianOf, UPWARDS } from "../../server/src/quality/validity.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid, type PointMap } from "../support/grids.js";
import { seeded } from "../support/random.js";
import { ball, complexOf, SMOOTH, torus } from "../support/shapes.js";
import { invalidCount } from "./validity.js";

function straightened(complex: Complex): Complex {
  const simplices = complex.simplices.map((own) => ({ ...own, order: 1, width: own.dim + 1, nodes: cornerNodes(own) }));
  return { ...complex, simplices };
}

/** Curves a straight copy of a mesh to that mesh's shape. */
function recurve(input: Complex, order: number, shape: Shape = shapeOf(input, SMOOTH)) {
  const warnings: string[] = [];
  const complex = raiseOrder(straightened(input), order, shape, input, {
    ...SILENT,
    warn: (text) => warnings.push(text),
  });
  return { complex, cells: complex.simplices[complex.dim], warnings };
}

const measure = (cells: SimplexMesh) => basisIntegrals(cells, 0).reduce((sum, own) => sum + own);

/** Layers on a unit cylinder, far thinner than the bulge of its edges. `stagger` puts vertices over the bulges. */
function layers(dim: number, order: number, stagger: number): SimplexMesh {
  const n = dim === 2 ? 12 : 5;
  const map: PointMap = (x, y, z) => {
    const radius = 1 + 0.002 * (150 ** y - 1);
    const angle = x + (stagger * Math.sin(Math.PI * x) * y) / n;
    return [radius * Math.sin(angle), radius * Math.cos(angle), z];
  };
  return grid(dim, n, order, map);
}

test("the area of a disc converges at the order of its elements", () => {
  for (const [order, rate] of [
    [2, 4],
    [3, 4],
    [4, 6],
  ]) {
    const [coarse, fine] = [4, 8].map((n) => {
      const ring = grid(2, n, 8, (x, y) => [(1 + y) * Math.sin(x), (1 + y) * Math.cos(x), 0]);
      return Math.abs(measure(recurve(complexOf(ring), order).cells) - 1.5);
    });
    assert.ok(Math.log2(coarse / fine) > rate - 0.2, `order ${order}: ${coarse} then ${fine}`);
  }
});

test("the nodes of a surface lie on it", () => {
  const { cells, warnings } = recurve(complexOf(torus(12, 0.3, 6)), 3);
  for (const node of cells.nodes) {
    const [x, y, z] = cells.points.subarray(3 * node);
    assert.ok(Math.abs(Math.hypot(Math.hypot(x, y) - 1, z) - 0.3) < 1e-6);
  }
  assert.deepEqual(warnings, []);
});

for (const dim of [2, 3]) {
  for (const order of [2, 3]) {
    test(`thin layers bend with the wall, which stays round: order ${order} in ${dim}D`, () => {
      const { complex, cells, warnings } = recurve(complexOf(layers(dim, 4, dim === 2 ? 0.9 : 0.4)), order);
      assert.equal(invalidCount(cells), 0);
      assert.deepEqual(warnings, []);
      const { nodes, points } = complex.simplices[dim - 1];
      const least = nodes.reduce((low, node) => Math.min(low, Math.hypot(points[3 * node], points[3 * node + 1])), 2);
      assert.ok(Math.abs(least - 1) < 1e-5);
    });
  }

  test(`the slopes of the Jacobian's coefficients match differences in ${dim}D`, () => {
    const mesh = grid(dim, 1, 3);
    const random = seeded(dim);
    const energy = new CellJacobians(mesh, mesh.points.slice()).shortfall(1);
    mesh.points.forEach((x, k) => (mesh.points[k] = x + 0.1 * random()));
    const [gradient, spare] = [0, 1].map(() => new Float64Array(3 * mesh.width));
    const value = energy(0, gradient);
    gradient.forEach((slope, k) => {
      const at = 3 * mesh.nodes[Math.floor(k / 3)] + (k % 3);
      mesh.points[at] += 1e-7;
      assert.ok(Math.abs((energy(0, spare) - value) / 1e-7 - slope) < 1e-3 * (1 + Math.abs(slope)));
      mesh.points[at] -= 1e-7;
    });
  });

  test(`a tangled mesh is mended without moving its boundary or corners in ${dim}D`, () => {
    const mesh = grid(dim, 3, 2);
    const random = seeded(5);
    const corners = new Set(cornerNodes(mesh));
    const stays = (node: number) =>
      corners.has(node) || mesh.points.subarray(3 * node, 3 * node + dim).some((x) => x % 1 === 0);
    const points = mesh.points.map((x, k) =>
      stays(Math.floor(k / 3)) || k % 3 >= dim ? x : x + 0.3 * (random() - 0.5),
    );
    assert.ok(invalidCount({ ...mesh, points }) > 3);
    const mended = untangle(asMesh({ ...mesh, points }));
    assert.equal(mended.remaining, 0);
    assert.equal(invalidCount({ ...mesh, points: mended.points }), 0);
    mended.points.forEach((x, k) => stays(Math.floor(k / 3)) && assert.equal(x, points[k]));
  });
}

test("an element that its boundary nodes tangle is counted and left as it is", () => {
  const mesh = lagrangeNodes(grid(2, 1), 2);
  mesh.points[3 * mesh.nodes[3]] = 0.95;
  assert.deepEqual(untangle(asMesh(mesh)), { points: mesh.points, remaining: 1 });
});

test("frozen boundaries keep their very nodes, and their shape at another order", () => {
  const input = complexOf(layers(2, 3, 0), { boundary: "frozen" });
  const { complex } = recurve(input, 3, FLAT_SHAPE);
  complex.simplices[1].nodes.forEach((node, k) => {
    const origin = input.simplices[1].nodes[k];
    assert.equal(complex.origins[node], origin);
    assert.deepEqual(
      complex.points.subarray(3 * node, 3 * node + 3),
      input.points.subarray(3 * origin, 3 * origin + 3),
    );
  });
  assert.ok(Math.abs(measure(recurve(input, 4, FLAT_SHAPE).cells) - measure(input.simplices[2])) < 1e-12);
});

test("a triangle with two edges on a smooth curve is backed off, with a warning", () => {
  const { cells, warnings } = recurve(complexOf(ball(2, 4, 4), { ridgeAngle: 80 }), 4);
  assert.equal(invalidCount(cells), 0);
  assert.match(warnings.join(), /^2 elements are less curved than the shape/);
  assert.ok(Math.abs(measure(cells) / Math.PI - 1) < 0.005);
});

test("a wall that bulges through thirty layers bends them all, and squeezes none by half", () => {
  const radius = (y: number) => 1 + 1e-5 * (3e4 ** y - 1);
  const input = complexOf(grid(2, 30, 4, (x, y) => [radius(y) * Math.sin(x), radius(y) * Math.cos(x), 0]));
  const { cells, warnings } = recurve(input, 3);
  const jacobian = jacobianOf(simplexType(2, 3));
  for (let at = 0; at < cells.nodes.length; at += cells.width)
    assert.ok(jacobian.expand(cells.points, cells.nodes, at, UPWARDS).exceeds(jacobian.size() / 2));
  assert.deepEqual(warnings, []);
});

test("straight layers under a curved wall, as a mesher leaves them, are untangled", () => {
  const radius = (y: number) => 1 + 1e-5 * (3e4 ** y - 1);
  const mesh = lagrangeNodes(
    grid(2, 20, 1, (x, y) => [radius(y) * Math.sin(x), radius(y) * Math.cos(x), 0]),
    2,
  );
  for (let cell = 0; cell < 40; cell += 2) {
    const middle = mesh.points.subarray(3 * mesh.nodes[6 * cell + 3]).subarray(0, 2);
    middle.set(middle.map((x) => x / Math.hypot(...middle)));
  }
  assert.equal(invalidCount(mesh), 20);
  const { points, remaining } = untangle(asMesh(mesh));
  assert.deepEqual([remaining, invalidCount({ ...mesh, points })], [0, 0]);
});

test("a periodic side bends as its master does", () => {
  const input = complexOf(layers(3, 4, 0));
  const ends = input.patches.flatMap((_, patch) => {
    const { labels, nodes, width, points } = input.simplices[2];
    const heights = new Set(
      Array.from(
        nodes.filter((_, k) => labels[Math.floor(k / width)] === patch),
        (node) => points[3 * node + 2],
      ),
    );
    return heights.size === 1 ? [{ patch, height: [...heights][0] }] : [];
  });
  const [masters, copies] = [0, 1].map((height) =>
    ends.filter((end) => end.height === height).map(({ patch }) => patch),
  );
  const gluing = { link: 0, dim: 2, map: Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1), masters, copies };
  const { complex, cells, warnings } = recurve({ ...input, gluings: [gluing] }, 2);
  const { gaps } = matchSides(complex, gluing);
  assert.equal(gaps.length, 121);
  assert.ok(Math.max(...gaps) < 1e-14, `a gap of ${Math.max(...gaps)}`);
  assert.deepEqual([invalidCount(cells), warnings], [0, []]);
});

test("a kept element that is invalid is refused, with its place", () => {
  const mesh = lagrangeNodes(grid(2, 1), 2);
  mesh.points[3 * mesh.nodes[3]] = 0.95;
  assert.throws(() => recurve(complexOf(mesh, { keep: ["domain"] }), 2), /near \(0, 0, 0\), is invalid at order 2/);
});
