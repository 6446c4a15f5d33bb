import assert from "node:assert/strict";
import { test } from "node:test";
import { Scanner } from "../../server/src/formats/bytes/scanner.js";
import { collected, sourceOf } from "../../server/src/formats/bytes/source.js";
import { printTo } from "../../server/src/formats/write.js";
import { seeded } from "../support/random.js";

const COUNT = Number(process.env.MUTATIONS ?? 20_000);
const scan = (text: string) => new Scanner(sourceOf(Buffer.from(text)));
const printed = (values: number[]) =>
  Buffer.from(collected((sink) => printTo(sink, (out) => out.reals(values)))).toString();

/** Any bits, short decimals, and the neighbours of powers of two and ten. */
function doubles(): number[] {
  const random = seeded(1);
  const words = Uint32Array.from({ length: 2 * COUNT }, () => random() * 2 ** 32);
  const decimals = Array.from({ length: COUNT }, (_, i) =>
    Number((random() * 10 ** ((i % 41) - 20)).toPrecision(1 + (i % 17))),
  );
  const powers = Array.from({ length: 620 }, (_, i) => [2 ** (3 * i - 1000), Number(`1e${i - 315}`)]).flat();
  const neighbours = powers.flatMap((power) => [power, power * (1 + 2 ** -52), power * (1 - 2 ** -53)]);
  return [
    0,
    -0,
    Number.MIN_VALUE,
    Number.MAX_VALUE,
    ...new Float64Array(words.buffer),
    ...decimals,
    ...neighbours,
  ].filter(Number.isFinite);
}

test("a printed double reads back bit for bit, and a short decimal stays short", () => {
  const values = doubles();
  const digits = (word: string) => word.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "").length;
  printed(values)
    .trim()
    .split(" ")
    .forEach((word, i) => {
      assert.equal(Number(word), values[i]);
      const shortest = digits(String(values[i]));
      if (shortest <= 15 && Math.abs(Math.log10(Math.abs(values[i]))) < 15) assert.equal(digits(word), shortest);
    });
  assert.equal(
    printed([0.1, -2.5, 1e-7, 1200, 0.00012, 1.5e22, 1234567890123]),
    "0.1 -2.5 1e-7 1200 0.00012 1.5e22 1234567890123 ",
  );
});

test("a decimal is read as the nearest double, across the edges of the window", () => {
  const halfway = [
    "9007199254740993",
    "9007199254740995",
    "1.00000000000000011102230246251565404236316680908203125",
    "1e23",
    "2.4703282292062328e-324",
  ];
  const words = [...halfway, ...doubles().flatMap((value, i) => [String(value), value.toExponential(i % 35)])];
  const input = scan(words.join("\n"));
  for (const word of words) assert.equal(input.real(), Number(word), word);
  assert.equal(input.line, words.length);
});

test("numbers may be spelled as C, Fortran and NumPy spell them", () => {
  assert.deepEqual(scan("1.0D-3 +2. .5 -1d2 1.5-100 1E+02 007").reals(7), [0.001, 2, 0.5, -100, 1.5e-100, 100, 7]);
  assert.deepEqual(scan("+3 -4 5.000000e+00 9007199254740991").ints(4, "numbers"), [3, -4, 5, 2 ** 53 - 1]);
  for (const word of ["nan", "-NaN", "inf", "-Infinity", "1.#QNAN", "-nan(ind)"])
    assert.ok(Number.isNaN(scan(word).real()));
  for (const word of ["-", ".", "1e", "1.2.3", "0x10", "1_000", "e5", "1-2"])
    assert.throws(() => scan(word).real(), /where a number should be/);
  for (const word of ["1.5", "nan", "9007199254740993"]) assert.throws(() => scan(word).int(), /whole number/);
});

test("a run of whole numbers is the same with any blanks between them", () => {
  const random = seeded(2);
  const values = Array.from({ length: 300_000 }, () => Math.floor(10 ** (12 * random())));
  const input = scan(values.map((value) => [" ", "  ", "\t", "\r\n"][random() < 0.9 ? 0 : value % 4] + value).join(""));
  const out = new Float64Array(values.length);
  for (let at = 0; at < values.length; at += 20) input.wholeNumbers(out.subarray(at), 20, true);
  assert.deepEqual(out, Float64Array.from(values));
});
