import assert from "node:assert/strict";
import { test } from "node:test";
import { samplesOf } from "../../server/src/estimate/patchFit.js";
import { recoverTerms, termsPerComponent } from "../../server/src/estimate/recovery.js";
import { findSites } from "../../server/src/estimate/sites.js";
import { brokenField, nodalField } from "../../server/src/field/simplexField.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { grid } from "../support/grids.js";
import { rotation, valueOf } from "./polynomials.js";

type Values = (x: number, y: number, z: number) => number;

/** `degree` asks for a discontinuous field. */
function recover(cells: SimplexMesh, order: number, values: Values, degree?: number) {
  const empty =
    degree === undefined
      ? nodalField(cells, new Float64Array(cells.points.length / 3), 1)!
      : brokenField(cells, degree, 1);
  const samples = samplesOf(cells, empty);
  const { positions: p } = samples;
  samples.values = samples.values.map((_, i) => values(p[3 * i], p[3 * i + 1], p[3 * i + 2]));
  const sites = findSites(cells);
  const terms = recoverTerms({ points: cells.points, sites, samples, order }, 0, sites.count);
  const leading = (site: number, step: number[]) => {
    const local = [0, 1, 2].map((i) =>
      step.reduce((sum, value, j) => sum + value * sites.axes[9 * site + 3 * i + j], 0),
    );
    return valueOf(cells.dim, order + 1, terms.subarray(site * termsPerComponent(cells.dim, order)), local);
  };
  return { sites, terms, leading };
}

test("a polynomial of the next degree comes back at every vertex, also on turned cells with an aspect of 1,000", () => {
  for (const dim of [2, 3]) {
    const r = rotation(dim, 0.5);
    const forth = (x: number, y: number, z: number) =>
      [0, 1, 2].map((i) => r[i] * x * 1e-3 + r[3 + i] * y + r[6 + i] * z);
    const back = (...p: number[]) =>
      [0, 1, 2].map((i) => p.reduce((sum, value, j) => sum + value * r[3 * i + j], 0) * (i ? 1 : 1e3));
    for (let order = 1; order <= 5; order++) {
      const top = ([x, y, z]: number[]) => (x - 2 * y + z) ** (order + 1) + x * y ** order;
      const { sites, leading } = recover(
        grid(dim, order > 2 ? 2 : 4, order, forth),
        order,
        (...p) => top(back(...p)) + (1 + back(...p)[0]) ** order,
      );
      for (let site = 0; site < sites.count; site++) {
        for (const step of [
          [1, 0, 0],
          [0.3, 0.5, dim === 3 ? 0.2 : 0],
        ]) {
          const error = leading(site, forth(step[0], step[1], step[2])) - top(step);
          assert.ok(Math.abs(error) < 1e-6, `order ${order} in ${dim}D, site ${site}: off by ${error}`);
        }
      }
    }
  }
});

test("discontinuous and cell-centred values serve as well", () => {
  for (const [degree, order] of [
    [0, 1],
    [1, 1],
    [2, 2],
    [3, 3],
  ]) {
    for (const dim of [2, 3]) {
      const { sites, leading } = recover(grid(dim, 3), order, (x, y) => (x + 2 * y) ** (order + 1), degree);
      for (let site = 0; site < sites.count; site++)
        assert.ok(Math.abs(leading(site, [1, 1, 0]) / 3 ** (order + 1) - 1) < 1e-7);
    }
  }
});

test("the derivatives of a smooth field converge at second order", () => {
  const worst = (n: number) => {
    const cells = grid(2, n, 2, (x, y) => [x + 0.2 * x * y, y, 0]);
    const { sites, leading } = recover(cells, 2, (x, y) => Math.exp(x + y));
    const exact = (site: number) =>
      Math.exp(cells.points[3 * sites.vertices[site]] + cells.points[3 * sites.vertices[site] + 1]) / 6;
    return Math.max(...Array.from(sites.vertices, (_, site) => Math.abs(leading(site, [1, 0, 0]) / exact(site) - 1)));
  };
  assert.ok(worst(8) / worst(16) > 3.3);
});

test("rounding in a field that the elements hold counts as zero, far from the origin too", () => {
  for (const offset of [0, 6e6]) {
    for (let order = 1; order <= 5; order++) {
      const cells = grid(2, 5, order, (x, y) => [offset + x * Math.PI, offset + y + 0.3 * x, 0]);
      const { terms } = recover(cells, order, (x, y) => 1e5 + (0.7 * (x - offset) - (y - offset) / 3) ** order);
      assert.ok(
        terms.every((term) => term === 0),
        `order ${order} at ${offset}`,
      );
    }
  }
});

test("a kink on an interface, or along a fold of a surface, is no error", () => {
  const cells = grid(2, 8);
  cells.labels.forEach((_, cell) => (cells.labels[cell] = Number(cell >= cells.count / 2)));
  assert.ok(recover(cells, 1, (_, y) => Math.abs(y - 0.5)).terms.every((term) => term === 0));
  const folded = grid(2, 8, 1, (x, y) => [x, Math.min(y, 0.5), Math.max(y - 0.5, 0)]);
  const { sites, terms } = recover(folded, 1, (x, y, z) => x + 2 * y - 3 * z);
  assert.equal(sites.count, 81 + 9);
  assert.ok(terms.every((term) => term === 0));
});
