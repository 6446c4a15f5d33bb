import assert from "node:assert/strict";
import { test } from "node:test";
import {
  Eigensystem,
  isPositiveDefinite,
  positiveDeterminant,
  tensorExp,
  tensorLog,
} from "../../server/src/numeric/tensor.js";
import { seeded } from "../support/random.js";

function turned(values: number[], random: () => number): Float64Array {
  const frame = new Eigensystem().decompose(Float64Array.from({ length: 6 }, random), 0);
  const tensor = new Float64Array(6);
  frame.values.set(values);
  frame.compose(tensor, 0);
  return tensor;
}

test("eigenvalues and the determinant survive any turn at an aspect of 10,000", () => {
  const random = seeded(1);
  for (let trial = 0; trial < 200; trial++) {
    const tensor = turned([1, 3, 1e8], random);
    const values = new Eigensystem().decompose(tensor, 0).values.slice().sort();
    [1, 3, 1e8].forEach((exact, i) => assert.ok(Math.abs(values[i] / exact - 1) < 1e-6));
    assert.ok(Math.abs(positiveDeterminant(tensor, 0) / 3e8 - 1) < 1e-6);
    assert.ok(isPositiveDefinite(tensor, 0));
    assert.ok(!isPositiveDefinite(turned([-1, -3, 1e8], random), 0));
  }
});

test("exp undoes log", () => {
  const random = seeded(2);
  for (let trial = 0; trial < 200; trial++) {
    const tensor = turned([0.01, 1 + random(), 1e4 * random()], random);
    const back = new Float64Array(6);
    tensorLog(tensor, 0, back, 0);
    tensorExp(back, 0, back, 0);
    back.forEach((value, i) => assert.ok(Math.abs(value - tensor[i]) < 1e-8));
  }
});
