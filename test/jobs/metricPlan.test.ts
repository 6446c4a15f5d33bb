import assert from "node:assert/strict";
import { test } from "node:test";
import type { NodeField } from "../../server/src/field/field.js";
import { wantedElements } from "../../server/src/jobs/budget.js";
import { planMetric } from "../../server/src/jobs/metricPlan.js";
import { settleOptions, type AdaptOptions } from "../../server/src/jobs/options/index.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { SILENT } from "../../server/src/support/progress.js";
import { assertNear } from "../estimate/near.js";
import { trueError, type ScalarFunction } from "../estimate/trueError.js";
import { asMesh, grid } from "../support/grids.js";

type Values = (x: number, y: number, z: number) => number | number[];

function view({ points }: SimplexMesh, name: string, ...steps: Values[]): NodeField {
  const sample = (f: Values) =>
    Float64Array.from(
      Array.from({ length: points.length / 3 }, (_, p) =>
        f(points[3 * p], points[3 * p + 1], points[3 * p + 2]),
      ).flat(),
    );
  const components = [steps[0](0, 0, 0)].flat().length;
  return {
    kind: "node",
    name,
    components,
    steps: steps.map((f, index) => ({ index, time: index / 10, values: sample(f) })),
  };
}

function plan(cells: SimplexMesh, options: AdaptOptions, ...fields: NodeField[]) {
  const cellElements = Int32Array.from({ length: cells.count }, (_, i) => i);
  return planMetric({ ...asMesh(cells), fields }, cells, settleOptions(options), { cellElements }, SILENT);
}

/** The sizes along x and y at the vertex nearest to a place. */
function sizesAt({ points, nodes, width }: SimplexMesh, metric: Float64Array, x: number, y: number): number[] {
  const distance = (p: number) => Math.hypot(points[3 * p] - x, points[3 * p + 1] - y);
  const nearest = nodes.filter((_, k) => k % width < 3).reduce((best, p) => (distance(p) < distance(best) ? p : best));
  return [metric[6 * nearest] ** -0.5, metric[6 * nearest + 2] ** -0.5];
}

const square = grid(2, 16);

test("every method stretches cells by the root of the Hessian's ratio, and meets the count", async () => {
  for (const method of ["auto", "log-simplex", "closed-form"] as const) {
    const made = await plan(square, { function: ["100 * x^2 - y^2"], method });
    const metric = made.metricFor(5000);
    const [hx, hy] = sizesAt(square, metric, 0.5, 0.5);
    assertNear(hy / hx, 10, 0.03, method);
    assertNear(made.elementsIn(metric), 5000, 0.01, method);
  }
});

test("sizes follow the power of the derivative that is optimal for the norm", async () => {
  // Along this row the Hessian is exp(3 x) times a constant.
  for (const [norm, power] of [
    ["L1", 1 / 4],
    ["L2", 1 / 3],
    ["L4", 2 / 5],
    ["Linf", 1 / 2],
    ["H1", 1 / 2],
    ["W1,4", 2 / 3],
  ] as const) {
    for (const method of ["auto", "log-simplex"] as const) {
      const metric = (await plan(square, { function: ["exp(3 * x) * cos(3 * y)"], norm, method })).metricFor(50_000);
      assertNear(
        sizesAt(square, metric, 0.25, 0.5)[0] / sizesAt(square, metric, 0.75, 0.5)[0],
        Math.exp(1.5 * power),
        0.03,
        `${method} ${norm}:`,
      );
    }
  }
});

test("the isocontour metric of a bowl is round, as straight edges need", async () => {
  const metric = (await plan(square, { function: ["x^2 + y^2"], method: "isocontour", norm: "Linf" })).metricFor(4000);
  for (const size of sizesAt(square, metric, 0.75, 0.5)) assertNear(size, Math.sqrt(4 / Math.sqrt(3) / 4000), 0.05);
});

test("the estimated error is the true one, on the given cells and on others", async () => {
  const f: ScalarFunction = (x, y, z) => Math.exp(x - z) * Math.sin(2 * y + x);
  for (const dim of [2, 3]) {
    for (const order of dim === 2 ? [1, 2, 3, 4, 5] : [1, 2]) {
      const [cells, other] = [grid(dim, dim === 2 ? 8 : 5), grid(dim, 4, 1, (x, y, z) => [1 - x * x, 1 - y, z])];
      for (const norm of ["L2", "H1"]) {
        const made = await plan(cells, { function: ["exp(x - z) * sin(2 * y + x)"], order, norm });
        for (const mesh of [cells, other])
          assertNear(
            made.errorOn!(mesh),
            trueError(mesh, f, order, norm === "H1"),
            0.1,
            `P${order} ${norm} in ${dim}D:`,
          );
      }
    }
  }
  const bowl = async (norm: string) => (await plan(square, { function: ["x^2"], norm })).errorOn!(square);
  assertNear(await bowl("Linf"), 1 / 4 / 16 ** 2, 0.02);
  assertNear(await bowl("L1"), 1 / 6 / 16 ** 2, 1e-6);
});

test("limits hold while the count is met", async () => {
  const made = await plan(square, { function: ["exp(-20 * x)"], hmin: 0.004, hmax: 0.1, maxAnisotropy: 8 });
  const metric = made.metricFor(2500);
  assertNear(made.elementsIn(metric), 2500, 0.01);
  const [wall, far] = [sizesAt(square, metric, 0, 0.5), sizesAt(square, metric, 1, 0.5)];
  assert.ok(wall[0] >= 0.00399 && wall[1] <= 8.01 * wall[0], `${wall}`);
  assertNear(far[1], 0.1, 1e-6);
});

test("fields count alike whatever their units, unless weighted; steps are chosen by number", async () => {
  const bump =
    (at: number): Values =>
    (x, y) =>
      Math.exp(-40 * ((x - at) ** 2 + (y - 0.5) ** 2));
  const ratio = async (options: AdaptOptions, ...fields: NodeField[]) => {
    const metric = (await plan(square, options, ...fields)).metricFor(5000);
    return sizesAt(square, metric, 0.25, 0.5)[0] / sizesAt(square, metric, 0.75, 0.5)[0];
  };
  const pair = [view(square, "a", bump(0.25)), view(square, "b", (...p) => 1e6 * Number(bump(0.75)(...p)))];
  assertNear(await ratio({}, ...pair), 1, 0.02);
  assertNear(await ratio({ weight: ["b=8"] }, ...pair), 2, 0.05);
  const moving = view(square, "u", bump(0.25), bump(0.75));
  assertNear(await ratio({ steps: "all" }, moving), 1, 0.02);
  assertNear((await ratio({ steps: "0:0" }, moving)) * (await ratio({}, moving)), 1, 0.02);
  assert.ok((await ratio({}, moving)) > 3, "the last step is followed");
});

test("a formula in the fields has the error of the quantity that it stands for", async () => {
  const cells = grid(2, 8, 2);
  const fields = [
    view(cells, "velocity", (x, y) => [x * y ** 3, x ** 4, 0]),
    view(cells, "static pressure", (x, y) => x ** 3 * y),
  ];
  for (const [derived, plain] of [
    ["curl(velocity)", "4 * x^3 - 3 * x * y^2"],
    ["DIV(velocity) + x^3", "y^3 + x^3"],
    ['grad("static pressure").x - velocity_y * velocity[0]', "3 * x^2 * y - x^5 * y^3"],
    ["'static pressure' + norm(2 * velocity)^2 / 8", "x^3 * y + (x^2 * y^6 + x^8) / 2"],
    ["dot(velocity, velocity) + cross(velocity, grad(x)).z", "x^2 * y^6 + x^8 - x^4"],
  ]) {
    const [ours, expected] = [
      await plan(cells, { function: [derived] }, ...fields),
      await plan(cells, { function: [plain] }),
    ];
    assertNear(ours.errorOn!(cells), expected.errorOn!(cells), 1e-6, derived);
    assert.deepEqual([ours.order, ours.resamples, expected.resamples], [2, false, true]);
  }
});

test("a given metric is used as it is, unless a budget scales it", async () => {
  const sizes = view(square, "size", (x) => 0.01 + 0.1 * x);
  const given = await plan(square, { metric: ["size"] }, sizes);
  assert.equal(wantedElements(settleOptions({}), square, given), undefined);
  assertNear(sizesAt(square, given.metricFor(), 0.5, 0)[1], 0.06, 1e-12);
  const count = given.elementsIn(given.metricFor());
  const scaled = await plan(square, { metric: ["size"], elements: 1 }, sizes);
  assertNear(sizesAt(square, scaled.metricFor(4 * count), 0.5, 0)[1], 0.03, 1e-9);
});

test("with nothing to refine, the present sizes stay, and the plan says why", async () => {
  const stretched = grid(2, 16, 1, (x, y) => [x, 0.02 * y, 0]);
  const made = await plan(
    stretched,
    {},
    view(stretched, "u", (x, y) => 3 + x - y),
  );
  assert.match(made.warning!, /u is constant or linear/);
  assertNear(made.elementsIn(made.metricFor()), stretched.count, 1e-9);
  const [hx, hy] = sizesAt(stretched, made.metricFor(), 0.5, 0.01);
  assertNear(hx / hy, 50, 0.1);
});

test("what cannot be followed is refused with the reason", async () => {
  const fields = [
    view(square, "u", (x) => x - 0.01),
    view(
      square,
      "v",
      (x, y) => [x, y, 0],
      (x, y) => [y, x, 0],
    ),
  ];
  for (const [options, message] of [
    [{ field: ["pressure"] }, /no field pressure; there are u, v/],
    [{ function: ["w + 1"] }, /w is not known; there are x, y, z, u, v/],
    [{ function: ["log(x)"] }, /gives -Infinity at \(0, 0, 0\)/],
    [{ function: ["curl(u)"] }, /curl needs a vector/],
    [{ function: ["v + grad(v)"] }, /cannot join 3 components with 9/],
    [{ function: ["u.y"] }, /no such component/],
    [{ metric: ["u"] }, /not positive at vertices 1, 18/],
    [{ steps: "5:9" }, /v has no step in 5:9; it has 0 to 1/],
    [{ weight: ["w=2"] }, /w is not among/],
    [{ weight: ["u"] }, /not NAME=W/],
    [{ norm: "L0.5" }, /--norm/],
    [{ hmin: 2, hmax: 1 }, /above --hmax/],
    [{ method: "closed-form", order: 3 }, /degree 1 and 2/],
    [{ method: "hierarchical", gradation: 1.3 }, /uses no metric/],
    [{ method: "isocontour", norm: "H1" }, /not H1/],
  ] as [AdaptOptions, RegExp][]) {
    await assert.rejects(plan(square, options, ...fields), message);
  }
});
