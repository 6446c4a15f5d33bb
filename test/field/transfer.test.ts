import assert from "node:assert/strict";
import { test } from "node:test";
import type { ElementField, Field, NodeField } from "../../server/src/field/field.js";
import { transferFields, type TransferMode } from "../../server/src/field/transfer.js";
import { elementType, simplexType } from "../../server/src/mesh/elementTypes.js";
import { consecutiveTags, type ElementBlock, type Mesh } from "../../server/src/mesh/mesh.js";
import { referenceSimplex } from "../../server/src/mesh/reference.js";
import { straightMeasure } from "../../server/src/mesh/simplexMesh.js";
import { simplexQuadrature } from "../../server/src/numeric/quadrature.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid, type PointMap } from "../support/grids.js";
import { seeded } from "../support/random.js";

type Formula = (x: number, y: number, z: number) => number;

const mirrored: PointMap = (x, y, z) => [1 - x, y, z];
const polynomial =
  (k: number): Formula =>
  (x, y, z) =>
    (1 + x - 2 * y + z / 2) ** k + x ** k;
const at = (mesh: Mesh, node: number) => [...mesh.points.subarray(3 * node, 3 * node + 3)] as [number, number, number];

function nodeField(mesh: Mesh, ...formulas: Formula[]): NodeField {
  const steps = formulas.map((formula, index) => ({
    index,
    time: index / 2,
    values: mesh.nodeTags.map((_, node) => formula(...at(mesh, node))),
  }));
  return { kind: "node", name: "u", components: 1, steps };
}

/** Values at the Lagrange nodes of each straight element; `formula` also learns the block. */
function elementField(mesh: Mesh, degree: number, formula: (block: number) => Formula): ElementField {
  const values = mesh.blocks.map(({ type: { dim, width }, nodes, tags }, b) => {
    const reference = referenceSimplex(dim, degree);
    return new Float64Array(tags.length * reference.width).map((_, k) => {
      const place: [number, number, number] = [0, 0, 0];
      for (let i = 0; i <= dim; i++) {
        const weight = reference.barycentric[(k % reference.width) * (dim + 1) + i];
        at(mesh, nodes[Math.floor(k / reference.width) * width + i]).forEach(
          (value, axis) => (place[axis] += weight * value),
        );
      }
      return formula(b)(...place);
    });
  });
  return {
    kind: degree ? "element-node" : "element",
    name: "e",
    components: 1,
    steps: [{ index: 0, time: 0, values }],
  };
}

function carry<F extends Field>(
  from: Mesh,
  to: Mesh,
  field: F,
  mode: TransferMode = "interpolate",
  progress = SILENT,
): F {
  const origins = new Int32Array(to.nodeTags.length).fill(-1);
  return transferFields({ ...from, fields: [field] }, to, origins, mode, progress)[0] as F;
}

function assertClose(
  actual: ArrayLike<number> | undefined,
  expected: ArrayLike<number> | undefined,
  tolerance: number,
) {
  assert.ok(actual && expected);
  assert.equal(actual.length, expected.length);
  for (let i = 0; i < actual.length; i++) {
    const same =
      Math.abs(actual[i] - expected[i]) <= tolerance || (Number.isNaN(actual[i]) && Number.isNaN(expected[i]));
    assert.ok(same, `value ${i} is ${actual[i]}, not ${expected[i]}`);
  }
}

/** Two materials that meet at x = 1/2. */
function halves(mesh: Mesh): Mesh {
  const [{ type, nodes, tags }] = mesh.blocks;
  const cells = Array.from(tags, (_, e) => [...nodes.subarray(e * type.width, (e + 1) * type.width)]);
  const blocks = [0, 1].map((entity) => {
    const own = cells.filter((cell) => Number(cell.some((node) => at(mesh, node)[0] > 0.5001)) === entity);
    return { type, entity, nodes: Int32Array.from(own.flat()), tags: consecutiveTags(own.length) };
  });
  return { ...mesh, blocks };
}

function integral(mesh: Mesh, field: Field, degree: number, b = 0): number {
  const { type, nodes, tags } = mesh.blocks[b];
  const reference = referenceSimplex(type.dim, degree);
  const rule = simplexQuadrature(type.dim, degree);
  const basis = new Float64Array(reference.width);
  const value = (e: number, i: number) =>
    field.kind === "node"
      ? field.steps[0].values[nodes[e * type.width + i]]
      : field.steps[0].values[b]![e * basis.length + i];
  let sum = 0;
  rule.weights.forEach((weight, q) => {
    reference.basis(rule.points, q * (type.dim + 1), basis);
    for (let e = 0; e < tags.length; e++) {
      const measure = Math.abs(straightMeasure(mesh.points, type.dim, nodes, e * type.width));
      basis.forEach((share, i) => (sum += measure * weight * share * value(e, i)));
    }
  });
  return sum;
}

for (const mode of ["interpolate", "conservative"] as const) {
  for (const dim of [2, 3]) {
    test(`${mode} in ${dim}D: polynomials of the field's degree arrive exactly, at every step`, () => {
      for (const k of dim === 3 && mode === "conservative" ? [1, 3] : [1, 2, 3, 5]) {
        const [from, to] = [asMesh(grid(dim, 3, k)), asMesh(grid(dim, 2, k, mirrored))];
        const steps = [polynomial(k), polynomial(1)];
        const { steps: carried } = carry(from, to, nodeField(from, ...steps), mode);
        nodeField(to, ...steps).steps.forEach((step, i) => assertClose(carried[i].values, step.values, 1e-10));
        assert.equal(carried[1].time, 0.5);
      }
    });

    test(`${mode} in ${dim}D: a jump between materials stays sharp`, () => {
      const [from, to] = [halves(asMesh(grid(dim, 2))), halves(asMesh(grid(dim, 4, 1, mirrored)))];
      for (const degree of [0, 2]) {
        const formula =
          (b: number): Formula =>
          (x, y, z) =>
            10 * b + polynomial(degree)(x, y, z);
        const { values } = carry(from, to, elementField(from, degree, formula), mode).steps[0];
        elementField(to, degree, formula).steps[0].values.forEach((own, b) => assertClose(values[b], own, 1e-11));
      }
    });
  }
}

test("a field on curved elements is read at the true place, even in a layer thinner than its bulge", () => {
  const layer: PointMap = (x, y) => [(1 + y / 500) * Math.sin(x), (1 + y / 500) * Math.cos(x), 0];
  const from = asMesh(grid(2, 6, 3, layer));
  const to = asMesh(grid(2, 9, 1, (x, y) => layer(0.02 + 0.9 * x, 0.1 + 0.8 * y, 0)));
  const { values } = carry(from, to, nodeField(from, polynomial(1))).steps[0];
  assertClose(values, nodeField(to, polynomial(1)).steps[0].values, 1e-12);
});

test("a field on the corners alone stays linear and on the corners", () => {
  const onCorners = (mesh: Mesh) => {
    const field = nodeField(mesh, polynomial(1));
    mesh.blocks[0].nodes.forEach((node, k) => k % 6 > 2 && (field.steps[0].values[node] = NaN));
    return field;
  };
  const [from, to] = [asMesh(grid(2, 3, 2)), asMesh(grid(2, 4, 2))];
  assertClose(carry(from, to, onCorners(from)).steps[0].values, onCorners(to).steps[0].values, 1e-13);
});

test("a wall keeps its values where it bulges into the old cells, and a field of the wall alone survives", () => {
  const ring = (n: number): Mesh => {
    const mesh = asMesh(grid(2, n, 1, (x, y) => [(1 + y) * Math.sin(x), (1 + y) * Math.cos(x), 0]));
    const nodes = new Int32Array(2 * n).map((_, k) => (k + 1) >> 1);
    return {
      ...mesh,
      blocks: [...mesh.blocks, { type: simplexType(1, 1), entity: 1, nodes, tags: consecutiveTags(n) }],
    };
  };
  const [from, to] = [ring(2), ring(5)];
  const height: Formula = (x, y) => Math.hypot(x, y) - 1;
  const onWall: Formula = (x, y, z) => (height(x, y, z) < 1e-9 ? 7 : NaN);
  const { steps } = carry(from, to, nodeField(from, height, onWall));
  assertClose(steps[0].values.subarray(0, 6), new Float64Array(6), 1e-15);
  assert.ok(steps[0].values.every(Number.isFinite));
  assertClose(steps[1].values, nodeField(to, onWall).steps[0].values, 1e-14);
});

test("values in a file's own basis come back in that basis", () => {
  const matrix = (rows: number, columns: number, ...values: number[]) => ({
    rows,
    columns,
    values: Float64Array.from(values),
  });
  const monomials = [matrix(3, 3, 1, 0, 0, 0, 1, 0, 0, 0, 1), matrix(3, 2, 0, 0, 1, 0, 0, 1)];
  const modal = (mesh: Mesh): ElementField => {
    const field = elementField(mesh, 1, () => polynomial(1));
    const { values } = field.steps[0];
    values[0] = values[0]!.map((value, k, all) => (k % 3 ? value - all[k - (k % 3)] : value));
    return { ...field, scheme: { name: "modal", families: [{ family: 3, matrices: monomials }] } };
  };
  const [from, to] = [asMesh(grid(2, 3)), asMesh(grid(2, 4, 1, mirrored))];
  assertClose(carry(from, to, modal(from)).steps[0].values[0], modal(to).steps[0].values[0], 1e-13);
});

test("elements that stay keep their values, and a block without any gets none", () => {
  const quad: ElementBlock = {
    type: elementType("quadrilateral", 1),
    entity: 1,
    nodes: Int32Array.of(0, 1, 4, 3),
    tags: Float64Array.of(9),
  };
  const [from, to] = [grid(2, 2), grid(2, 2, 1, (x, y) => [x, y > 0.6 ? 1.1 : y, 0])]
    .map(asMesh)
    .map((mesh) => ({ ...mesh, blocks: [...mesh.blocks, quad] }));
  const values = [undefined, Float64Array.of(1, 2, 3, 4)];
  from.fields = [{ kind: "element-node", name: "q", components: 1, steps: [{ index: 0, time: 0, values }] }];
  const origins = Int32Array.from(to.nodeTags, (_, node) => (node < 5 ? node : -1));
  assert.deepEqual(transferFields(from, to, origins, "conservative"), from.fields);
});

for (const dim of [2, 3]) {
  test(`conservative in ${dim}D: noise keeps its integral on stretched meshes, and linear fields their range`, () => {
    const random = seeded(dim);
    const shear: PointMap = (x, y, z) => [x + y / 1000, x - y / 1000, z];
    for (const degree of [0, 1, 2]) {
      const order = Math.max(1, degree);
      const from = asMesh(grid(dim, 4, order, shear));
      const to = asMesh(grid(dim, 3, order, (x, y, z) => shear(1 - x, y, z)));
      const fields = [elementField(from, degree, () => random), nodeField(from, () => Math.round(random()))];
      for (const field of fields) {
        const own = field.kind === "node" ? order : degree;
        const carried = carry(from, to, field, "conservative");
        assert.ok(Math.abs(integral(to, carried, own) / integral(from, field, own) - 1) < 1e-12);
        if (carried.kind === "node" && order === 1) assert.ok(carried.steps[0].values.every((v) => v >= 0 && v <= 1));
      }
    }
  });

  test(`conservative in ${dim}D: each cell gets the mean of what it covers`, () => {
    const [from, to] = [asMesh(grid(dim, 3, 1, mirrored)), asMesh(grid(dim, 1))];
    const { values } = carry(
      from,
      to,
      elementField(from, 0, () => (x) => Number(x < 1 / 3)),
      "conservative",
    ).steps[0];
    // In the simplices of a cube, x is the largest, the middle or the least coordinate.
    const expected = dim === 2 ? [1 / 9, 5 / 9] : [1, 1, 7, 19, 7, 19].map((parts) => parts / 27);
    assertClose(values[0], expected, 1e-14);
  });
}

test("conservative: curved inner edges keep the integral, and a changed domain keeps a constant and is reported", () => {
  const wavy: PointMap = (x, y) => [x + 0.3 * x * (1 - x) * y * (1 - y), y, 0];
  const [straight, curved] = [asMesh(grid(2, 4, 2)), asMesh(grid(2, 3, 2, wavy))];
  const field = nodeField(straight, (x, y) => Math.tanh(9 * (x - y * y)));
  const back = carry(curved, straight, carry(straight, curved, field, "conservative"), "conservative");
  assert.ok(Math.abs(integral(straight, back, 2) - integral(straight, field, 2)) < 1e-13);

  const warnings: string[] = [];
  const wider = asMesh(grid(2, 3, 2, (x, y) => [1.01 * x, y, 0]));
  const level = carry(
    straight,
    wider,
    nodeField(straight, () => 3),
    "conservative",
    { ...SILENT, warn: (text) => warnings.push(text) },
  );
  assertClose(level.steps[0].values, new Float64Array(49).fill(3), 1e-13);
  assert.match(warnings.join(), /changed in size by 1\.0%/);
});
