import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { adapt } from "../../server/src/jobs/adapt.js";
import { check } from "../../server/src/jobs/check.js";
import { saveMesh } from "../../server/src/jobs/files.js";
import type { CheckOptions } from "../../server/src/jobs/options/quality.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { FAULT_CODES } from "../../server/src/quality/faults/findings.js";
import { asMesh, grid, type PointMap } from "../support/grids.js";
import { MEDIT, MSH_4, mshText, nodeData, textOf } from "../support/mshText.js";
import { seeded } from "../support/random.js";
import { ball } from "../support/shapes.js";

const folder = mkdtempSync(join(tmpdir(), "anisomesh-test-"));
after(() => rmSync(folder, { recursive: true }));

/** Each diagnostic as its severity, its code and the text of its line. */
async function faults(text: string, options: CheckOptions = {}, name = "a.msh"): Promise<string[]> {
  const { diagnostics } = await check(name, { ...options, text });
  return diagnostics.map(({ severity, code, line }) => `${severity} ${code} @ ${text.split("\n")[line! - 1]}`);
}
const codes = async (cells: SimplexMesh, options: CheckOptions = {}) =>
  (await check("a.msh", { ...options, text: textOf(asMesh(cells)) })).diagnostics.map(({ code }) => code);

const SQUARE = "0 0, 1 0, 1 1, 0 1";
const FAN = "2: 1 2 5, 2: 2 3 5, 2: 3 4 5, 2: 4 1 5";
const CUBE = "0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 1, 0 1 1";
const TWO_TETRAHEDRA = "0 0 0, 1 0 0, 0 1 0, 0 0 1, 1 1 1";

const CASES: [title: string, text: string, ...expected: string[]][] = [
  ["a sound mesh", mshText(`${SQUARE}, .5 .5`, `15: 1, 1: 1 2, 1 2 2: 1 2, 1: 1 5, ${FAN}`)],
  ["a triangle out of order", mshText(SQUARE, "2: 1 2 3, 2: 1 4 3"), "error inverted-element @ 2 2 2 1 1 1 4 3"],
  ["a clockwise surface", mshText(SQUARE, "2: 1 3 2, 2: 1 4 3"), "info reversed-entity @ 1 2 2 1 1 1 3 2"],
  [
    "two groups that turn opposite ways",
    mshText(SQUARE, "2: 1 2 3, 2 2 1: 1 4 3"),
    "info reversed-entity @ 2 2 2 2 1 1 4 3",
  ],
  ["a node dragged over two edges", mshText(`${SQUARE}, 1.5 1.2`, FAN), "error inverted-element @ 2 2 2 1 1 2 3 5"],
  [
    "a fold in a tilted plane",
    mshText("0 0 0, 1 0 1, 1 1 1, 0 1 0, 1.5 .5 1.5", FAN),
    "error inverted-element @ 2 2 2 1 1 2 3 5",
  ],
  [
    "a tetrahedron out of order",
    mshText(TWO_TETRAHEDRA, "4: 1 2 3 4, 4: 3 2 4 5"),
    "error inverted-element @ 2 4 2 1 1 3 2 4 5",
  ],
  [
    "a lone mirrored hexahedron",
    mshText(CUBE, "5: 1 4 3 2 5 8 7 6"),
    "error inverted-element @ 1 5 2 1 1 1 4 3 2 5 8 7 6",
  ],
  ["a mirrored body", mshText(TWO_TETRAHEDRA, "4: 2 1 3 4, 4: 3 2 4 5"), "warning reversed-entity @ 1 4 2 1 1 2 1 3 4"],
  [
    "corners in a line, to rounding",
    mshText("0 0, .3 .9, -1 1, .1 .3", "2: 1 2 4, 2: 1 4 3, 2: 4 2 3"),
    "error degenerate-element @ 1 2 2 1 1 1 2 4",
  ],
  [
    "four corners in a line",
    mshText(".1 .2 .3, .2 .4 .6, .3 .6 .9, .7 1.4 2.1", "4: 1 2 3 4"),
    "error degenerate-element @ 1 4 2 1 1 1 2 3 4",
  ],
  ["a node named twice", mshText(SQUARE, "1: 3 4, 2: 1 2 3, 2: 1 3 3"), "error degenerate-element @ 3 2 2 1 1 1 3 3"],
  [
    "a quadrilateral that stands for a triangle",
    mshText("0 0, 1 0, 0 1", "3: 1 2 3 3"),
    "warning degenerate-element @ 1 3 2 1 1 1 2 3 3",
  ],
  ["a copy, turned over", mshText(SQUARE, "2: 1 2 3, 2: 1 3 4, 2: 3 2 1"), "error duplicate-element @ 3 2 2 1 1 3 2 1"],
  ["a bow tie", mshText(SQUARE, "3: 1 2 4 3"), "error invalid-element @ 1 3 2 1 1 1 2 4 3"],
  ["a twisted hexahedron", mshText(CUBE, "5: 1 2 3 4 5 6 8 7"), "error invalid-element @ 1 5 2 1 1 1 2 3 4 5 6 8 7"],
  [
    "an edge curved too far",
    mshText("0 0, 1 0, 0 1, .5 .3, .5 .5, 0 .5", "9: 1 2 3 4 5 6"),
    "error invalid-element @ 1 9 2 1 1 1 2 3 4 5 6",
  ],
  [
    "a quarter-point element",
    mshText("0 0, 1 0, 0 1, .25 0, .5 .5, 0 .25", "9: 1 2 3 4 5 6"),
    "warning poor-quality @ 1 9 2 1 1 1 2 3 4 5 6",
  ],
  [
    "an intruder",
    mshText(`${SQUARE}, .5 .5, .9 .5`, `${FAN}, 2: 5 2 6`),
    "error overlapping-elements @ 5 2 2 1 1 5 2 6",
  ],
  ["a crack", mshText(`${SQUARE}, 0 0, 1 1`, "2: 1 2 3, 2: 5 6 4"), "warning crack @ 5 0 0 0"],
  ["a hanging node", mshText(`${SQUARE}, .5 .5`, "2: 1 2 3, 2: 1 5 4, 2: 5 3 4"), "warning hanging-node @ 5 .5 .5 0"],
  [
    "a node hanging on a face",
    mshText(`${TWO_TETRAHEDRA}, .5 .5 0`, "4: 1 2 3 4, 4: 2 6 4 5, 4: 6 3 4 5"),
    "warning hanging-node @ 6 .5 .5 0",
  ],
  [
    "tetrahedra on a hexahedron",
    mshText(`${CUBE}, .5 .5 2`, "5: 1 2 3 4 5 6 7 8, 4: 5 6 7 9, 4: 5 7 8 9"),
    "warning mismatched-faces @ 1 5 2 1 1 1 2 3 4 5 6 7 8",
  ],
  ["a pyramid on a hexahedron", mshText(`${CUBE}, .5 .5 2`, "5: 1 2 3 4 5 6 7 8, 7: 5 6 7 8 9, 3: 1 4 3 2")],
  [
    "bodies that meet at a point",
    mshText("0 0, 1 0, 0 1, 1 0, 2 0, 2 1", "2: 1 2 3, 2: 4 5 6"),
    "warning coincident-nodes @ 4 1 0 0",
  ],
  ["a spare copy of a node", mshText("0 0, 0 0, 1 0, 0 1", "2: 2 3 4"), "warning coincident-nodes @ 1 0 0 0"],
  ["a run of unused nodes", mshText(`${SQUARE}, 5 5, 6 6`, "3: 1 2 3 4"), "warning unused-node @ 5 5 5 0"],
  [
    "a labelled line across an element",
    mshText(SQUARE, "1: 1 3, 1: 2 4, 3: 1 2 3 4"),
    "warning detached-element @ 1 1 2 1 1 1 3",
  ],
  [
    "half of a hexahedron's face",
    mshText(CUBE, "2: 1 2 3, 5: 1 2 3 4 5 6 7 8"),
    "warning detached-element @ 1 2 2 1 1 1 2 3",
  ],
  ["an unknown node", mshText(SQUARE, "1: 3 4, 2: 1 2 3, 2: 1 3 9"), "error unknown-node @ 3 2 2 1 1 1 3 9"],
  ["a node that is nowhere", mshText(`${SQUARE}, nan .5`, FAN), "error not-finite @ 5 nan .5 0"],
  ["a sliver", mshText(`${SQUARE}, .5 .01`, FAN), "warning poor-quality @ 1 2 2 1 1 1 2 5"],
  [
    "a negative size",
    mshText(SQUARE, "3: 1 2 3 4", nodeData("h:metric", ["1", "1", "-2", "1"])),
    "error metric-not-positive @ 3 -2",
  ],
  ["a strain that is no metric", mshText(SQUARE, "3: 1 2 3 4", nodeData("volumetric", ["1", "1", "-2", "1"]))],
];

for (const [title, text, ...expected] of CASES)
  test(`${title}: ${expected[0]?.split(" @")[0] ?? "nothing to report"}`, async () =>
    assert.deepEqual(await faults(text), expected));

const turned: PointMap = (x, y, z) => [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, z];
const sector: PointMap = (x, y) => [(1 + x) * Math.cos(y), (1 + x) * Math.sin(y), 0];
const cylinder: PointMap = (x, y) => [Math.cos(3 * x), Math.sin(3 * x), 3 * y];

test("sound meshes raise nothing, at any scale and place", async () => {
  for (const cells of [
    grid(2, 4),
    grid(3, 3),
    grid(3, 2, 3),
    grid(2, 3, 3, sector),
    grid(2, 3, 2, cylinder),
    ball(3, 2, 1),
  ]) {
    for (const [scale, shift] of [
      [1e-9, 0],
      [1, 6e6],
      [1e9, 0],
    ]) {
      const points = cells.points.map((value) => scale * value + shift);
      assert.deepEqual(await codes({ ...cells, points }), []);
    }
  }
});

test("one slip in an element's line gives one diagnostic, on that line nearly always", async () => {
  const random = seeded(5);
  const pick = (count: number) => Math.floor(random() * count);
  for (const dim of [2, 3]) {
    const cells = grid(dim, dim === 2 ? 6 : 3, 1, (...p) => p.map((x, axis) => (axis < dim ? x + 0.06 * random() : 0)));
    let misplaced = 0;
    for (let trial = 0; trial < 60; trial++) {
      const [nodes, cell, corner] = [cells.nodes.slice(), pick(cells.count), pick(dim)];
      const at = cell * cells.width + corner;
      const mistyped = (nodes[at] + 1 + pick(cells.points.length / 3 - 1)) % (cells.points.length / 3);
      if (trial % 3 === 0) [nodes[at], nodes[at + 1]] = [nodes[at + 1], nodes[at]];
      else nodes[at] = mistyped;
      const found = await faults(textOf(asMesh({ ...cells, nodes })), { minSicn: 0 });
      const message = `trial ${trial} in ${dim}D, element ${cell + 1}: ${found.join("; ")}`;
      const errors = found.filter((fault) => fault.startsWith("error"));
      assert.equal(errors.length, 1, message);
      // A wrong node that happens to be a near one leaves two elements equally likely to be at fault.
      if (!errors[0].includes(`@ ${cell + 1} `)) misplaced++;
    }
    assert.ok(misplaced <= 3, `${misplaced} misplaced`);
  }
});

test("a boundary layer is stretched on purpose, but a sliver within it is not", async () => {
  for (const [dim, order] of [
    [2, 1],
    [3, 1],
    [2, 2],
  ]) {
    const layer = grid(dim, dim === 2 ? 20 : 8, order, (x, y, z) => {
      const radius = 1 + 1e-4 * (Math.exp(3 * y) - 1);
      return [radius * Math.sin(x / 50), radius * Math.cos(x / 50), z];
    });
    assert.deepEqual(await codes(layer), []);
    assert.ok((await codes(layer, { stretching: "warn" })).includes("poor-quality"));
  }
  const cells = grid(2, 4, 1, (x, y) => turned(x, (x === 0.5 && y === 0.5 ? 0.254 : y) / 1000, 0));
  assert.deepEqual(await codes(cells), ["poor-quality", "poor-quality"]);
});

test("what we adapt raises no warning, however stretched", async () => {
  for (const [dim, elements] of [
    [2, 400],
    [3, 1500],
  ]) {
    const [input, output] = ["plain.msh", "adapted.msh"].map((name) => join(folder, name));
    saveMesh(input, asMesh(grid(dim, dim === 2 ? 20 : 6)), MSH_4);
    await adapt(input, { output, function: ["tanh(300 * (y - 0.3 - 0.3 * x))"], elements, passes: 4, threads: 1 });
    const { diagnostics, quality } = await check(output);
    assert.deepEqual(diagnostics, []);
    assert.ok(quality!.stretched > 10, `only ${quality!.stretched} are stretched`);
  }
});

test("each threshold is held, and one warning names all that are broken", async () => {
  const text = mshText("0 0, 4 0, 2 1", "2: 1 2 3");
  for (const [name, loose, tight] of [
    ["minSicn", 0.53, 0.54],
    ["minGamma", 0.37, 0.38],
    ["minSige", 0.65, 0.66],
    ["minAngle", 26, 27],
    ["maxAngle", 127, 126],
  ] as const) {
    assert.equal((await faults(text, { [name]: loose })).length, 0, name);
    assert.equal((await faults(text, { [name]: tight })).length, 1, name);
  }
  const { diagnostics } = await check("a.msh", { text, minGamma: 0.5, minAngle: 30 });
  assert.deepEqual(
    diagnostics.map(({ message }) => message),
    ["Triangle 1 is poorly shaped: gamma 0.378 (limit 0.5), least angle 26.57° (limit 30°)."],
  );
});

test("shape is judged in the file's metric, in one that is asked for, or in the .sol beside it", async () => {
  const tensors = (name: string, yy: number) => nodeData(name, new Array(3).fill(`1 0 0 0 ${yy} 0 0 0 1`));
  const thin = (rest: string) => mshText("0 0, 1 0, .5 .001", "2: 1 2 3", rest);
  assert.equal((await faults(thin(""))).length, 1);
  assert.deepEqual(await faults(thin(tensors("metric", 750000))), []);
  assert.deepEqual(await faults(thin(tensors("M", 750000)), { metric: "M" }), []);
  const { diagnostics } = await check("a.msh", { text: mshText("0 0, 1 0, 0 1", "2: 1 2 3", tensors("metric", 1e4)) });
  assert.match(diagnostics[0].message, /in the metric: SICN 0\.0173 .* edge lengths 1 to 100\./);
  await assert.rejects(faults(thin(tensors("M", 1)), { metric: "N" }), /no view or file "N"; the views are "M"/);

  const [mesh, solution] = ["a.mesh", "a.sol"].map((name) => join(folder, name));
  const text = textOf(asMesh(grid(2, 1)), MEDIT);
  writeFileSync(
    solution,
    "MeshVersionFormatted 2\nDimension 2\nSolAtVertices\n4\n1 3\n1 0 1\n1 2 1\n1 0 1\n1 0 1\nEnd\n",
  );
  assert.deepEqual(await faults(text, {}, mesh), ["warning metric-not-positive @ 1 0 0"]);
  assert.deepEqual(await faults(text, { metric: solution }, mesh), ["error metric-not-positive @ 1 0 0"]);
  writeFileSync(mesh, text);
  const rows = readFileSync(solution, "utf8");
  assert.deepEqual(await faults(rows, {}, solution), ["warning metric-not-positive @ 1 2 1"]);
  assert.deepEqual(await faults(rows.replace("4\n1 3\n1 0 1", "3\n1 3"), {}, solution), ["error count-mismatch @ 3"]);
});

test("of many problems the worst are listed, with one summary, and a flood of one kind hides no other", async () => {
  const cells = grid(2, 20, 1, (x, y) => [x, y ** 3 / 100, 0]);
  cells.nodes.subarray(-3).reverse();
  const options = { text: textOf(asMesh(cells), MSH_4), stretching: "warn", maxDiagnostics: 10 } as const;
  const { diagnostics, errors, warnings } = await check("a.msh", options);
  assert.deepEqual([errors, warnings], [1, 799]);
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ["inverted-element", ...new Array(9).fill("poor-quality"), "summary"],
  );
  assert.ok(diagnostics.slice(1, 10).every(({ message }) => Number(/\d+/.exec(message)) <= 40));
  assert.match(diagnostics[10].message, /10 of 800 problems.*1 inverted-element, 799 poor-quality/);
});

test("a writer that sorts each element's nodes gets one warning", async () => {
  for (const cells of [grid(2, 5), grid(3, 3)]) {
    for (let at = 0; at < cells.nodes.length; at += cells.width) cells.nodes.subarray(at, at + cells.width).sort();
    assert.deepEqual(await codes(cells), ["mixed-orientation"]);
  }
});

test("the holes, flipped facets and fins of a binary STL are reported by place", async () => {
  const path = join(folder, "a.stl");
  const messages = async (elements: string) => {
    const nodes = Int32Array.from(elements.replaceAll(" ", ""), Number);
    const points = Float64Array.of(0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 3, 2, -2, -2);
    const cells = { dim: 2, order: 1, width: 3, count: nodes.length / 3, nodes, points, labels: new Int32Array(5) };
    saveMesh(path, asMesh(cells), { kind: "stl", binary: true });
    return (await check(path)).diagnostics.map(({ code, message }) => `${code} ${/\(.*\)/.exec(message)}`);
  };
  assert.deepEqual(await messages("021 013 032 123"), []);
  assert.deepEqual(await messages("021 013 032"), ["hole (1, 1, 1)"]);
  const { warnings } = await adapt(path, { threads: 1 });
  assert.ok(warnings.some((warning) => warning.includes("hole round (1, 1, 1)")));
  assert.deepEqual(await messages("021 031 032 123"), ["flipped-facets (1, 0, 1)"]);
  assert.ok((await messages("021 013 032 123 014")).includes("non-manifold (1.5, 0, 0)"));
});

test("the manual explains every code", () => {
  const manual = readFileSync(join(import.meta.dirname, "../../docs/diagnostics.md"), "utf8");
  for (const code of [...FAULT_CODES, "summary", "not-checked"]) assert.ok(manual.includes(`| \`${code}\``), code);
});
