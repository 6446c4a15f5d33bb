import assert from "node:assert/strict";
import { test } from "node:test";
import { simplexType } from "../../server/src/mesh/elementTypes.js";
import { referenceSimplex } from "../../server/src/mesh/reference.js";
import { mirroredNodes } from "../../server/src/quality/elementNodes.js";
import { blockMeasure } from "../../server/src/quality/measure.js";
import { jacobianOf, UPWARDS } from "../../server/src/quality/validity.js";
import { seeded } from "../support/random.js";
import { allTypes, element } from "./elements.js";

/** The Jacobian on a fine lattice, from the Lagrange basis alone. */
function sampledJacobians(dim: number, order: number, points: Float64Array): number[] {
  const [reference, samples] = [referenceSimplex(dim, order), referenceSimplex(dim, dim === 2 ? 60 : 20)];
  const gradients = new Float64Array(reference.width * dim);
  return Array.from({ length: samples.width }, (_, sample) => {
    reference.gradients(samples.barycentric, sample * (dim + 1), gradients);
    const m = [0, 0, 0, 0, 0, 0, 0, 0, dim === 2 ? 1 : 0];
    gradients.forEach((slope, k) => {
      for (let axis = 0; axis < dim; axis++) m[3 * (k % dim) + axis] += slope * points[3 * Math.floor(k / dim) + axis];
    });
    return m[0] * (m[4] * m[8] - m[5] * m[7]) - m[1] * (m[3] * m[8] - m[5] * m[6]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
  });
}

test("the bounds of shaken simplices hold every sample, and decide validity", () => {
  const random = seeded(3);
  const verdicts = new Set<boolean>();
  for (const [dim, order] of [2, 3, 4, 6].flatMap((order) => [2, 3].map((dim) => [dim, order]))) {
    for (let trial = 0; trial < (dim === 2 ? 20 : 5); trial++) {
      const type = simplexType(dim, order);
      const shake = () => ((random() - 0.5) * 2.4) / order ** 3;
      const { points, nodes } = element(type, (x, y, z) => [x + shake(), y + shake(), dim === 3 ? z + shake() : 0]);
      const jacobian = jacobianOf(type).expand(points, nodes, 0, UPWARDS);
      const samples = sampledJacobians(dim, order, points);
      const [least, most, size] = [Math.min(...samples), Math.max(...samples), jacobian.size()];
      assert.ok(jacobian.minimum() < least + 1e-4 * size && jacobian.minimum() > least - 0.03 * size);
      assert.ok(jacobian.maximum() > most - 1e-4 * size && jacobian.maximum() < most + 0.03 * size);
      assert.ok(!jacobian.exceeds(least + 1e-9) && jacobian.exceeds(jacobian.minimum() - 2e-4 * size));
      verdicts.add(jacobian.exceeds());
    }
  }
  assert.equal(verdicts.size, 2);
});

test("a fold between the nodes is found, however narrow", () => {
  const type = simplexType(2, 3);
  for (const gap of [1e-9, -1e-9]) {
    const { points, nodes } = element(type, (x, y) => [(x - 0.41) ** 3 / 3 + gap * x, y, 0]);
    assert.equal(jacobianOf(type).expand(points, nodes, 0, UPWARDS).exceeds(), gap > 0);
  }
});

test("a surface triangle is judged against its own normal, at any scale and place", () => {
  const type = simplexType(2, 2);
  for (const scale of [1e-9, 1, 1e9]) {
    const { points, nodes } = element(type, (x, y) => [x * y, -x, y].map((value) => scale * (value + 6e6)));
    const jacobian = jacobianOf(type).expand(points, nodes, 0);
    assert.ok(Math.abs(jacobian.minimum() / jacobian.straight - 1) < 1e-6);
    points[3 * 3 + 1] += 0.3 * scale;
    assert.ok(!jacobian.expand(points, nodes, 0).exceeds());
  }
});

test("every type has the Jacobian and the measure of an affine map, and its mirror image the opposite sign", () => {
  const volumes = { line: 1, triangle: 1 / 2, quadrilateral: 1, tetrahedron: 1 / 6, hexahedron: 1, prism: 1 / 2 };
  for (const type of allTypes()) {
    const { points, nodes } = element(type, (x, y, z) => [2 * x + y, 3 * y - z, 5 * z]);
    const exact = [0, 2, 6, 30][type.dim];
    const facing = type.dim === 1 ? [1, 0, 0] : UPWARDS;
    const jacobian = jacobianOf(type).expand(points, nodes, 0, facing);
    assert.ok(jacobian.exceeds(exact * (1 - 1e-6)) && jacobian.staysBelow(exact * (1 + 1e-6)), `type ${type.id}`);
    const measure = exact * (volumes[type.shape as keyof typeof volumes] ?? 1 / 3);
    assert.ok(Math.abs(blockMeasure(points, { type, nodes }) / measure - 1) < 1e-9, `type ${type.id}`);
    jacobian.expand(points, Int32Array.from(mirroredNodes(type)), 0, facing);
    assert.ok(jacobian.staysBelow(-exact * (1 - 1e-6)), `type ${type.id}`);
  }
});
