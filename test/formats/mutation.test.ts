// A long run: MUTATIONS=100000 node scripts/test.js test/formats/mutation.test.ts
import assert from "node:assert/strict";
import { test } from "node:test";
import { collected } from "../../server/src/formats/bytes/source.js";
import { writeSolution } from "../../server/src/formats/medit/writeSolution.js";
import type { FileFormat, ParsedMesh } from "../../server/src/formats/parsed.js";
import { readMesh } from "../../server/src/formats/read.js";
import { meshBytes, printTo } from "../../server/src/formats/write.js";
import { seeded } from "../support/random.js";
import { meshOf, MSH_FORMATS, richMesh, SQUARE_22, SQUARE_MEDIT } from "./samples.js";

const MUTATIONS = Number(process.env.MUTATIONS ?? 1000);
const WORDS = [
  "0",
  "-1",
  "1",
  "2",
  "3",
  "15",
  "4294967296",
  "2147483647",
  "1e308",
  "nan",
  "0.5",
  "",
  "\n",
  "$Nodes",
  "$EndElements",
  "End",
  '"',
  "constructor",
];
const INTS = [0, -1, 1, 2, 3, 2 ** 31 - 1, -(2 ** 31), 2 ** 24, 0x7ff80000];

const rich = richMesh(2, 1);
const square = meshOf(SQUARE_MEDIT);
const both = (make: (binary: boolean) => Uint8Array) => [make(false), make(true)];
const medit = (binary: boolean) => ({ kind: "medit", binary, coordinates: 2 }) as const;
const partitioned = meshOf(
  SQUARE_22.replace("2 2 2 9 1", "2 2 4 9 1 1 2").replace("$Elements\n3", () => "$Elements\n4\n4 2 2 8 1 1 3 4"),
);

const SEEDS: Record<string, Uint8Array[]> = {
  MSH: [rich, partitioned].flatMap((mesh) => MSH_FORMATS.map((format) => meshBytes(mesh, format))),
  Medit: both((binary) => meshBytes(square, medit(binary))),
  "Medit solution": both((binary) =>
    collected((sink) => printTo(sink, (out) => writeSolution(out, rich, medit(binary)))),
  ),
  STL: both((binary) => meshBytes(rich, { kind: "stl", binary })),
};

function mutated(seed: Uint8Array, random: () => number): Uint8Array {
  const below = (count: number) => Math.floor(random() * count);
  let text = Buffer.from(seed).toString("latin1");
  for (let changes = 1 + below(3); changes > 0; changes--) {
    const at = below(text.length);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    const from = below(text.length);
    const int = Buffer.from(Int32Array.of(INTS[below(INTS.length)]).buffer).toString("latin1");
    text =
      before +
      [
        () => after.replace(/\s\S+/, (word) => word[0] + WORDS[below(WORDS.length)]),
        () => after.replace(/\d/, String(below(10))),
        () => after.replace(/\n.*/, below(2) ? "" : "$&$&"),
        () => String.fromCharCode(below(256)) + after.slice(1),
        () => int + after.slice(4),
        () => text.slice(from, from + below(200)) + after,
        () => after.slice(below(4) ? below(40) : Infinity),
      ][below(7)]();
  }
  return Buffer.from(text, "latin1");
}

function assertSound({ mesh, problems, fieldsOnly }: ParsedMesh): void {
  for (const { severity, line, byte } of problems) assert.ok(severity !== "error" || Number.isInteger(line ?? byte));
  const count = mesh.nodeTags.length;
  const areNodes = (nodes: Int32Array) => nodes.every((node) => node >= 0 && node < count);
  assert.ok(mesh.points.length === 3 * count && mesh.points.every(Number.isFinite));
  for (const { type, entity, nodes, tags } of mesh.blocks) {
    assert.ok(nodes.length === type.width * tags.length && areNodes(nodes) && mesh.entities[entity].dim === type.dim);
  }
  assert.ok(mesh.periodic.every(({ pairs }) => areNodes(pairs)));
  for (const { components, steps } of fieldsOnly ? [] : mesh.fields) {
    for (const { values } of steps)
      assert.equal(values.length, Array.isArray(values) ? mesh.blocks.length : components * count);
  }
}

/** What was accepted can be written, and what was written can be read. */
function assertWritable({ mesh }: ParsedMesh, format: FileFormat): void {
  const copy = readMesh(meshBytes(mesh, format), "copy");
  assert.deepEqual(
    copy.problems.filter(({ severity }) => severity === "error"),
    [],
  );
  assert.equal(copy.mesh.nodeTags.length, mesh.nodeTags.length);
}

for (const [name, seeds] of Object.entries(SEEDS)) {
  test(`a damaged ${name} file gives a sound mesh or a located error`, () => {
    const random = seeded(name.length);
    let refused = 0;
    for (let i = 0; i < MUTATIONS; i++) {
      const bytes = mutated(seeds[i % seeds.length], random);
      try {
        const parsed = readMesh(bytes, "damaged.stl", { lines: i % 3 === 0, base: rich });
        assertSound(parsed);
        if (parsed.problems.some(({ severity }) => severity === "error")) refused++;
        else if (!parsed.fieldsOnly) assertWritable(parsed, MSH_FORMATS[Math.floor(4 * random())]);
      } catch (cause) {
        throw new Error(`mutation ${i}: ${JSON.stringify(Buffer.from(bytes).toString("latin1"))}`, { cause });
      }
    }
    assert.ok(refused > MUTATIONS / 10 && refused < MUTATIONS);
  });
}
