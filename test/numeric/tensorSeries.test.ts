import assert from "node:assert/strict";
import { test } from "node:test";
import { tensorExp } from "../../server/src/numeric/tensor.js";
import { seriesExp } from "../../server/src/numeric/tensorSeries.js";
import { seeded } from "../support/random.js";

test("the series gives the exponential that the eigenvectors give", () => {
  const random = seeded(1);
  const [exact, quick] = [new Float64Array(6), new Float64Array(6)];
  for (let trial = 0; trial < 500; trial++) {
    const logarithm = new Float64Array(6).map(() => (trial / 25) * (random() - 0.5));
    tensorExp(logarithm, 0, exact, 0);
    seriesExp(logarithm, 0, quick, 0);
    const largest = Math.max(...exact);
    exact.forEach((entry, i) => assert.ok(Math.abs(quick[i] - entry) < 1e-8 * largest, `trial ${trial}`));
  }
});
