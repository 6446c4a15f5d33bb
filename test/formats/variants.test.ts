import assert from "node:assert/strict";
import { test } from "node:test";
import { decodeText } from "../../server/src/formats/text.js";
import { meshBytes } from "../../server/src/formats/write.js";
import { meshOf, MSH_FORMATS, parse, SQUARE_22, SQUARE_MEDIT } from "./samples.js";

const ENCODINGS: Record<string, (text: string) => Uint8Array> = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

const outsideNames = (text: string, change: (part: string) => string) =>
  text
    .split(/(".*")/)
    .map((part, i) => (i % 2 ? part : change(part)))
    .join("");

const LAYOUTS: Record<string, (text: string) => string> = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => outsideNames(text, (part) => part.replaceAll(" ", "\t")),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "blanks round each line": (text) => `  ${text.replaceAll("\n", " \t\n  ")}`,
  "no final newline": (text) => text.trimEnd(),
  "Fortran exponents": (text) => text.replace(/(\d)e(-?\d)/g, "$1D$2"),
  "wrapped lines": (text) => text.replace(/^(\d+ \d+) (?=\d+ \d)/gm, "$1\n"),
  "an unknown section": (text) =>
    text.replace("$Elements", "$Notes\n$Nodes cost $5\n$EndNotes\n$&").replace("Edges", "Tangents\n1\n0 1\n$&"),
};

const SAMPLES = [SQUARE_22, Buffer.from(meshBytes(meshOf(SQUARE_22), MSH_FORMATS[2])).toString(), SQUARE_MEDIT];

for (const [name, vary] of Object.entries({ ...ENCODINGS, ...LAYOUTS })) {
  test(`a file with ${name} gives the same mesh`, () => {
    for (const text of SAMPLES) assert.deepEqual(meshOf(vary(text)), meshOf(text));
  });
}

test("lines are counted alike, however they end", () => {
  for (const vary of [LAYOUTS.CRLF, LAYOUTS.CR, ENCODINGS["UTF-16"]]) {
    for (const text of SAMPLES)
      assert.deepEqual(parse(vary(text), { lines: true }).lines, parse(text, { lines: true }).lines);
  }
});

test("a script is decoded from each encoding", () => {
  for (const encode of Object.values(ENCODINGS)) assert.equal(decodeText(encode("// côté\nh = 1;")), "// côté\nh = 1;");
});
