import assert from "node:assert/strict";
import { test } from "node:test";
import { lagrangeNodes } from "../../server/src/mesh/lagrange.js";
import { grid } from "../support/grids.js";

test("nodes of any degree are shared once, and lie on the curved cells", () => {
  const bend = (x: number, y: number, z: number) => [x + 0.2 * y * y, y, z + 0.1 * x * y];
  for (const dim of [2, 3]) {
    for (const degree of [1, 3, 4, 5]) {
      const [made, expected] = [lagrangeNodes(grid(dim, 2, 2, bend), degree), grid(dim, 2, degree, bend)];
      assert.equal(new Set(made.nodes).size, (2 * degree + 1) ** dim);
      made.nodes.forEach((node, k) => {
        const gap = Math.hypot(
          ...[0, 1, 2].map((axis) => made.points[3 * node + axis] - expected.points[3 * expected.nodes[k] + axis]),
        );
        assert.ok(gap < 1e-14, `degree ${degree} in ${dim}D is off by ${gap}`);
      });
    }
  }
});
