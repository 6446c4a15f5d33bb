import assert from "node:assert/strict";
import { test } from "node:test";
import { adaptInMemory } from "../../server/src/jobs/inMemory.js";
import type { Mesh, PeriodicLink } from "../../server/src/mesh/mesh.js";
import { asMesh, grid, type PointMap } from "../support/grids.js";
import { complexOf } from "../support/shapes.js";

/** A mapped grid whose far side along each of these axes is a copy of its near one. No link has its map. */
function periodicGrid(dim: number, n: number, axes: number[], order = 1, map?: PointMap): Mesh {
  const side = n * order + 1;
  const periodic = axes.map((axis): PeriodicLink => {
    const masters = [...Array(side ** dim).keys()].filter((p) => Math.floor(p / side ** axis) % side === 0);
    const pairs = Int32Array.from(masters.flatMap((p) => [p + (side - 1) * side ** axis, p]));
    return { dim: dim - 1, tag: 2 * axis + 12, masterTag: 2 * axis + 11, pairs };
  });
  return { ...asMesh(grid(dim, n, order, map)), periodic };
}

/** Every node of the master side is paired with its image, and the two sides have the same simplices. */
function assertPeriodic(mesh: Mesh, link: PeriodicLink, onMaster, image: PointMap, least: number): void {
  const place = (node: number) => [...mesh.points.subarray(3 * node, 3 * node + 3)] as [number, number, number];
  const copyOf = new Map<number, number>();
  for (let k = 0; k < link.pairs.length; k += 2) copyOf.set(link.pairs[k + 1], link.pairs[k]);
  const masters = [...mesh.nodeTags.keys()].filter((node) => onMaster(...place(node)));
  assert.deepEqual(
    [...copyOf.keys()].sort((a, b) => a - b),
    masters,
  );
  assert.ok(masters.length >= least, `${masters.length} nodes`);
  for (const [master, copy] of copyOf)
    assert.ok(Math.hypot(...image(...place(master)).map((x, axis) => x - place(copy)[axis])) < 1e-13);
  assert.equal(complexOf(mesh).gluings?.length, mesh.periodic.filter(({ dim }) => dim > 0).length);
}

for (const [dim, elements, least] of [
  [2, 500, 15],
  [3, 1000, 30],
]) {
  test(`a box of dimension ${dim} that is periodic every way adapts on all sides, and back again`, async () => {
    const axes = [...Array(dim).keys()];
    const options = { function: ["tanh(10 * (x + 0.6 * y + 0.3 * z - 0.5)) + x^2 + y^2 + z^2"], passes: 1, threads: 1 };
    const check = (mesh: Mesh, nodes: number) =>
      axes.forEach((axis) => {
        const shift = (...p) => p.map((x, i) => x + Number(i === axis));
        assertPeriodic(mesh, mesh.periodic[axis], (...p) => p[axis] === 0, shift, nodes);
      });
    const fine = await adaptInMemory(periodicGrid(dim, 3, axes), { ...options, elements });
    check(fine.mesh, least);
    assert.deepEqual(fine.report.warnings, []);
    const coarse = await adaptInMemory(fine.mesh, { ...options, factor: 0.1 });
    check(coarse.mesh, 4);
    assert.ok(coarse.mesh.periodic[0].pairs.length < 0.6 * fine.mesh.periodic[0].pairs.length);
  });
}

test("a twisted sector of curved elements keeps its sides turned copies of each other", async () => {
  const turn = (angle, x, y, z) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
    z,
  ];
  for (const dim of [2, 3]) {
    const sector = periodicGrid(dim, 3, [1], 2, (x, y, z) => turn(0.8 * y + 0.3 * x + 0.2 * z, 1 + x, 0, z));
    const { mesh, report } = await adaptInMemory(sector, {
      function: ["exp(2 * x)"],
      order: 1,
      elements: 600,
      passes: 1,
      threads: 1,
    });
    const onMaster = (x, y, z) => Math.abs(Math.atan2(y, x) - 0.3 * (Math.hypot(x, y) - 1) - 0.2 * z) < 3e-4;
    assertPeriodic(mesh, mesh.periodic[0], onMaster, (x, y, z) => turn(0.8, x, y, z), 20);
    assert.deepEqual(report.warnings, []);
  }
});

test("periodic sides cost no quality where the field is periodic too", async () => {
  const options = { function: ["sin(2 * pi * (x + y)) + cos(2 * pi * y)"], elements: 600, passes: 1, threads: 1 };
  const [free, glued] = await Promise.all(
    [[], [0, 1]].map((axes) => adaptInMemory(periodicGrid(2, 16, axes), options)),
  );
  const loss = free.report.after.meanQuality - glued.report.after.meanQuality;
  assert.ok(loss < 0.02, `${loss}`);
});

test("a side of one edge, with no element and no pair of its own, is known by its ends", async () => {
  const point = (tag, pairs) => ({ dim: 0, tag, masterTag: tag - 1, pairs: Int32Array.from(pairs) });
  const input = { ...asMesh(grid(2, 1)), periodic: [point(2, [1, 0]), point(4, [3, 2]), { ...point(6, []), dim: 1 }] };
  const { mesh } = await adaptInMemory(input, { function: ["x^2 + y^2"], elements: 50, passes: 1, threads: 1 });
  assertPeriodic(
    mesh,
    mesh.periodic[2],
    (x) => x === 0,
    (x, y, z) => [x + 1, y, z],
    4,
  );
});

test("sides that match only to six digits each stay on their own line", async () => {
  const input = periodicGrid(2, 1, [0], 1, (x, y) => [x * (1 + 1e-6 * y), y, 0]);
  const { mesh } = await adaptInMemory(input, { function: ["x^2 + y^2"], elements: 100, passes: 1, threads: 1 });
  const copies = mesh.periodic[0].pairs.filter((_, k) => k % 2 === 0);
  assert.ok(copies.length > 4, `${copies.length} pairs`);
  for (const node of copies) {
    const off = mesh.points[3 * node] - 1 - 1e-6 * mesh.points[3 * node + 1];
    assert.ok(Math.abs(off) < 1e-14, `${off}`);
  }
});

test("sides that are not images of each other keep their elements, with a warning", async () => {
  const input = periodicGrid(2, 4, [0]);
  input.points[3 * 9 + 1] += 0.05;
  const { mesh, report } = await adaptInMemory(input, {
    function: ["x^2 + y^2"],
    elements: 200,
    passes: 1,
    threads: 1,
  });
  assert.match(report.warnings.join(), /periodic sides keep their elements/);
  assert.equal(mesh.periodic[0].pairs.length, 10);
});
