import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { READER_CODES } from "../../server/src/formats/codes.js";
import { meshBytes } from "../../server/src/formats/write.js";
import { meshOf, MSH_FORMATS, parse, richMesh, SQUARE_22, SQUARE_MEDIT } from "./samples.js";

const msh = (from: string, to: string) => SQUARE_22.replace(from, () => to);
const medit = (from: string, to: string) => SQUARE_MEDIT.replace(from, to);
const SQUARE_41 = Buffer.from(meshBytes(meshOf(SQUARE_22), MSH_FORMATS[2])).toString();

const FAULTS: [file: string | Uint8Array, code: string, line: number, message: RegExp][] = [
  [" \n", "empty", 1, /empty/],
  ['(0 "grid")\n(2 2)', "other-format", 1, /Fluent/],
  ["4 2 4\n0 0 1\n", "other-format", 1, /FreeFEM/],
  ["MFEM mesh v1.0\n\ndimension\n2\n", "other-format", 1, /MFEM/],
  ["version https://git-lfs.github.com/spec/v1\n", "other-format", 1, /Git LFS/],
  [gzipSync(SQUARE_22), "other-format", 1, /gzip/],
  ["Point(1) = {0, 0, 0};\n", "other-format", 1, /not a Gmsh, Medit or STL/],
  [msh("2.2 0", "3 0"), "unknown-version", 2, /MSH 3/],
  [SQUARE_22.slice(0, SQUARE_22.indexOf(" 3 4\n$EndEl")), "cut-short", 20, /ends inside \$Elements/],
  [msh("$Nodes\n4", "$Nodes\n9000000000"), "count-mismatch", 10, /announces 9000000000 nodes, but has 4/],
  [msh("$Elements\n3", "$Elements\n2"), "count-mismatch", 17, /announces 2 elements, but has 3/],
  [msh("$EndNodes\n", ""), "missing-end", 15, /\$EndNodes/],
  [msh("3 1 1 0", "3 nan 1 0"), "not-finite", 13, /node 3/],
  [msh("3 1 1 0", "3 1e999 1 0"), "not-finite", 13, /node 3/],
  [msh("3 -2", "3 inf"), "not-finite", 33, /field "u" is NaN or infinite at node 3/],
  [msh("2 1.0 0", "2 1,0 0"), "decimal-comma", 12, /"1,0" has a decimal comma/],
  [msh("2 1.0 0", "2 1.O 0"), "bad-number", 12, /"1.O"/],
  [msh("2 1.0 0 0", "2 1.0 0"), "wrong-length", 12, /fewer than the 4 numbers/],
  [msh("1 1 2 3\n", "1 1 2\n"), "wrong-length", 19, /fewer than the 8 numbers/],
  [msh("1 1 2 3\n", "1 1 2 3 4\n"), "wrong-length", 19, /more than the 8 numbers/],
  [msh("1 3 4\n", "1 3 99999\n"), "unknown-node", 20, /element 3 has node 99999/],
  [msh("4 4\n", "5 4\n"), "unknown-node", 34, /value for node 5/],
  [msh("$Nodes\n4\n", "$Nodes\n5\n2 7 7 7\n"), "duplicate-tag", 13, /node 2/],
  [msh("3 2 2 9", "2 2 2 9"), "duplicate-tag", 20, /tag 2/],
  [msh("3 2 2 9", "3 777 2 9"), "unknown-element-type", 20, /777/],
  [msh("0\n1\n4\n", "0\n1000000\n4\n"), "bad-count", 30, /components/],
  [SQUARE_41.replace("2 1 2 2\n", "2 1 2 2000000000\n"), "cut-short", 31, /2000000000 elements/],
  [SQUARE_41.replace("2 1 2 2\n", "3 1 2 2\n"), "bad-dimension", 31, /triangle/],
  [medit("1 3 4 0", "1 3 5 0"), "unknown-node", 18, /node 5/],
  [medit("Triangles\n2", "Triangles\n1"), "count-mismatch", 18, /Triangles has more/],
  [medit("Triangles\n2", "Triangles\n3"), "count-mismatch", 19, /Triangles ends before/],
  [medit("Vertices\n4", "Vertices\n4000000000"), "cut-short", 6, /4000000000 vertices/],
  [medit("RequiredEdges 1 2", "RequiredEdges 1 3"), "unknown-element", 23, /only 2/],
  [medit("Triangles", "TrianglesP3"), "unknown-element-type", 15, /TrianglesP3/],
  ["solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nendloop\n", "bad-keyword", 5, /"vertex"/],
];

test("each fault gives one problem, with its line and cause", () => {
  for (const [file, code, line, message] of FAULTS) {
    const { problems } = parse(file);
    assert.deepEqual(
      problems.map((problem) => [problem.code, problem.line]),
      [[code, line]],
      `${message}: ${JSON.stringify(problems)}`,
    );
    assert.match(problems[0].message, message);
  }
});

test("what is sound in a faulty file is still read", () => {
  const { mesh } = parse(msh("1 3 4\n", "1 3 99999\n"));
  assert.deepEqual([mesh.blocks.map(({ tags }) => tags.length), mesh.fields.length], [[1, 1], 1]);
});

test("a file that is cut anywhere gives an error, or less than the whole", () => {
  const mesh = richMesh(2, 1);
  for (const format of MSH_FORMATS) {
    const bytes = Buffer.from(meshBytes(mesh, format));
    for (let length = 0; length < bytes.length - 1; length++) {
      const [problem] = parse(bytes.subarray(0, length)).problems;
      if (!problem) assert.match(bytes.toString("latin1", 0, length), /\$End\w+\s*\$?$/);
      else assert.ok(problem.severity === "error" && (problem.line ?? problem.byte) !== undefined);
    }
  }
});

test("the manual explains each code", () => {
  const manual = readFileSync(new URL("../../docs/formats.md", import.meta.url), "utf8");
  assert.deepEqual(
    READER_CODES.filter((code) => !manual.includes(`\`${code}\``)),
    [],
  );
});
