import assert from "node:assert/strict";
import { test } from "node:test";
import { bendToError, bendToIsometry, bendToMetric } from "../../server/src/curve/bend.js";
import { CellPolynomials } from "../../server/src/curve/cellPolynomials.js";
import { ErrorEnergy } from "../../server/src/curve/errorEnergy.js";
import { isometry, leastDistortion, leastLength, MetricEnergy } from "../../server/src/curve/metricEnergy.js";
import { metricProbe, recoveredProbe, type Probe } from "../../server/src/curve/probes.js";
import { curveToShape } from "../../server/src/curve/raiseOrder.js";
import { parseNorm } from "../../server/src/estimate/norm.js";
import { findSites } from "../../server/src/estimate/sites.js";
import { FLAT_SHAPE } from "../../server/src/mesh/complex.js";
import { lagrangeNodes } from "../../server/src/mesh/lagrange.js";
import { Locator } from "../../server/src/mesh/locator.js";
import { referenceSimplex } from "../../server/src/mesh/reference.js";
import { SimplexMap } from "../../server/src/mesh/simplexMap.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { simplexQuadrature } from "../../server/src/numeric/quadrature.js";
import { curvedEdgeLengths, curvedQualities } from "../../server/src/quality/curved.js";
import { SILENT } from "../../server/src/support/progress.js";
import { grid, type PointMap } from "../support/grids.js";
import { planarMetric } from "../support/planarMetric.js";
import { seeded } from "../support/random.js";
import { complexOf } from "../support/shapes.js";
import { invalidCount } from "./validity.js";

type Formula = (x: number, y: number) => number;

const wave: Formula = (x, y) => Math.sin(2 * x + 0.3) * Math.sin(3 * y + 0.2);
const hyperbolic = (_: number, y: number) => [1 / y ** 2, 0, 1 / y ** 2];

function probeOf(f: Formula): Probe {
  return (cells, degree) => {
    const { nodes, points } = lagrangeNodes(cells, degree);
    const values = new Float64Array(points.length / 3).map((_, node) => f(points[3 * node], points[3 * node + 1]));
    return { degree, components: 1, continuous: true, dofs: nodes, values, positions: points };
  };
}

function quadratic(n: number, map?: PointMap) {
  const linear = complexOf(grid(2, n, 1, map));
  return curveToShape(linear, 2, FLAT_SHAPE, linear, SILENT);
}

function trueError(cells: SimplexMesh, f: Formula, degree: number): number {
  const [map, rule, reference] = [new SimplexMap(cells), simplexQuadrature(2, 16), referenceSimplex(2, degree)];
  const [place, basis] = [new Float64Array(3), new Float64Array(reference.width)];
  const valueAt = (cell: number, weights: Float64Array, k: number) =>
    f(map.place(cell, weights, 3 * k, place)[0], place[1]);
  let sum = 0;
  for (let cell = 0; cell < cells.count; cell++) {
    const nodal = basis.map((_, node) => valueAt(cell, reference.barycentric, node));
    rule.weights.forEach((weight, q) => {
      reference.basis(rule.points, 3 * q, basis);
      const [a, b, , c, d] = map.differentiate(cell, rule.points, 3 * q);
      const error = basis.reduce((rest, share, node) => rest - share * nodal[node], valueAt(cell, rule.points, q));
      sum += (weight * (a * d - b * c) * error ** 2) / 2;
    });
  }
  return Math.sqrt(sum);
}

test("every energy's slopes match its differences", () => {
  const cells = grid(2, 1, 3, (x, y) => [x + 0.3 * y, 1 + y, 0]);
  const random = seeded(3);
  cells.points.forEach((x, k) => k % 3 < 2 && (cells.points[k] = x + 0.04 * random()));
  const field = new CellPolynomials(
    cells,
    [wave, Math.hypot].map((f) => probeOf(f)(cells, 5)),
    4,
  );
  const metric = planarMetric(
    (x, y) => [4 + x * y, x - y, 2 + x * x],
    (x, y) => [2 * x, 1 + 2 * y, 0],
  );
  const logarithm = new CellPolynomials(cells, [metricProbe(metric)(cells, 3)], 2);
  const energies = [
    ...["L2", "L3", "H1", "W1,4"].map((norm) => new ErrorEnergy(cells, field, 2, parseNorm(norm))),
    ...[leastLength(3), leastDistortion(3), isometry(3, Float64Array.of(1, 2, 1))].map(
      (goal) => new MetricEnergy(cells, logarithm, goal),
    ),
  ];
  energies.forEach((energy, which) => {
    const [gradient, spare] = [0, 1].map(() => new Float64Array(3 * cells.width));
    const value = energy.of(0, gradient);
    gradient.forEach((slope, k) => {
      const at = 3 * cells.nodes[Math.floor(k / 3)] + (k % 3);
      const [up, down] = [1e-6, -2e-6].map((step) => ((cells.points[at] += step), energy.of(0, spare)));
      cells.points[at] += 1e-6;
      assert.ok(Math.abs((up - down) / 2e-6 - slope) < 1e-6 * value, `energy ${which}, coordinate ${k}`);
    });
  });
});

for (const degree of [1, 2]) {
  test(`curving lowers the true error of degree ${degree}, from a formula and from nodal values, and says by how much`, () => {
    const solved = grid(2, 16, degree);
    const recovered = recoveredProbe(new Locator(solved), findSites(solved), probeOf(wave)(solved, degree), degree + 2);
    for (const probe of [probeOf(wave), recovered]) {
      const curved = quadratic(8);
      const { cells } = curved;
      const straight = trueError(cells, wave, degree);
      const estimate = Math.hypot(
        ...bendToError(curved, { probes: [probe], order: degree, norm: parseNorm("L2") }, true, SILENT),
      );
      const reached = trueError(cells, wave, degree);
      assert.ok(straight / reached > 2, `a gain of ${straight / reached}`);
      assert.ok(Math.abs(estimate / reached - 1) < 0.1, `${estimate} for ${reached}`);
      assert.equal(invalidCount(cells), 0);
      assert.ok(
        cells.points.every((x) => x >= 0 && x <= 1),
        "the domain",
      );
    }
  });
}

test("in the hyperbolic plane, the shortest edges are arcs round the x axis", () => {
  const curved = quadratic(4, (x, y) => [x - y / 2, 1 + (y * Math.sqrt(3)) / 2, 0]);
  bendToMetric(
    curved,
    planarMetric(hyperbolic, (x, y) => [1.5 * x - 0.5, 1 + y, 0]),
    "length",
    SILENT,
  );
  const { nodes, points } = curved.cells;
  const inner = 2 * (2 * 4 + 1);
  const [a, b, , middle] = nodes.subarray(6 * inner);
  const height = points[3 * a + 1];
  assert.equal(points[3 * b + 1], height);
  const bulge = Math.hypot(height, 1 / 8) - height;
  assert.ok(
    Math.abs((points[3 * middle + 1] - height) / bulge - 1) < 0.05,
    `${points[3 * middle + 1] - height} for ${bulge}`,
  );
});

test("curving for distortion raises the worst quality", () => {
  const curved = quadratic(6, (x, y) => [x - y / 2, (y * Math.sqrt(3)) / 2, 0]);
  const metric = planarMetric(
    (x) => [1, 0.8 * Math.sin(6 * x), 1 + (0.8 * Math.sin(6 * x)) ** 2],
    (x, y) => [2 * x - 1, y, 0],
  );
  const worst = () => Math.min(...curvedQualities(curved.cells, metric.atNodes(curved.cells)));
  const before = worst();
  bendToMetric(curved, metric, "distortion", SILENT);
  assert.ok(worst() > before + 0.02, `${before} became ${worst()}`);
  assert.equal(invalidCount(curved.cells), 0);
});

test("on the graph of x², a grid moves to right triangles with equal legs", () => {
  const length = Math.sqrt(5) / 2 + Math.asinh(2) / 4;
  const strip: PointMap = (x, y) => [x, length * y, 0];
  const curved = quadratic(6, strip);
  const metric = planarMetric((x) => [1 + 4 * x * x, 0, 1], strip);
  bendToIsometry(curved, metric, "right", SILENT);
  for (const edge of curvedEdgeLengths(curved.cells, metric.atNodes(curved.cells))) {
    const miss = Math.min(...[1, Math.SQRT2].map((ideal) => Math.abs(edge / ((ideal * length) / 6) - 1)));
    assert.ok(miss < 0.01, `an edge of ${edge}`);
  }
});
