import assert from "node:assert/strict";
import { test } from "node:test";
import { compileFormula } from "../../server/src/field/formula.js";
import { adaptMesh } from "../../server/src/jobs/adaptMesh.js";
import { settleOptions, type AdaptOptions } from "../../server/src/jobs/options/index.js";
import { straightMeasure } from "../../server/src/mesh/simplexMesh.js";
import { SILENT } from "../../server/src/support/progress.js";
import { assertNear } from "../estimate/near.js";
import { FRONT } from "../estimate/problems.js";
import { trueError } from "../estimate/trueError.js";
import { asMesh, grid } from "../support/grids.js";

const rectangle = grid(2, 16, 1, (x, y) => [4 * x - 2, 2 * y - 1, 0]);

async function adapted(start: typeof rectangle, text: string, options: AdaptOptions) {
  const settings = settleOptions({ function: [text], passes: 4, ...options });
  const { after, figures } = await adaptMesh(asMesh(start), settings, { progress: SILENT });
  const formula = compileFormula(text, ["x", "y", "z"]);
  const error = trueError(after.cells, (...p) => formula(p), figures.order, settings.norm === "H1");
  const rate = figures.order + (settings.norm === "H1" ? 0 : 1);
  return { ...figures.after, cells: after.cells, error, constant: error * after.cells.count ** (rate / start.dim) };
}

// A uniform mesh has the constants 660 (degree 1) and 10,730 (degree 2).
test("every method comes near the least error for its count, and auto is the best", async () => {
  const constants: number[] = [];
  for (const [method, most] of [
    ["auto", 30],
    ["log-simplex", 40],
    ["closed-form", 40],
    ["hierarchical", 45],
    ["isocontour", 400],
  ] as const) {
    const { constant, elements, error, estimatedError } = await adapted(rectangle, FRONT.text, {
      method,
      order: 2,
      elements: 1500,
    });
    assert.ok(constant < most, `${method} has the constant ${constant}`);
    assertNear(elements, 1500, 0.05, method);
    assertNear(estimatedError!, error, 0.33, method);
    constants.push(constant);
  }
  assert.equal(Math.min(...constants), constants[0]);
});

test("a turned problem has the same error", async () => {
  const [c, s] = [Math.cos(0.6), Math.sin(0.6)];
  const turned = grid(2, 16, 1, (x, y) => [c * (4 * x - 2) - s * (2 * y - 1), s * (4 * x - 2) + c * (2 * y - 1), 0]);
  const text = FRONT.text.replace(/\b[xy]\b/g, (name) =>
    name === "x" ? `(${c} * x + ${s} * y)` : `(${c} * y - ${s} * x)`,
  );
  const options = { method: "log-simplex", order: 2, elements: 3000 } as const;
  assertNear(
    (await adapted(turned, text, options)).constant,
    (await adapted(rectangle, FRONT.text, options)).constant,
    0.1,
  );
});

test("the gradient's error falls at the full rate for degree 1", async () => {
  const [coarse, fine] = [
    await adapted(rectangle, FRONT.text, { norm: "H1", elements: 700 }),
    await adapted(rectangle, FRONT.text, { norm: "H1", elements: 2800 }),
  ];
  assert.ok(fine.constant < 1.1 * coarse.constant, `${coarse.constant} became ${fine.constant}`);
});

test("a wanted error is met", async () => {
  for (const [method, order, error] of [
    ["auto", 3, 1e-5],
    ["log-simplex", 1, 1e-3],
    ["hierarchical", 2, 1e-4],
  ] as const) {
    const made = await adapted(grid(2, 10), "tanh(10 * (x - y^2))", { method, order, error, passes: 2 });
    assertNear(made.estimatedError!, error, 0.05, method);
    assertNear(made.error, error, 0.4, method);
  }
});

test("a jump is refined down to the least size and no further", async () => {
  for (const method of ["auto", "hierarchical"] as const) {
    const { cells } = await adapted(grid(2, 10), "step(x + 0.3 * y - 0.6) + y^2", {
      method,
      hmin: 0.01,
      elements: 600,
      passes: 3,
    });
    const areas = Array.from({ length: cells.count }, (_, cell) =>
      straightMeasure(cells.points, 2, cells.nodes, 3 * cell),
    );
    assertNear(
      areas.reduce((a, b) => a + b),
      1,
      1e-12,
    );
    const least = Math.min(...areas) / ((Math.sqrt(3) / 4) * 0.01 ** 2);
    assert.ok(least > 0.3 && least < 5, `${method}: the least area is ${least} of that of the least size`);
  }
});

test("tetrahedra of degree 3 find a thin layer that the first mesh does not resolve", async () => {
  const cube = grid(3, 4, 1, (x, y, z) => [x - 0.5, y - 0.5, z - 0.5]);
  const { error, elements } = await adapted(cube, "atan(40 * (x + 0.3 * y)) + cos(y * z)", {
    order: 3,
    elements: 1000,
  });
  const uniform = trueError(
    grid(3, 6, 1, (x, y, z) => [x - 0.5, y - 0.5, z - 0.5]),
    (x, y, z) => Math.atan(40 * (x + 0.3 * y)) + Math.cos(y * z),
    3,
  );
  assertNear(elements, 1000, 0.05);
  assert.ok(error < uniform / 50, `${error} against ${uniform}`);
});
