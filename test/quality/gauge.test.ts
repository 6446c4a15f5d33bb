import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { saveMesh } from "../../server/src/jobs/files.js";
import { elementType, simplexType, type ElementShape, type ElementType } from "../../server/src/mesh/elementTypes.js";
import { consecutiveTags, emptyMesh, type Mesh } from "../../server/src/mesh/mesh.js";
import { gaugeOf } from "../../server/src/quality/gauge.js";
import { SHAPE_MEASURES } from "../../server/src/quality/judge.js";
import { scaledJacobian } from "../../server/src/quality/scaledJacobian.js";
import { jacobianOf } from "../../server/src/quality/validity.js";
import type { PointMap } from "../support/grids.js";
import { MSH_2 } from "../support/mshText.js";
import { needsPython, PYTHON } from "../support/programs.js";
import { seeded } from "../support/random.js";
import { allTypes, element } from "./elements.js";

const near = (actual: number, expected: number, tolerance: number, label: string) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${label}: ${actual}, not ${expected}`);

/** Takes the reference element to the one whose edges are all 1 long. */
function toIdeal(shape: ElementShape): PointMap {
  if (shape === "pyramid") return (x, y, z) => [x + z / 2, y + z / 2, z / Math.SQRT2];
  if (shape === "tetrahedron") return (x, y, z) => [x + (y + z) / 2, (3 * y + z) / Math.sqrt(12), z * Math.sqrt(2 / 3)];
  return shape === "triangle" || shape === "prism" ? (x, y, z) => [x + y / 2, (y * Math.sqrt(3)) / 2, z] : (...p) => p;
}

test("the ideal element of every type measures 1, as does a stretched one in the metric that undoes the stretch", () => {
  for (const type of allTypes().filter(({ dim, order }) => dim > 1 && order < 4)) {
    const { points, nodes } = element(type, (...place) => {
      const [x, y, z] = toIdeal(type.shape)(...place);
      return [x + 6e6, y / 100 - x, z / 8];
    });
    // The map's inverse has the rows (1, 0, 0), (100, 100, 0) and (0, 0, 8).
    const gauge = gaugeOf(type)
      .take(points, nodes, 0)
      .inMetric(Float64Array.of(10001, 1e4, 1e4, 0, 0, 64), 0);
    for (const name of ["sicn", "icn", "sige", "gamma", "anisotropy"] as const)
      if (name !== "gamma" || type.simplex) near(SHAPE_MEASURES[name](gauge), 1, 1e-5, `${name} of type ${type.id}`);
    near(scaledJacobian(points, type, nodes, 0), 1, 1e-5, `scaled Jacobian of type ${type.id}`);
  }
});

test("anisotropy is the greatest stretch over the least", () => {
  for (const type of [simplexType(2, 1), simplexType(3, 1)]) {
    for (const [long, middle] of [
      [2, 1],
      [2, 2],
      [7, 3],
      [1e6, 1],
      [1e6, 1e3],
      [1e6, 1e6],
    ]) {
      const { points, nodes } = element(type, (...place) => {
        const [x, y, z] = toIdeal(type.shape)(...place);
        return [0.6 * long * x - 0.8 * y, 0.8 * long * x + 0.6 * y, middle * z].map((value) => value * 1e-9);
      });
      near(gaugeOf(type).take(points, nodes, 0).anisotropy() / long, 1, 1e-6, `${type.shape} ${long} by ${middle}`);
    }
  }
});

test("angles are those between edges on a surface, and between faces in a volume", () => {
  const dihedral = Math.acos(1 / 3);
  const expected: [ElementShape, number, number][] = [
    ["triangle", Math.PI / 3, Math.PI / 3],
    ["tetrahedron", dihedral, dihedral],
    ["prism", Math.PI / 3, Math.PI / 2],
    ["pyramid", (Math.PI - dihedral) / 2, Math.PI - dihedral],
    ["hexahedron", Math.PI / 2, Math.PI / 2],
  ];
  for (const [shape, least, greatest] of expected) {
    const { points, nodes } = element(elementType(shape, 1), toIdeal(shape));
    const gauge = gaugeOf(elementType(shape, 1)).take(points, nodes, 0);
    near(SHAPE_MEASURES.minAngle(gauge), (least * 180) / Math.PI, 1e-9, shape);
    near(SHAPE_MEASURES.maxAngle(gauge), (greatest * 180) / Math.PI, 1e-9, shape);
  }
});

/** Valid elements, from nearly ideal ones to slivers, each bent by up to `bend` of its size. */
function scattered(type: ElementType, count: number, bend: number): Mesh {
  const random = seeded(type.id);
  const points = Array.from({ length: count }, () => {
    const [a, b, c, d, e, f] = Array.from({ length: 6 }, () => 2 * random() - 1);
    const [wide, high] = [10 ** (-3 * random() ** 2), 10 ** (-3 * random() ** 2)];
    return element(type, (...place) => {
      const [x, y, z] = place.map((value, axis) => value + (axis < type.dim ? bend * (random() - 0.5) : 0));
      return [x + a * y + b * z + d, wide * (y + c * z) + e, high * z + (type.dim === 3 ? f : 0)];
    }).points;
  }).flatMap((own) => [...own]);
  const nodes = Int32Array.from({ length: count * type.width }, (_, node) => node);
  return {
    ...emptyMesh(),
    points: Float64Array.from(points),
    nodeTags: consecutiveTags(nodes.length),
    blocks: [{ type, entity: 0, nodes, tags: consecutiveTags(count) }],
    entities: [{ dim: type.dim, tag: 1, groups: [], bounds: [] }],
  };
}

function measureAsGmsh(name: string, { points, blocks: [{ type, nodes }] }: Mesh, element: number): number {
  const at = element * type.width;
  if (name === "scaledJacobian") return scaledJacobian(points, type, nodes, at);
  const jacobian = jacobianOf(type).expand(points, nodes, at);
  if (name === "jacobianRatio") return jacobian.minimum() / jacobian.maximum();
  return SHAPE_MEASURES[name.replace("plugin", "").toLowerCase() as "sicn"](gaugeOf(type).take(points, nodes, at));
}

function askGmsh(meshes: Mesh[]): Record<string, number[]>[] {
  const folder = mkdtempSync(join(tmpdir(), "anisomesh-test-"));
  try {
    const paths = meshes.map((_, i) => join(folder, `${i}.msh`));
    meshes.forEach((mesh, i) => saveMesh(paths[i], mesh, MSH_2));
    return JSON.parse(execFileSync(PYTHON, [join(import.meta.dirname, "gmshQuality.py"), ...paths]).toString());
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function compareWithGmsh(...cases: [Mesh, tolerances: Record<string, number>][]): void {
  askGmsh(cases.map(([mesh]) => mesh)).forEach((theirs, c) => {
    const [mesh, tolerances] = cases[c];
    const [{ type, tags }] = mesh.blocks;
    for (const [name, tolerance] of Object.entries(tolerances)) {
      assert.equal(theirs[name].length, tags.length);
      theirs[name].forEach((expected, i) => {
        const ours = measureAsGmsh(name, mesh, i);
        // The plugin stops refining within 0.001 of a value, and so takes 0 for the lower bound of one below that.
        if (name.startsWith("plugin") && ours < 1e-3) return;
        near(ours, expected, tolerance, `${name} of ${type.shape} ${i + 1} of order ${type.order}`);
      });
    }
  });
}

test("straight simplices have Gmsh's values", needsPython("gmsh"), () => {
  const tolerances = { pluginSige: 1e-12, pluginIcn: 1e-12, sicn: 1e-6, sige: 1e-6, gamma: 1e-6, scaledJacobian: 0 };
  compareWithGmsh(
    [scattered(simplexType(2, 1), 300, 0), tolerances],
    [scattered(simplexType(3, 1), 300, 0), tolerances],
  );
});

test("other shapes and curved simplices have Gmsh's values, to the accuracy of its bounds", needsPython("gmsh"), () => {
  const common = { pluginSige: 0.005, pluginIcn: 0.005, jacobianRatio: 0.005, sicn: 1e-6 };
  const straight = (shape: ElementShape) => scattered(elementType(shape, 1), 40, 0.2);
  const curved = (dim: number) => scattered(simplexType(dim, 2), 40, 0.06);
  compareWithGmsh(
    [straight("prism"), common],
    [straight("quadrilateral"), { ...common, scaledJacobian: 1e-6, gamma: 1e-6 }],
    [straight("hexahedron"), { ...common, scaledJacobian: 1e-6 }],
    [straight("pyramid"), { ...common, scaledJacobian: 1e-6 }],
    [curved(2), { ...common, scaledJacobian: 0.01 }],
    [curved(3), { ...common, scaledJacobian: 0.01 }],
  );
});
