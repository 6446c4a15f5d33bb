import assert from "node:assert/strict";
import { test } from "node:test";
import { LogSimplex, logSimplexProgram } from "../../server/src/estimate/logSimplex.js";
import { DualSimplex } from "../../server/src/numeric/dualSimplex.js";
import { highsSolver } from "../../server/src/numeric/highsSolver.js";
import { termCount } from "../../server/src/numeric/polynomial.js";
import { Eigensystem, positiveDeterminant, quadraticForm } from "../../server/src/numeric/tensor.js";
import { seeded } from "../support/random.js";
import { assertNear } from "./near.js";
import { planeDeterminant, turned, valueOf } from "./polynomials.js";

const q = new Float64Array(6);

test("cubics get the exact determinant of Mirebeau's solution, however they are turned", () => {
  const solver = new LogSimplex(2, 3);
  for (const [terms, determinant] of [
    [[1, 0, -3, 0], 1],
    [[1, 0, 3, 0], 2 ** (2 / 3)],
    [[0, 1, -1, 0], 0.20999],
    [[100, -10, 10, -1], 26.171],
    [[1, 0, 0, 0.001], 0.01],
  ] as const) {
    for (let angle = 0; angle < 3; angle += 0.17) {
      solver.bound(turned(2, 3, terms, angle), 1, q);
      assertNear(planeDeterminant(q), determinant, 0.03, `${terms} at ${angle}:`);
    }
  }
});

test("a quadratic gets the absolute value of its matrix, in 3D and at an aspect of 1,000", () => {
  for (const angle of [0, 0.4, 1.1]) {
    new LogSimplex(3, 2).bound(turned(3, 2, [1e6, 0, 0, -1, 0, 30], angle), 1, q);
    const absolute = turned(3, 2, [1e6, 0, 0, 1, 0, 30], angle);
    [0, 3, 5].forEach((term, axis) => assertNear(q[[0, 2, 5][axis]], absolute[term], 0.03));
    assertNear(positiveDeterminant(q, 0), 3e7, 0.03);
  }
});

test("random polynomials of every degree are bounded, and alike when turned", () => {
  const random = seeded(1);
  for (const dim of [2, 3]) {
    for (let degree = 1; degree <= 6; degree++) {
      const solver = new LogSimplex(dim, degree);
      const count = degree === 1 ? dim : 1;
      for (let trial = 0; trial < 10; trial++) {
        const parts = Array.from({ length: count }, () =>
          Array.from({ length: termCount(dim, degree) }, () => random() - 0.5),
        );
        const volume = (angle: number) => {
          solver.bound(Float64Array.from(parts.flatMap((terms) => [...turned(dim, degree, terms, angle)])), count, q);
          assert.equal(solver.failed, false);
          return (dim === 3 ? positiveDeterminant(q, 0) : planeDeterminant(q)) ** (1 / dim);
        };
        assertNear(volume(0.7), volume(0), 0.06, `degree ${degree} in ${dim}D:`);
        for (let ray = 0; ray < 200; ray++) {
          const x = [random() - 0.5, random() - 0.5, dim === 3 ? random() - 0.5 : 0];
          const value = Math.hypot(...parts.map((terms) => valueOf(dim, degree, terms, x)));
          assert.ok(value ** (2 / degree) <= 1.2 * quadraticForm(q, 0, x[0], x[1], x[2]));
        }
      }
    }
  }
});

test("degenerate polynomials stop at the limit of anisotropy, and zero has no bound", () => {
  const solver = new LogSimplex(2, 3, 100);
  for (const terms of [
    [1, 0, 0, 0],
    [0, 1, 0, 0],
  ]) {
    solver.bound(turned(2, 3, terms, 0.3), 1, q);
    const [a, b] = new Eigensystem().decompose(q, 0).values;
    assertNear(Math.sqrt(Math.max(a / b, b / a)), 100, 0.05);
  }
  assert.equal(solver.bound(new Float64Array(4), 1, q), false);
});

test("the dual simplex finds the optimum that HiGHS finds, from whatever basis it has", async () => {
  const random = seeded(2);
  for (const dim of [2, 3]) {
    const program = logSimplexProgram(dim, 3);
    const [ours, reference] = [new DualSimplex(program), await highsSolver(program)];
    const size = program.cost.length;
    const [x, expected] = [new Float64Array(size), new Float64Array(size)];
    const dot = (a: Float64Array, b: Float64Array) => b.reduce((sum, value, i) => sum + value * a[i], 0);
    for (let trial = 0; trial < 25; trial++) {
      const bounds = Float64Array.from({ length: program.rows.length / size }, () =>
        trial % 5 ? -4 * random() : Math.round(random()),
      );
      assert.ok(ours.solve(bounds, x) && reference(bounds, expected));
      assert.ok(Math.abs(dot(program.cost, x) - dot(program.cost, expected)) < 1e-6);
      bounds.forEach((bound, row) => assert.ok(dot(program.rows.subarray(row * size), x) > bound - 1e-8));
    }
  }
});
