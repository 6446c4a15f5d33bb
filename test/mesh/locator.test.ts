import assert from "node:assert/strict";
import { test } from "node:test";
import { nearestInSimplex } from "../../server/src/mesh/barycentric.js";
import { Locator } from "../../server/src/mesh/locator.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { grid, type PointMap } from "../support/grids.js";
import { seeded } from "../support/random.js";

const slanted: PointMap = (x, y, z) => [6e6 + x - y * 1e-4, x + y * 1e-4, z];
const horseshoe: PointMap = (x, y, z) => [(1 + x) * Math.cos(6.2 * y), (1 + x) * Math.sin(6.2 * y), z];
const scroll: PointMap = (x, y) => [(1 + x / 9) * Math.cos(12 * x), y, (1 + x / 9) * Math.sin(12 * x)];
const cases: [string, number, PointMap][] = [
  ["slanted slivers far from the origin", 2, slanted],
  ["slanted flat tetrahedra", 3, slanted],
  ["a horseshoe", 2, horseshoe],
  ["a solid horseshoe", 3, horseshoe],
  ["a rolled surface", 2, scroll],
];

function placeOf({ dim, width, nodes, points }: SimplexMesh, simplex: number, weights: Float64Array): number[] {
  return [0, 1, 2].map((axis) =>
    weights.subarray(0, dim + 1).reduce((sum, w, i) => sum + w * points[3 * nodes[simplex * width + i] + axis], 0),
  );
}

for (const [name, dim, map] of cases) {
  test(`the answer is the nearest simplex in ${name}`, () => {
    const mesh = grid(dim, dim === 2 ? 20 : 6, 1, map);
    mesh.labels = mesh.labels.map((_, simplex) => Math.floor((3 * simplex) / mesh.count));
    const locator = new Locator(mesh);
    const random = seeded(dim);
    const spare = new Float64Array(4);
    for (let trial = 0, hint = -1; trial < 150; trial++) {
      const [x, y, z] = map(1.2 * random() - 0.1, 1.2 * random() - 0.1, dim === 3 ? 1.2 * random() - 0.1 : 0);
      const label = (trial % 4) - 1;
      hint = locator.locate(x, y, z, hint, label);
      let least = Infinity;
      for (let s = 0; s < mesh.count; s++) {
        if (label >= 0 && mesh.labels[s] !== label) continue;
        const squared = nearestInSimplex(mesh.points, dim, mesh.nodes, s * mesh.width, Float64Array.of(x, y, z), spare);
        least = Math.min(least, Math.sqrt(squared));
      }
      const [u, v, w] = placeOf(mesh, hint, locator.weights);
      assert.ok(locator.weights.every((weight) => weight >= 0));
      assert.ok(label < 0 || mesh.labels[hint] === label);
      assert.ok(Math.abs(Math.hypot(u - x, v - y, w - z) - least) < 2e-8);
      assert.ok(Math.abs(locator.distance - least) < 2e-8);
    }
  });
}

test("a point outside a cube is clamped to its face, edge or corner", () => {
  const mesh = grid(3, 3);
  const locator = new Locator(mesh);
  const random = seeded(1);
  for (let trial = 0; trial < 200; trial++) {
    const [x, y, z] = [0, 1, 2].map(() => 3 * random() - 1);
    const place = placeOf(mesh, locator.locate(x, y, z, trial % mesh.count), locator.weights);
    [x, y, z].forEach((value, axis) => assert.ok(Math.abs(place[axis] - Math.min(1, Math.max(0, value))) < 1e-12));
  }
});

test("following stays on the hint's side of a slit, and a missing label finds nothing", () => {
  const locator = new Locator(grid(2, 20, 1, (x, y) => horseshoe(x, (y * 6.282) / 6.2, 0)));
  const above = locator.locate(1.52, 1e-4, 0, -1);
  assert.equal(locator.follow(1.52, -0.0025, 0, above), above);
  assert.ok(locator.locate(1.52, -0.0025, 0, above) > 700);
  assert.equal(locator.locate(1.5, 0, 0, above, 7), -1);
});
