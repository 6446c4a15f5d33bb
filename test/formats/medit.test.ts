import assert from "node:assert/strict";
import { test } from "node:test";
import { collected, sourceOf } from "../../server/src/formats/bytes/source.js";
import { writeSolution } from "../../server/src/formats/medit/writeSolution.js";
import type { MeditFormat } from "../../server/src/formats/parsed.js";
import { readMesh } from "../../server/src/formats/read.js";
import { meshBytes, printTo } from "../../server/src/formats/write.js";
import { asMesh, grid } from "../support/grids.js";
import { essence, meshOf, packed, parse, SQUARE_MEDIT } from "./samples.js";

const FORMATS = [false, true].map((binary): MeditFormat => ({ kind: "medit", binary, coordinates: 2 }));
const solution = (body: string) => `MeshVersionFormatted 2\nDimension 2\n${body}\nEnd\n`;

test("references become groups and marks become flags, and both are written back", () => {
  const mesh = meshOf(SQUARE_MEDIT);
  assert.deepEqual(mesh.entities, [
    { dim: 2, tag: 9, groups: [9], bounds: [] },
    { dim: 2, tag: 0, groups: [], bounds: [] },
    { dim: 1, tag: 7, groups: [7], bounds: [] },
    { dim: 1, tag: 7, groups: [7], bounds: [], required: true },
    { dim: 0, tag: 5, groups: [5], bounds: [], sharp: true },
  ]);
  assert.deepEqual(
    mesh.blocks.flatMap(({ tags }) => [...tags]),
    [1, 2, 3, 4, 5],
  );
  assert.deepEqual(mesh.nodeReferences, Int32Array.of(5, 0, 0, 0));
  for (const format of FORMATS)
    assert.deepEqual(parse(meshBytes(mesh, format)), { mesh, format, problems: [], fieldsOnly: false });
});

test("binary versions 1 to 4 are read in both byte orders", () => {
  for (const little of [true, false]) {
    for (const version of [1, 2, 3, 4]) {
      const [real, position, int] = [version < 2 ? "f" : "d", version < 3 ? "i" : "l", version < 4 ? "i" : "l"];
      const vertices = [
        [0, 0],
        [2, 0],
        [0, 3],
      ].flatMap((place): [string, ...number[]][] => [
        [real, ...place],
        [int, 0],
      ]);
      const file = packed(
        little,
        ["i", 1, version, 3],
        [position, 0],
        ["i", 2, 4],
        [position, 0],
        [int, 3],
        ...vertices,
        ["i", 6],
        [position, 0],
        [int, 1, 1, 2, 3, 9],
        ["i", 54],
        [position, 0],
      );
      assert.deepEqual(essence(meshOf(file)).elements, ["[2,[9],[[0,0,0],[2,0,0],[0,3,0]],[]]"]);
    }
  }
});

test("a mesh is found beyond the first 4 GB of a file", () => {
  const far = 5e9;
  const head = sourceOf(packed(true, ["i", 1, 3, 3], ["l", 24], ["i", 2, 60], ["l", far]));
  const tail = sourceOf(packed(true, ["i", 4], ["l", 0], ["i", 1], ["d", 0.5, 7], ["i", 0]));
  const read = (into: Uint8Array, position: number) =>
    position < far ? head.read(into, position) : tail.read(into, position - far);
  assert.deepEqual([...readMesh({ size: far + tail.size, read }, "far.meshb").mesh.points], [0.5, 7, 0]);
});

test("the last two nodes of a quadratic tetrahedron lie on its edges 2-4 and 3-4", () => {
  const mesh = asMesh(grid(3, 1, 2));
  const text = Buffer.from(meshBytes(mesh, FORMATS[0])).toString();
  const nodes = /TetrahedraP2\n6\n(.*)/
    .exec(text)![1]
    .split(" ")
    .map((number) => 3 * (Number(number) - 1));
  for (const [middle, a, b] of [
    [7, 0, 3],
    [8, 1, 3],
    [9, 2, 3],
  ]) {
    for (const axis of [0, 1, 2])
      assert.equal(2 * mesh.points[nodes[middle] + axis], mesh.points[nodes[a] + axis] + mesh.points[nodes[b] + axis]);
  }
  assert.deepEqual(essence(meshOf(text)).elements, essence(mesh).elements);
});

test("solutions take Gmsh's shapes, follow the file's order of elements, and are written back", () => {
  const base = meshOf(
    SQUARE_MEDIT.replace("Triangles\n2\n1 2 3 9\n1 3 4 0", "Triangles\n3\n1 2 3 9\n1 3 4 0\n2 3 4 9"),
  );
  const { fields } = meshOf(
    solution(`SolAtVertices\n4\n3 1 2 3\n${"1 2 3 4 5 6\n".repeat(4)}SolAtTriangles\n3\n1 1\n10\n20\n30`),
    { base },
  );
  const firstValues = fields.map(({ name, components, steps }) => [
    name,
    ...steps[0].values.slice(0, name === "sol4" ? 2 : components),
  ]);
  assert.deepEqual(firstValues, [
    ["sol1", 1],
    ["sol2", 2, 3, 0],
    ["sol3", 4, 5, 0, 5, 6, 0, 0, 0, 0],
    ["sol4", Float64Array.of(10, 30), Float64Array.of(20)],
  ]);
  for (const format of FORMATS) {
    const file = collected((sink) => printTo(sink, (out) => writeSolution(out, { ...base, fields }, format)));
    assert.deepEqual(meshOf(file, { base }).fields, fields);
  }
});

test("a solution for another mesh is refused", () => {
  const { problems } = parse(solution("SolAtVertices\n2\n1 1\n1\n2"), { base: meshOf(SQUARE_MEDIT) });
  assert.deepEqual(
    problems.map(({ line, message }) => [line, message]),
    [[4, "SolAtVertices has 2 rows, but the mesh has 4 vertices"]],
  );
});

test("a table of the order of nodes is followed, before or after its elements", () => {
  const vertices = "Vertices\n6\n0 0 0\n2 0 0\n0 2 0\n1 0 0\n1 1 0\n0 1 0\n";
  const { blocks } = meshOf(solution(`${vertices}TrianglesP2\n1\n1 2 3 4 5 6 0\nEdgesP2\n1\n1 2 4 0`));
  const elements = "TrianglesP2\n1\n1 4 2 6 5 3 0\nEdgesP2\n1\n1 4 2 0\n";
  const tables = "TrianglesP2Ordering\n6\n2 0 0\n1 1 0\n0 2 0\n1 0 1\n0 1 1\n0 0 2\nEdgesP2Ordering\n3\n0\n1\n2\n";
  for (const body of [elements + tables, tables + elements])
    assert.deepEqual(meshOf(solution(vertices + body)).blocks, blocks);
  const { problems } = parse(solution(vertices + elements + tables.replace("1 0 1", "1 1 0")));
  assert.match(problems[0].message, /TrianglesP2Ordering has no row "1 0 1"/);
});

test("the customary order of a quadratic tetrahedron may be spelt out", () => {
  const text = Buffer.from(meshBytes(asMesh(grid(3, 1, 2)), FORMATS[0])).toString();
  const rows = "2000 0200 0020 0002 1100 0110 1010 1001 0101 0011".split(" ").map((row) => [...row].join(" "));
  assert.deepEqual(meshOf(text.replace("End", `TetrahedraP2Ordering\n10\n${rows.join("\n")}\nEnd`)), meshOf(text));
});

test("elements that cannot be read are never passed over, unless there are none", () => {
  for (const word of ["HexahedraQ2", "PrismsP3", "PyramidsP4", "PolyhedraHeaders", "BoundaryPolygonHeaders"]) {
    const withRows = (rows: string) => parse(SQUARE_MEDIT.replace("Triangles", `${word}\n${rows}\nTriangles`)).problems;
    assert.equal(withRows("1\n1 1")[0].code, "unknown-element-type");
    assert.deepEqual(withRows("0"), []);
  }
});

test("a negative reference becomes no negative entity in MSH 2", () => {
  const mesh = meshOf(SQUARE_MEDIT.replace("1 2 3 9", "1 2 3 -9"));
  const { entities } = meshOf(meshBytes(mesh, { kind: "msh", version: "2.2", binary: false }));
  assert.equal(entities[0].tag, 9);
});
