import assert from "node:assert/strict";
import { test } from "node:test";
import { ClosedForm } from "../../server/src/estimate/closedForm.js";
import { Ellipsoid } from "../../server/src/estimate/ellipsoid.js";
import { LogSimplex } from "../../server/src/estimate/logSimplex.js";
import { Eigensystem, quadraticForm } from "../../server/src/numeric/tensor.js";
import { seeded } from "../support/random.js";
import { assertNear } from "./near.js";
import { planeDeterminant, turned, valueOf } from "./polynomials.js";

function formOf(terms: ArrayLike<number>, longest = Infinity, ofGradient = false): Float64Array {
  const [cell, q] = [new Ellipsoid(2), new Float64Array(6)];
  assert.equal(new ClosedForm(terms.length - 2, ofGradient, 1e4).fit(Float64Array.from(terms), 0, cell, longest), true);
  cell.toTensor(q, 0);
  return q;
}

/** The largest share of its bound that the cubic reaches. */
function fullest(terms: ArrayLike<number>, q: Float64Array): number {
  const shares = Array.from({ length: 4000 }, (_, k) => {
    const [x, y] = [Math.cos((k * Math.PI) / 4000), Math.sin((k * Math.PI) / 4000)];
    return Math.abs(valueOf(2, 3, terms, [x, y])) / quadraticForm(q, 0, x, y, 0) ** 1.5;
  });
  return Math.max(...shares);
}

test("a random cubic's ellipse touches its level set, with the determinant that its discriminant gives", () => {
  const random = seeded(5);
  for (let trial = 0; trial < 60; trial++) {
    const terms = [0, 1, 2, 3].map(() => random() - 0.5);
    const [a, b, c, d] = terms;
    const discriminant = b * b * c * c - 4 * a * c ** 3 - 4 * b ** 3 * d + 18 * a * b * c * d - 27 * a * a * d * d;
    const q = formOf(terms);
    assertNear(
      planeDeterminant(q),
      (Math.cbrt(Math.abs(discriminant)) / 3) * (discriminant > 0 ? 2 ** (-2 / 3) : 1),
      1e-6,
      `${terms}:`,
    );
    assertNear(fullest(terms, q), 1, 1e-3, `${terms}:`);
  }
});

test("with a bound on the diameter, degenerate cubics get the ellipses of the closed families", () => {
  for (const angle of [0, 0.3, 2]) {
    assertNear(planeDeterminant(formOf(turned(2, 3, [1, 0, 0, 0], angle), 10)), 0.01, 1e-3);
    // The ellipses of x²y are diag(l, 4 / (27 l²)).
    const least = 1 / 25;
    const terms = turned(2, 3, [0, 1, 0, 0], angle);
    assertNear(planeDeterminant(formOf(terms, 5)), least * Math.sqrt(4 / (27 * least)), 0.02, `at ${angle}:`);
    assertNear(fullest(terms, formOf(terms, 5)), 1, 0.02);
  }
});

test("the bound on the diameter holds on both sides of a double root", () => {
  for (const gap of [0, 1e-14, -1e-14, 1e-10, -1e-10, 1e-6, -1e-6]) {
    assertNear(
      Math.min(...new Eigensystem().decompose(formOf([1, 1, gap, 0], 20), 0).values),
      20 ** -2,
      0.03,
      `${gap}:`,
    );
  }
});

test("a bounded ellipse holds the cubic, and is no smaller than log-simplex finds", () => {
  const random = seeded(6);
  const q = new Float64Array(6);
  for (let trial = 0; trial < 40; trial++) {
    const terms = turned(
      2,
      3,
      [0, 1, 2, 3].map((power) => (random() - 0.5) * 0.1 ** power),
      3 * random(),
    );
    new LogSimplex(2, 3, 3).bound(terms, 1, q);
    const longest = Math.min(...new Eigensystem().decompose(q, 0).values) ** -0.5;
    assertNear(fullest(terms, formOf(terms, longest)), 1, 0.02);
    assert.ok(planeDeterminant(formOf(terms, longest)) < 1.04 * planeDeterminant(q), `${terms}`);
  }
});

test("quadratics get |H|, and gradients the forms of the thesis", () => {
  const rounded = (q: Float64Array) => Array.from(q.subarray(0, 3), (entry) => Math.round(1e9 * entry) / 1e9 + 0);
  assert.deepEqual(rounded(formOf([0, 2, 0])), [1, 0, 1]);
  assert.deepEqual(rounded(formOf([1, 4, 3], Infinity, true)), [20, 32, 52]);
  assert.deepEqual(rounded(formOf([2, 0, 0, 1], Infinity, true)), [6, 0, 3]);
});
