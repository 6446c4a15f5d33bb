import assert from "node:assert/strict";
import { test } from "node:test";
import { curvedTerms } from "../../server/src/estimate/curvedTerms.js";
import { samplesOf } from "../../server/src/estimate/patchFit.js";
import { recoverTerms } from "../../server/src/estimate/recovery.js";
import { findSites } from "../../server/src/estimate/sites.js";
import { taylorSeries } from "../../server/src/estimate/taylor.js";
import { nodalField } from "../../server/src/field/simplexField.js";
import { grid } from "../support/grids.js";

function fixedPoint(n: number, f: (x: number, y: number) => number) {
  const cells = grid(2, n, 1, (x, y) => [0.1 + 0.9 * x, 0.1 + 0.9 * y, 0]);
  const { points } = cells;
  const sites = findSites(cells);
  const values = Float64Array.from(sites.vertices, (vertex) => f(points[3 * vertex], points[3 * vertex + 1]));
  const task = { points, sites, samples: samplesOf(cells, nodalField(cells, values, 1)!), order: 1 };
  const straight = { order: 1, components: 1, terms: recoverTerms(task, 0, sites.count) };
  const series = taylorSeries(task, 2);
  const { derivatives, failed } = curvedTerms(cells, sites, straight, series);
  const traceAt = (terms: Float64Array, site: number) => terms[7 * site] + terms[7 * site + 2];
  const ratios = Array.from(values, (_, site) => traceAt(derivatives.terms, site) / traceAt(straight.terms, site));
  return { points, series, ratios, failed };
}

test("on x³ + y³ the metric of curved triangles is three quarters of the Hessian", () => {
  // M = f'' - f' M' / 2M along each axis, which 4.5 x solves.
  const { points, series, ratios, failed } = fixedPoint(20, (x, y) => x ** 3 + y ** 3);
  const middle = 10 * 21 + 10;
  const slope = Math.hypot(series[6 * middle + 1], series[6 * middle + 2]);
  assert.ok(Math.abs(slope - 3 * Math.SQRT2 * points[3 * middle] ** 2) < 1e-10);
  assert.equal(failed, 0);
  assert.ok(Math.abs(ratios[middle] - 0.75) < 0.02, `${ratios[middle]}`);
});

test("a constant Hessian stays as it is", () => {
  const { ratios, failed } = fixedPoint(6, (x, y) => x * x + 5 * y * y + x * y);
  assert.equal(failed, 0);
  assert.ok(ratios.every((ratio) => Math.abs(ratio - 1) < 1e-6));
});

test("where the iteration diverges, the terms are the straight ones and are counted", () => {
  const { ratios, failed } = fixedPoint(12, (x, y) => 300 * x + x ** 3 + y ** 3);
  assert.ok(failed > 0.5);
  assert.equal(ratios.filter((ratio) => ratio === 1).length, Math.round(failed * ratios.length));
});
