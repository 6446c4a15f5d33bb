import assert from "node:assert/strict";
import { test } from "node:test";
import { assemble } from "../../server/src/mesh/assemble.js";
import { classify } from "../../server/src/mesh/classify/classify.js";
import { signedMeasure } from "../../server/src/mesh/classify/orientation.js";
import { elementType, simplexType } from "../../server/src/mesh/elementTypes.js";
import { consecutiveTags, type Mesh } from "../../server/src/mesh/mesh.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid } from "../support/grids.js";
import { ball, complexOf, featureCounts, SMOOTH, torus, welded } from "../support/shapes.js";

function withBlock(mesh: Mesh, type, nodes: number[], name: string): Mesh {
  const tag = mesh.entities.length + 1;
  const tags = consecutiveTags(nodes.length / type.width, 1000 * tag);
  return {
    ...mesh,
    blocks: [...mesh.blocks, { type, entity: tag - 1, nodes: Int32Array.from(nodes), tags }],
    entities: [...mesh.entities, { dim: type.dim, tag, groups: [tag], bounds: [] }],
    groupNames: [...mesh.groupNames, { dim: type.dim, tag, name }],
  };
}

test("a square and a cube with no boundary elements get their corners, ridges and faces, at any order and scale", () => {
  for (const order of [1, 3]) {
    for (const size of [1e-9, 1, 1e9]) {
      const turned = (x, y, z) => [0.6 * x - 0.8 * y + 7, 0.8 * x + 0.6 * y, z].map((c) => size * c);
      assert.deepEqual(featureCounts(complexOf(grid(2, 3, order, turned))), [4, 4, 1]);
      assert.deepEqual(featureCounts(complexOf(grid(3, 3, order, turned))), [8, 12, 6, 1]);
    }
  }
});

test("round shapes have no sharp feature, unless the domain is to be kept exactly", () => {
  assert.deepEqual(featureCounts(complexOf(ball(2, 4))), [0, 1, 1]);
  assert.deepEqual(featureCounts(complexOf(ball(3, 6))), [0, 0, 1, 1]);
  assert.deepEqual(featureCounts(complexOf(torus(16, 0.3))), [0, 0, 1]);
  assert.deepEqual(featureCounts(complexOf(ball(2, 4), { boundary: "exact" })), [16, 16, 1]);
});

test("a turn of just the ridge angle is sharp", () => {
  assert.equal(featureCounts(complexOf(ball(2, 2)))[0], 8);
  assert.equal(featureCounts(complexOf(ball(2, 2), { ridgeAngle: 46 }))[0], 0);
});

test("one sharp edge on a smooth surface is no ridge", () => {
  const sheet = grid(2, 8, 1, (x, y) => [x, y, (x * x + y * y) / 4]);
  // The two vertices beside the diagonal from 40 to 50 close in on it and rise.
  for (const [node, side] of [
    [41, 1],
    [49, -1],
  ]) {
    const [x, y] = [9 / 16 + 0.01 * side, 9 / 16 - 0.01 * side];
    sheet.points.set([x, y, (x * x + y * y) / 4 + 0.011], 3 * node);
  }
  assert.deepEqual(featureCounts(complexOf(sheet)), [4, 4, 1]);
  assert.notDeepEqual(featureCounts(complexOf(sheet, { ridgeAngle: 20 })), [4, 4, 1]);
});

test("the tip of a cone is a corner", () => {
  const cone = welded(grid(2, 16, 1, (x, y) => [y * Math.cos(2 * Math.PI * x), y * Math.sin(2 * Math.PI * x), y]));
  const { simplices, points } = complexOf(cone);
  assert.deepEqual(
    [...simplices[0].nodes].map((node) => points[3 * node + 2]),
    [0],
  );
});

test("a line inside the domain is a curve with two ends", () => {
  const complex = complexOf(withBlock(asMesh(grid(2, 4)), simplexType(1, 1), [6, 7, 7, 8], "crack"));
  assert.deepEqual(featureCounts(complex), [6, 5, 1]);
});

test("a kept group, a frozen boundary and the side of a quadrilateral are frozen", () => {
  const frozenLines = ({ simplices, patches }) => simplices[1].labels.filter((patch) => patches[patch].frozen).length;
  const mesh = withBlock(asMesh(grid(2, 4)), simplexType(1, 1), [0, 1, 1, 2], "inlet");
  assert.equal(frozenLines(complexOf(mesh, { keep: ["inlet"] })), 2);
  assert.equal(frozenLines(complexOf(mesh, { boundary: "frozen" })), 16);
  assert.throws(() => complexOf(mesh, { keep: ["outlet"] }), /no physical group "outlet".*"inlet"/);
  const beside = { ...mesh, points: Float64Array.of(...mesh.points, 0, -1, 0, 0.25, -1, 0) };
  assert.equal(frozenLines(complexOf(withBlock(beside, elementType("quadrilateral", 1), [25, 26, 1, 0], "layer"))), 1);
});

test("assembling gives back each entity's elements with their own orientation, and repeats those in two entities", () => {
  const clockwise = grid(2, 3, 2, (x, y) => [-x, y, 0]);
  const mesh = withBlock(asMesh(clockwise), simplexType(2, 2), [...clockwise.nodes.subarray(0, 12)], "twice");
  const model = classify(mesh, SMOOTH, SILENT);
  assert.equal(model.complex.simplices[2].count, 18);
  assert.ok(signedMeasure(model.complex.simplices[2], 0) > 0);
  const { mesh: back, nodeOrigins } = assemble(mesh, model, model.complex);
  assert.deepEqual(
    back.blocks.map(({ nodes }) => nodes.map((node) => nodeOrigins[node])),
    mesh.blocks.map(({ nodes }) => nodes),
  );
});

test("a folded cell is named, and one that is only written backwards is turned", () => {
  const cells = grid(2, 4);
  cells.nodes.subarray(0, 3).reverse();
  const warnings: string[] = [];
  assert.deepEqual(
    classify(asMesh(cells), SMOOTH, { ...SILENT, warn: (text) => warnings.push(text) }).invalid.tags,
    [],
  );
  assert.match(warnings.join(), /1 elements ran against/);
  cells.points[3 * 12] += 0.3;
  assert.ok(classify(asMesh(cells), SMOOTH, SILENT).invalid.tags.length > 0);
});

test("a mesh with nothing to adapt is refused", () => {
  const lines = { ...withBlock(asMesh(grid(2, 1)), simplexType(1, 1), [0, 1], "rod") };
  assert.throws(() => complexOf({ ...lines, blocks: lines.blocks.slice(1) }), /no triangle or tetrahedron/);
});
