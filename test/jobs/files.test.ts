import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { writeWhole } from "../../server/src/jobs/disk/output.js";
import {
  adaptedPath,
  checkOutput,
  loadMesh,
  loadNodeValues,
  outputFormat,
  saveBytes,
  saveMesh,
  saveMetric,
  withSolution,
} from "../../server/src/jobs/files.js";
import { consecutiveTags } from "../../server/src/mesh/mesh.js";
import { essence, meshOf, MSH_FORMATS, richMesh, scratchFolder, SQUARE_22, SQUARE_MEDIT } from "../formats/samples.js";

const root = scratchFolder();
const posix = { skip: process.platform === "win32" && "it needs links" };

function folderWith(files: Record<string, string>) {
  const folder = fs.mkdtempSync(join(root, "case"));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(join(folder, name), text);
  return Object.assign((name: string) => join(folder, name), {
    contents: () =>
      Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), "utf8")])),
  });
}

test("an output has the input's format, version and encoding, whatever the case of its name", () => {
  assert.deepEqual(["a.b.MSH", "x/a.geo", "a.meshb", "a"].map(adaptedPath), [
    "a.b.adapted.MSH",
    "x/a.adapted.msh",
    "a.adapted.meshb",
    "a.adapted.msh",
  ]);
  assert.deepEqual(outputFormat("a.MSH", { kind: "msh", version: "1", binary: false }), MSH_FORMATS[0]);
  assert.deepEqual(outputFormat("a.msh", { kind: "msh", version: "4.0", binary: true }), MSH_FORMATS[3]);
  assert.deepEqual(outputFormat("a.msh", { kind: "medit", binary: true, coordinates: 3 }), MSH_FORMATS[2]);
  assert.deepEqual(outputFormat("a.msh", MSH_FORMATS[2], { mshVersion: "2.2", encoding: "binary" }), MSH_FORMATS[1]);
  assert.throws(() => outputFormat("a.txt"), /a.txt: the name of an output must end in/);
});

test("a file that cannot be used is named with the cause, and the editor's text comes before the file's", () => {
  const at = folderWith({
    "a.msh": SQUARE_22.replace("3 1 1 0", "3 x 1 0"),
    "u.msh": SQUARE_22.slice(SQUARE_22.indexOf("$NodeData")),
  });
  assert.throws(() => loadMesh(at("a.msh")), /a.msh, line 13: .*"x"/);
  assert.throws(() => loadMesh(at("b.msh")), /b.msh: cannot be read: there is no such file/);
  assert.throws(() => loadMesh(at("")), /folder/);
  assert.throws(() => loadMesh(at("u.msh")), /--solution/);
  assert.equal(loadMesh(at("a.msh"), SQUARE_22).mesh.nodeTags.length, 4);
});

test("a write that fails leaves the earlier files and nothing else", () => {
  const earlier = { "a.mesh": "earlier mesh", "a.sol": "earlier fields" };
  const at = folderWith(earlier);
  const full = Object.assign(new Error("no space"), { code: "ENOSPC", syscall: "write" });
  const fails = (sink: (piece: Uint8Array) => void) => {
    sink(Buffer.from("half"));
    throw full;
  };
  assert.throws(
    () =>
      writeWhole(
        { path: at("a.sol"), write: (sink) => sink(Buffer.from("new")) },
        { path: at("a.mesh"), write: fails },
      ),
    /a.mesh: cannot be written: the disk is full/,
  );
  assert.throws(
    () => saveMesh(at("a.mesh"), richMesh(2, 3), outputFormat("a.mesh")),
    /a.mesh: a Medit file cannot hold the 10-node triangle/,
  );
  assert.deepEqual(at.contents(), earlier);
});

test("the draft of a process that was killed is removed by the next write", () => {
  const dead = spawnSync(process.execPath, ["--version"]).pid;
  const living = `.a.msh.${process.ppid}-abc.part`;
  const at = folderWith({ [`.a.msh.${dead}-abc.part`]: "half", [living]: "half" });
  saveBytes(at("a.msh"), "whole");
  assert.deepEqual(at.contents(), { [living]: "half", "a.msh": "whole" });
});

test("an input is not replaced under any name, and a link stays a link", posix, () => {
  const at = folderWith({ "a.msh": SQUARE_22, "b.sol": "fields" });
  fs.symlinkSync(at("a.msh"), at("link.msh"));
  fs.linkSync(at("a.msh"), at("twin.msh"));
  for (const name of ["a.msh", "link.msh", "twin.msh", "b.mesh"])
    assert.throws(() => checkOutput(at(name), at("a.msh"), at("b.sol")), /inputs are never changed/);
  assert.throws(() => checkOutput(at("none/a.msh")), /there is no folder/);
  saveBytes(at("link.msh"), "new");
  assert.ok(fs.lstatSync(at("link.msh")).isSymbolicLink() && at.contents()["a.msh"] === "new");
});

test("a solution may come alone, or with its own numbering of the mesh", () => {
  const mesh = richMesh();
  const bare = { ...mesh, fields: [] };
  const at = folderWith({ "u.msh": SQUARE_22.slice(SQUARE_22.indexOf("$NodeData")), "square.msh": SQUARE_22 });
  assert.deepEqual(withSolution({ ...meshOf(SQUARE_22), fields: [] }, at("u.msh")), meshOf(SQUARE_22));
  const blocks = mesh.blocks.map((block) => ({ ...block, tags: block.tags.map((tag) => 100 - tag) }));
  saveMesh(
    at("copy.msh"),
    { ...mesh, blocks, nodeTags: consecutiveTags(mesh.nodeTags.length).reverse() },
    MSH_FORMATS[0],
  );
  assert.deepEqual(essence(withSolution(bare, at("copy.msh"))), essence(mesh));
  assert.throws(() => withSolution(bare, at("square.msh")), /square.msh: its mesh is not the input's/);
});

test("a metric is written as Mmg takes it, and what a format drops is named", () => {
  const at = folderWith({});
  const mesh = meshOf(SQUARE_MEDIT);
  saveMetric(at("m.sol"), mesh, Float64Array.from([1, 2, 3, 4].flatMap((node) => [10 * node, 1, 20, 0, 0, 7])));
  assert.deepEqual(at.contents(), {
    "m.sol":
      "MeshVersionFormatted 2\n\nDimension 2\n\nSolAtVertices\n4\n1 3\n10 1 20\n20 1 20\n30 1 20\n40 1 20\n\nEnd\n",
  });
  assert.deepEqual(
    [...loadNodeValues(at("m.sol"), mesh)[0].steps[0].values.subarray(0, 9)],
    [10, 1, 0, 1, 20, 0, 0, 0, 0],
  );
  assert.match(
    saveMesh(at("a.mesh"), richMesh(), outputFormat("a.mesh")).join(),
    /names of groups.*periodic.*discontinuous.*time steps/,
  );
  assert.ok("a.sol" in at.contents());
});
