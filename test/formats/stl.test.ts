import assert from "node:assert/strict";
import { test } from "node:test";
import { meshBytes } from "../../server/src/formats/write.js";
import { asMesh, grid } from "../support/grids.js";
import { meshOf, parse } from "./samples.js";

const facet = (...corners: string[]) =>
  `FACET normal 0 0 1\nouter loop\n${corners.map((corner) => `vertex ${corner}\n`).join("")}endloop\nendfacet\n`;

test("the skin of a cube is written closed and facing out, and is welded when read", () => {
  for (const binary of [false, true]) {
    const bytes = meshBytes(asMesh(grid(3, 8)), { kind: "stl", binary });
    // Many programs start a binary file with this word too.
    if (binary) bytes.set(Buffer.from("solid "));
    const { points, blocks, nodeTags } = meshOf(bytes);
    assert.deepEqual([nodeTags.length, blocks[0].tags.length], [9 ** 3 - 7 ** 3, 12 * 64]);
    let volume = 0;
    for (let at = 0; at < blocks[0].nodes.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((i) => points.subarray(3 * blocks[0].nodes[at + i]));
      volume += ((a[2] + b[2] + c[2]) * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))) / 6;
    }
    assert.ok(Math.abs(volume - 1) < 1e-12);
  }
});

test("solids become named groups, and collapsed facets are left out with a warning", () => {
  const file = `solid in let\n${facet("0 0 0", "1 0 0", "1 1 0")}endsolid\nsolid wall\n${facet("-0 0 0", "1 1 0", "0 1 0")}${facet("0 0 0", "0 0 0", "0 1 0")}endsolid wall`;
  const { mesh, problems } = parse(file);
  assert.deepEqual(
    mesh.groupNames.map(({ name }) => name),
    ["in let", "wall"],
  );
  assert.deepEqual(
    mesh.blocks.map(({ nodes }) => [...nodes]),
    [
      [0, 1, 2],
      [0, 2, 3],
    ],
  );
  assert.deepEqual(
    problems.map(({ code, line }) => [code, line]),
    [["collapsed-facet", 18]],
  );
  assert.deepEqual(meshOf(meshBytes(mesh, { kind: "stl", binary: false })), mesh);
});
