import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import {
  adapt,
  adaptInMemory,
  check,
  exportMetric,
  meshGeometry,
  prepareParMmg,
  saveMesh,
  type Mesh,
} from "../../server/src/index.js";
import { nodalMesh } from "../estimate/problems.js";
import { grid } from "../support/grids.js";
import { scratchFolder, square } from "../support/scripts.js";

const file = scratchFolder();
const quick = { threads: 1 };
const bowl = (): Mesh => structuredClone(nodalMesh(grid(2, 4), (x, y) => x * x + y * y));
const valuesOf = (mesh: Mesh) => mesh.fields[0].steps[0].values as Float64Array;
const withField = (kind: string, components: number, values: unknown) => (mesh) =>
  (mesh.fields = [{ kind, name: "u", components, steps: [{ index: 0, time: 0, values }] }]);
const withLink = (link: object) => (mesh) =>
  mesh.periodic.push({ dim: 1, tag: 1, masterTag: 2, pairs: Int32Array.of(0, 1), ...link });

test("a mesh whose arrays do not fit is neither adapted nor saved, and its fault is named", async () => {
  const faults: [(mesh) => unknown, RegExp][] = [
    [(mesh) => (mesh.points = [...mesh.points]), /points must be a Float64Array/],
    [(mesh) => (mesh.points = mesh.points.slice(0, 50)), /points has 50 numbers, and must have 3 for each of the 25/],
    [(mesh) => (mesh.points[4] = NaN), /points\[4\] is NaN/],
    [(mesh) => (mesh.nodeTags[2] = 0.5), /nodeTags\[2\] is 0.5/],
    [(mesh) => (mesh.nodeReferences = new Int32Array(3)), /nodeReferences has 3 numbers/],
    [(mesh) => delete mesh.periodic, /periodic must be an array/],
    [(mesh) => delete mesh.entities[0].groups, /entities\[0\].groups must be an array/],
    [(mesh) => (mesh.entities[0].dim = 3), /blocks\[0\].entity has the dimension 3/],
    [(mesh) => (mesh.blocks[0].entity = 9), /blocks\[0\].entity is 9/],
    [(mesh) => (mesh.blocks[0].type = "triangle"), /type must be one that elementType gives/],
    [(mesh) => (mesh.blocks[0].tags = new Float64Array(3)), /nodes has 96 numbers, .* each of the 3 tags/],
    [(mesh) => (mesh.blocks[0].nodes[7] = 25), /nodes\[7\] is 25, .* from 0 to 24/],
    [(mesh) => (mesh.blocks[0].nodes[7] = -1), /nodes\[7\] is -1/],
    [(mesh) => mesh.groupNames.push({ tag: 1, name: "a" }), /groupNames\[1\].dim must be/],
    [withLink({ pairs: Int32Array.of(0, 1, 2) }), /pairs must have an even length/],
    [withLink({ pairs: Int32Array.of(0, 99) }), /pairs\[1\] is 99/],
    [withLink({ affine: [1, 0, 0] }), /affine has 3 numbers/],
    [(mesh) => (mesh.fields[0].steps = []), /at least one step/],
    [(mesh) => delete mesh.fields[0].steps[0].time, /time must be a number/],
    [withField("nodal", 1, new Float64Array(25)), /kind must be/],
    [withField("node", 0, new Float64Array(0)), /components must be/],
    [withField("node", 1, new Float64Array(20)), /values has 20 numbers, and must have 1 for each of the 25 nodes/],
    [withField("element", 1, new Float64Array(32)), /an entry for each block/],
    [withField("element", 1, [new Float64Array(96)]), /values\[0\] has 96 numbers/],
    [withField("element-node", 1, [new Float64Array(95)]), /must have 3 for each of the 32 elements/],
  ];
  for (const [spoil, message] of faults) {
    const mesh = bowl();
    spoil(mesh);
    await assert.rejects(adaptInMemory(mesh, quick), { name: "InputError", message });
    assert.throws(() => saveMesh(file("spoilt.msh"), mesh), { name: "InputError", message });
  }
  assert.equal(existsSync(file("spoilt.msh")), false);
});

test("an infinite value is refused, and a gap in a field gets a warning", async () => {
  const mesh = bowl();
  valuesOf(mesh)[3] = Infinity;
  await assert.rejects(adaptInMemory(mesh, quick), /values\[3\] is Infinity/);
  valuesOf(mesh)[3] = NaN;
  assert.match((await adaptInMemory(mesh, quick)).report.warnings[0], /covers only some nodes.*\[3\] is NaN/);
  withField("node", 3, new Float64Array(75).with(4, NaN))(mesh);
  await assert.rejects(adaptInMemory(mesh, quick), /values\[4\] is NaN/);
  withField("element", 1, [new Float64Array(32).with(5, -Infinity)])(mesh);
  await assert.rejects(adaptInMemory(mesh, quick), /values\[0\]\[5\] is -Infinity/);
});

test("options that need files or programs are not passed over in memory", async () => {
  for (const options of [{ shape: "a.geo" }, { solution: "a.sol" }, { solver: "run" }, { engine: "parmmg" }])
    await assert.rejects(adaptInMemory(bowl(), options as object), /is for adapt/);
});

test("every entry takes a listener for only a part of its progress", async () => {
  const input = file("bowl.msh");
  saveMesh(input, bowl());
  const entries = [
    (progress) => adapt(input, quick, progress),
    (progress) => adaptInMemory(bowl(), quick, progress),
    (progress) => check(input, {}, progress),
    (progress) => exportMetric(input, { output: file("bowl.sol") }, progress),
    (progress) => meshGeometry(file("square.geo", square(0.5)), { mesher: "builtin" }, progress),
    (progress) =>
      prepareParMmg(input, file("batch"), {}, progress).catch((error) => assert.equal(error.name, "InputError")),
  ];
  for (const entry of entries) {
    await entry({ warn() {} });
    const listener = {
      stages: 0,
      stage() {
        this.stages++;
      },
    };
    await entry(listener);
    assert.notEqual(listener.stages, 0);
  }
});

test("of two fields of one name, a formula takes the same one as the option does", async () => {
  const mesh = bowl();
  const [first] = mesh.fields;
  mesh.fields.push({
    ...first,
    kind: "node",
    steps: [{ index: 0, time: 0, values: valuesOf(mesh).map((u) => 9 * u) }],
  });
  const errorFor = async (options) =>
    (await adaptInMemory(mesh, { ...quick, ...options })).report.before.estimatedError;
  assert.equal(await errorFor({ function: [first.name] }), await errorFor({ field: [first.name] }));
});
