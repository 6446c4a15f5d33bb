import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { compileFormula } from "../../server/src/field/formula.js";
import { InputError } from "../../server/src/support/errors.js";

const value = (text: string) => compileFormula(text, ["x", "y", "z"])([2, 3, -1]);

test("operators bind as in mathematics", () => {
  for (const [text, expected] of [
    ["1 + 2 * 3 - 4 / 8", 6.5],
    ["-x^2", -4],
    ["2^3^2", 512],
    ["x^-1 + x**y", 8.5],
    ["10 - 4 - 3", 3],
    ["x - -y * +z", -1],
    ["1.5e1 + .5 + 2. + 1E-1", 17.6],
    ["x < y && !(z > 0) ? 7 : y == 3 ? 8 : 9", 7],
    ["Max(x, y, 5, z) + MIN(x, y) + Abs(z)", 8],
    ["atan2(1, 1) * 4 / Pi + ln(e) + hypot(3, 4) + step(z) + 7 % 4", 10],
  ] as const) {
    assert.equal(value(text), expected, text);
  }
});

test("a fault is named with its column", () => {
  for (const [text, message] of [
    ["", /column 1: expected a number, a name or \( but found the end/],
    ["2 x", /column 3: expected an operator but found x/],
    ["sin(x", /column 6: expected \)/],
    ["x + w", /column 5: w is not known/],
    ["1 + sine(x)", /column 5: there is no function sine/],
    ["constructor(x)", /there is no function constructor/],
    ["atan2(x)", /atan2 takes 2 arguments, not 1/],
    ["x $ y", /column 3/],
    ["(".repeat(1000) + "x" + ")".repeat(1000), /nested too deeply/],
    ["x" + "+x".repeat(50_000), /too long/],
  ] as const) {
    assert.throws(() => value(text), message);
  }
  assert.equal(value("x" + "+x".repeat(1900)), 3802);
});

test("a formula has the value that JavaScript gives the same text", () => {
  const { sum } = fc.letrec<{ sum: string; factor: string }>((tie) => ({
    sum: fc.oneof(
      { maxDepth: 4 },
      tie("factor"),
      fc.tuple(tie("factor"), fc.constantFrom(..."+-*/"), tie("sum")).map((parts) => parts.join(" ")),
    ),
    factor: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("x", "y", "-z", "0.5", "7"),
      tie("sum").map((inner) => `(${inner})`),
      tie("sum").map((inner) => `sin(${inner})`),
    ),
  }));
  const reference = (text: string) => new Function("x", "y", "z", "sin", `return ${text}`)(2, 3, -1, Math.sin);
  fc.assert(
    fc.property(sum, (text) => Object.is(value(text), reference(text))),
    { seed: 1, numRuns: 300 },
  );
});

test("any text gives a number or an InputError", () => {
  const piece = fc.constantFrom(..."xy12.e+-*/^()[],?:<=!'\" é", "sin", "max");
  const survives = (pieces: string[]) => {
    try {
      return typeof value(pieces.join("")) === "number";
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 12 }), survives), { seed: 2, numRuns: 1000 });
});
