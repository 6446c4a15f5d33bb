import assert from "node:assert/strict";
import { test } from "node:test";
import { referenceSimplex } from "../../server/src/mesh/reference.js";
import { countDofs, countSides, facetNeighbours } from "../../server/src/mesh/topology.js";
import { simplexQuadrature } from "../../server/src/numeric/quadrature.js";
import { grid } from "../support/grids.js";

test("the quartic tetrahedron has Gmsh's node order", () => {
  const { lattice, width } = referenceSimplex(3, 4);
  const nodes = Array.from({ length: width }, (_, node) => lattice.subarray(4 * node + 1, 4 * node + 4).join(""));
  assert.equal(
    nodes.join(" "),
    "000 400 040 004 100 200 300 310 220 130 030 020 010 003 002 001 013 022 031 103 202 301 " +
      "110 120 210 101 201 102 011 012 021 112 211 121 111",
  );
});

test("the basis reproduces a polynomial of its degree, and its derivative", () => {
  for (const dim of [1, 2, 3]) {
    for (let order = 1; order <= 6; order++) {
      const reference = referenceSimplex(dim, order);
      const point = [0.7 - 0.1 * (dim - 1), 0.3, 0.1, 0.1];
      const [basis, gradients] = [new Float64Array(reference.width), new Float64Array(dim * reference.width)];
      reference.basis(point, 0, basis);
      reference.gradients(point, 0, gradients);
      const nodal = (node: number) => reference.barycentric[node * (dim + 1) + 1] ** order;
      assert.ok(Math.abs(basis.reduce((sum, value, node) => sum + value * nodal(node), 0) - 0.3 ** order) < 1e-13);
      const slope = basis.reduce((sum, _, node) => sum + gradients[node * dim] * nodal(node), 0);
      assert.ok(Math.abs(slope - order * 0.3 ** (order - 1)) < 1e-12);
    }
  }
});

test("quadrature gives the exact mean of a power of any coordinate", () => {
  for (const dim of [1, 2, 3]) {
    for (let degree = 0; degree <= 12; degree++) {
      const { points, weights } = simplexQuadrature(dim, degree);
      let exact = 1;
      for (let i = 1; i <= dim; i++) exact *= i / (degree + i);
      for (let i = 0; i <= dim; i++) {
        const mean = weights.reduce((sum, weight, q) => sum + weight * points[q * (dim + 1) + i] ** degree, 0);
        assert.ok(Math.abs(mean - exact) < 1e-14);
      }
    }
  }
});

test("a grid has the sides and unknowns that counting gives", () => {
  for (const dim of [2, 3]) {
    const mesh = grid(dim, 3);
    assert.equal(facetNeighbours(mesh).filter((other) => other < 0).length, dim === 2 ? 12 : 108);
    for (let degree = 1; degree <= 5; degree++)
      assert.equal(countDofs(countSides(mesh), degree), (3 * degree + 1) ** dim);
  }
});
