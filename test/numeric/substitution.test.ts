import assert from "node:assert/strict";
import { test } from "node:test";
import { termCount } from "../../server/src/numeric/polynomial.js";
import { Substitution } from "../../server/src/numeric/substitution.js";
import { valueOf } from "../estimate/polynomials.js";
import { seeded } from "../support/random.js";

const SHAPES = [
  [2, 2],
  [3, 3],
  [2, 3],
  [3, 2],
];

/** The substituted polynomial at y is the first one at B y. The polynomial is about 1 where x is about `sizes`. */
function assertSubstitutes(inputs, outputs, degree, images: Float64Array, sizes: number[], random) {
  const count = termCount(inputs, degree);
  const terms = Float64Array.from({ length: count }, (_, i) => {
    const monomial = Array.from({ length: count }, (_, j) => Number(i === j));
    return (random() - 0.5) / valueOf(inputs, degree, monomial, sizes);
  });
  const substitution = new Substitution(inputs, outputs, 7);
  const out = new Float64Array(termCount(outputs, degree));
  substitution.set(images);
  substitution.apply(degree, terms, 0, out, 0);
  for (let trial = 0; trial < 4; trial++) {
    const y = Array.from({ length: outputs }, () => 2 * random() - 1);
    const x = [0, 1, 2].map((i) => y.reduce((sum, value, j) => sum + value * images[3 * j + i], 0));
    const miss = Math.abs(valueOf(outputs, degree, out, y) - valueOf(inputs, degree, terms, x));
    assert.ok(miss < 1e-11, `${inputs} to ${outputs} variables, degree ${degree}: off by ${miss}`);
  }
}

test("a substitution keeps the polynomial's values, however stretched the map is", () => {
  const random = seeded(5);
  for (let trial = 0; trial < 400; trial++) {
    const [inputs, outputs] = SHAPES[trial % 4];
    const sizes = [0, 1, 2].map(() => 10 ** (-8 * random()));
    const images = Float64Array.from({ length: 9 }, (_, k) => (2 * random() - 1) * sizes[k % 3]);
    assertSubstitutes(inputs, outputs, 1 + (trial % 7), images, sizes, random);
  }
});

test("singular maps and permutations are substituted too", () => {
  const random = seeded(6);
  for (let trial = 0; trial < 400; trial++) {
    const [inputs, outputs] = SHAPES[trial % 4];
    const images = Float64Array.from({ length: 9 }, () => (random() < 0.6 ? 0 : 1));
    assertSubstitutes(inputs, outputs, 1 + (trial % 7), images, [1, 1, 1], random);
  }
});
