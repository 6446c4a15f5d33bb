import assert from "node:assert/strict";
import { test } from "node:test";
import { adaptInMemory } from "../../server/src/jobs/inMemory.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { asMesh, grid } from "../support/grids.js";
import {
  ball,
  complexOf,
  distancesOver,
  featureCounts,
  meanDistance,
  torus,
  torusDistance,
} from "../support/shapes.js";

const adapted = (mesh: Mesh, options) => adaptInMemory(mesh, { passes: 1, threads: 1, ...options });
const below = (value: number, limit: number) => assert.ok(value < limit, `${value} is not below ${limit}`);
const sphere = (x, y, z) => Math.hypot(x, y, z) - 1;
const largest = (values: number[]) => values.reduce((a, b) => Math.max(a, b));

test("a disc stays round over ten runs that each follow another front", async () => {
  let mesh = asMesh(ball(2, 4));
  for (let run = 0; run < 10; run++)
    ({ mesh } = await adapted(mesh, { function: [`tanh(10 * (cos(${run}) * x + sin(${run}) * y))`], elements: 150 }));
  const complex = complexOf(mesh);
  assert.deepEqual(featureCounts(complex), [0, 1, 1]);
  for (const node of complex.simplices[1].nodes)
    below(Math.abs(sphere(...mesh.points.subarray(3 * node, 3 * node + 3))), 1e-5);
});

test("--hausdorff refines a coarse ball until it is that near the sphere", async () => {
  const { mesh } = await adapted(asMesh(ball(3, 6)), { hausdorff: 0.015, elements: 100 });
  below(largest(distancesOver(complexOf(mesh).simplices[2], sphere)), 0.015);
});

test("quadratic triangles that follow the surface's error lie far nearer to a torus than even ones", async () => {
  const distance = async (geometry) => {
    const { mesh } = await adapted(asMesh(torus(16, 0.2, 5)), { geometry, meshOrder: 2, elements: 1000 });
    return meanDistance(complexOf(mesh).simplices[2], torusDistance(0.2));
  };
  below(await distance("error"), 0.3 * (await distance("features")));
});

test("--geometry error is refused where nothing is curved", async () => {
  await assert.rejects(adapted(asMesh(grid(2, 2)), { geometry: "error" }), /the mesh is plane/);
  await assert.rejects(adapted(asMesh(grid(3, 2)), { geometry: "error" }), /every surface is flat/);
});

test("a formula that looks linear on two triangles is still followed", async () => {
  const { report } = await adapted(asMesh(grid(2, 1)), { function: ["x^2 + y^2"], elements: 50, passes: 2 });
  assert.deepEqual(report.warnings, []);
  assert.ok(report.after.estimatedError! > 0, "no error was seen");
});

test("the scale, the origin and the plane change neither the error nor the quality", async () => {
  const figures = async (size: number, origin: number, tilt: number) => {
    const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
    const sector = grid(2, 12, 1, (r, a) => {
      const [x, y] = [size * (1 + r) * Math.cos(a), size * (1 + r) * Math.sin(a)];
      return [x + origin, cos * y, sin * y + origin];
    });
    const formula = `tanh(5 * ((x - ${origin}) / ${size} - 1.3)) + (y / ${cos * size})^2`;
    const { after } = (await adapted(asMesh(sector), { function: [formula], elements: 400 })).report;
    return [after.estimatedError! / size, after.meanQuality];
  };
  const [error, quality] = await figures(1, 0, 0);
  for (const [size, origin, tilt] of [
    [1e-9, 0, 0],
    [1e9, 0, 0],
    [1, 6e6, 0],
    [1, 0, 0.7],
  ]) {
    const other = await figures(size, origin, tilt);
    below(Math.abs(other[0] / error - 1), 0.08);
    below(Math.abs(other[1] - quality), 0.02);
  }
});
