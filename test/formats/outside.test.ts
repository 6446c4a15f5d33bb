import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import type { FileFormat } from "../../server/src/formats/parsed.js";
import { convert } from "../../server/src/jobs/convert.js";
import { saveMesh, saveMetric } from "../../server/src/jobs/files.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { asMesh, grid } from "../support/grids.js";
import { needsPython, PYTHON } from "../support/programs.js";
import { MSH_FORMATS, richMesh, scratchFolder } from "./samples.js";

const folder = scratchFolder();
const [gmsh, meshio] = [needsPython("gmsh"), needsPython("meshio")];

function seenBy(reader: string, paths: string[]): any[] {
  const output = execFileSync(PYTHON, [join(import.meta.dirname, "outside.py"), reader, ...paths], {
    encoding: "utf8",
    stdio: "pipe",
  });
  return JSON.parse(output.trim().split("\n").at(-1)!);
}

function saved(mesh: Mesh, format: FileFormat, name: string): string {
  saveMesh(join(folder, name), mesh, format, { renumber: true });
  return join(folder, name);
}

const atCellNodes = ({ blocks }: Mesh, values: Float64Array, width: number) =>
  Array.from(blocks[0].nodes, (node) => [...values.subarray(width * node, width * (node + 1))]);

test("Gmsh reads the cells, groups and fields of each kind of .msh", gmsh, () => {
  const mesh = { ...richMesh(3, 3), periodic: [] };
  const paths = MSH_FORMATS.map((format, i) => saved(mesh, format, `${i}.msh`));
  const mass = Math.max(...(mesh.fields[1].steps[0].values as Float64Array[])[0]);
  for (const { cells, groups, views } of seenBy("gmsh", paths)) {
    assert.deepEqual(cells, { 29: atCellNodes(mesh, mesh.points, 3) });
    assert.deepEqual(groups, [
      [0, 3, "<b>Ω & co"],
      [3, 1, "domain"],
    ]);
    assert.deepEqual(
      [Object.keys(views), views["flow rate"][0], views.mass],
      [["flow rate", "mass", "jumps"], 2, [1, mass]],
    );
  }
});

test("Gmsh reads a .mesh, an .stl and the views of a .pos", gmsh, () => {
  const mesh = richMesh(2, 1);
  const [medit, stl, pos] = seenBy("gmsh", [
    saved(mesh, { kind: "medit", binary: false, coordinates: 3 }, "a.mesh"),
    saved(mesh, { kind: "stl", binary: false }, "a.stl"),
    saved(mesh, { kind: "pos" }, "a.pos"),
  ]);
  for (const { cells } of [medit, stl]) assert.deepEqual(cells, { 2: atCellNodes(mesh, mesh.points, 3) });
  assert.deepEqual(pos.views.jumps, [1, Math.max(...(mesh.fields[2].steps[0].values as Float64Array[])[0])]);
  assert.equal(pos.views["flow rate"][0], 2);
});

test("Gmsh follows a metric that is written as .pos", gmsh, () => {
  const mesh = asMesh(grid(2, 2));
  const metric = Float64Array.from([...mesh.nodeTags].flatMap(() => [1 / 0.1 ** 2, 0, 1 / 0.02 ** 2, 0, 0, 100]));
  saveMetric(join(folder, "metric.pos"), mesh, metric);
  const [[width, height]] = seenBy("remesh", [join(folder, "metric.pos")]);
  assert.ok(Math.abs(width / 0.1 - 1) < 0.25 && Math.abs(height / 0.02 - 1) < 0.25, `${width} by ${height}`);
});

test("meshio reads the cells, groups and fields of .msh, .vtu and Medit files", meshio, () => {
  const mesh = richMesh(2, 1);
  const [flow, mass] = mesh.fields;
  mesh.fields = [{ ...flow, steps: flow.steps.slice(1) } as typeof flow, mass];
  // meshio fails on ElementData in any MSH 2 file that has several types of element.
  const nodalOnly = { ...mesh, fields: mesh.fields.slice(0, 1) };
  const paths = [
    ...MSH_FORMATS.map((format, i) => saved(i < 2 ? nodalOnly : mesh, format, `${i}.msh`)),
    saved(mesh, { kind: "vtu" }, "a.vtu"),
  ];
  const medit = [false, true].map((binary) =>
    saved(mesh, { kind: "medit", binary, coordinates: 3 }, binary ? "a.meshb" : "a.mesh"),
  );
  seenBy("meshio", [...paths, ...medit]).forEach(({ places, atNodes, onCells }, i) => {
    assert.deepEqual(places, atCellNodes(mesh, mesh.points, 3));
    assert.deepEqual(onCells["gmsh:physical"] ?? onCells["medit:ref"], new Array(8).fill(1));
    if (i >= paths.length) return;
    assert.deepEqual(atNodes["flow rate"], atCellNodes(mesh, flow.steps[1].values as Float64Array, 3).flat());
    if (i >= 2) assert.deepEqual(onCells.mass, [...(mass.steps[0].values as Float64Array[])[0]]);
  });
});

test("meshio reads a binary file whose tags had gaps, once it is renumbered", meshio, () => {
  const mesh = richMesh(2, 1);
  const [flow] = mesh.fields;
  mesh.fields = [{ ...flow, steps: flow.steps.slice(1) } as typeof flow];
  const input = saved({ ...mesh, nodeTags: mesh.nodeTags.map((tag) => 1000 - 3 * tag) }, MSH_FORMATS[0], "gaps.msh");
  const paths = (["2.2", "4.1"] as const).map(
    (mshVersion) =>
      convert(input, join(folder, `${mshVersion}.msh`), { mshVersion, encoding: "binary", renumber: true }).output,
  );
  for (const { places, atNodes } of seenBy("meshio", paths)) {
    assert.deepEqual(places, atCellNodes(mesh, mesh.points, 3));
    assert.deepEqual(atNodes["flow rate"], atCellNodes(mesh, flow.steps[1].values as Float64Array, 3).flat());
  }
});
