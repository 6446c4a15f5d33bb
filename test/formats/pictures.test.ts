import assert from "node:assert/strict";
import { test } from "node:test";
import { withNodalFields } from "../../server/src/formats/nodalFields.js";
import { skinOf } from "../../server/src/formats/skin.js";
import { cutAt } from "../../server/src/formats/svg/cut.js";
import { paintOrder } from "../../server/src/formats/svg/paintOrder.js";
import { drawMeshes } from "../../server/src/formats/svg/picture.js";
import { vtkCell } from "../../server/src/formats/vtu/cellTypes.js";
import { elementType } from "../../server/src/mesh/elementTypes.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { nodeLattice } from "../../server/src/quality/elementNodes.js";
import { asMesh, grid } from "../support/grids.js";
import { richMesh } from "./samples.js";

const VIEW = { width: 600, azimuth: 30, elevation: 25 };
const draw = (mesh: Mesh, field?: string) => drawMeshes([{ mesh, title: "mesh" }], { ...VIEW, field });
const outlines = (svg: string) => [...svg.matchAll(/M[-\d l]+z/g)].map(([outline]) => outline);

test("a plane mesh looks the same at any scale, place and tilt", () => {
  const plain = draw(asMesh(grid(2, 3)));
  assert.equal(outlines(plain).length, 18);
  assert.equal(draw(asMesh(grid(2, 3, 1, (x, y) => [1e-9 * x, 1e-9 * y, 0]))), plain);
  assert.equal(draw(asMesh(grid(2, 3, 1, (x, y) => [6e6 + 3 * x, 0, 3 * y]))), plain);
});

test("only bent edges are drawn in pieces", () => {
  const pieces = (bend: number) =>
    Math.max(
      ...outlines(draw(asMesh(grid(2, 1, 2, (x, y) => [x, y + bend * x * x, 0])))).map(
        (outline) => outline.split("l").length,
      ),
    );
  assert.ok(pieces(0) === 3 && pieces(0.5) > 20);
});

test("of a cube, the three sides that face the viewer are drawn", () => {
  const cube = asMesh(grid(3, 4));
  assert.equal(outlines(draw(cube)).length, 3 * 32);
  assert.equal(skinOf(cutAt(cube, 0.5).blocks).length, 2 * 32 + 4 * 16);
});

test("a long face is painted over a small one that it hides, though its centre is farther away", () => {
  const screen = Float64Array.of(0, 0, 100, 0, 40, 100, 90, 20, -900, 0, 30, 0, 0, 50, 0, 10, 35, -100);
  assert.deepEqual(
    paintOrder(
      [
        [0, 3, 6],
        [9, 12, 15],
      ],
      screen,
      100,
      100,
    ),
    [1, 0],
  );
});

test("names stay text", () => {
  const mesh = richMesh();
  mesh.groupNames[0].name = mesh.fields[0].name = '<script>"&\u0007';
  for (const svg of [
    draw(mesh),
    draw(mesh, mesh.fields[0].name),
    drawMeshes([{ mesh: richMesh(), title: mesh.fields[0].name }], VIEW),
  ]) {
    assert.ok(svg.includes(">&#60;script&#62;&#34;&#38;<") && !svg.includes("<script"));
  }
});

test("high-order cells have VTK's order of nodes", () => {
  const places = (shape: Parameters<typeof elementType>[0], order: number) => {
    const type = elementType(shape, order);
    return vtkCell(type)
      .nodes.map((node) => nodeLattice(type)[node].join(""))
      .slice(type.corners)
      .join(" ");
  };
  // From GetParametricCoords of VTK 9's cells.
  assert.equal(places("tetrahedron", 3), "100 200 210 120 020 010 001 002 201 102 021 012 101 111 011 110");
  assert.equal(places("quadrilateral", 3), "10 20 31 32 13 23 01 02 11 21 12 22");
  assert.equal(places("prism", 2), "100 110 010 102 112 012 001 201 021 101 111 011");
});

test("for VTK, a discontinuous field of degree 2 gives each straight triangle six nodes of its own", () => {
  const [linear, quadratic] = [asMesh(grid(2, 2)), grid(2, 2, 2)];
  const values = Float64Array.from(quadratic.nodes, (node, at) => quadratic.points[3 * node] ** 2 + Math.floor(at / 6));
  linear.fields = [
    { kind: "element-node", name: "p", components: 1, steps: [{ index: 0, time: 0, values: [values] }] },
    {
      kind: "node",
      name: "x",
      components: 1,
      steps: [{ index: 0, time: 0, values: linear.points.filter((_, at) => at % 3 === 0) }],
    },
  ];
  const { points, blocks, fields } = withNodalFields(linear);
  const x = points.filter((_, at) => at % 3 === 0);
  assert.equal(blocks[0].type.order, 2);
  assert.deepEqual(
    fields.map(({ steps }) => steps[0].values),
    [x.map((value, node) => value ** 2 + Math.floor(node / 6)), x],
  );
});
