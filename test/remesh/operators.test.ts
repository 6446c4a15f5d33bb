import assert from "node:assert/strict";
import { test } from "node:test";
import { FLAT_SHAPE } from "../../server/src/mesh/complex.js";
import { consecutiveTags, type Mesh } from "../../server/src/mesh/mesh.js";
import { shapeOf } from "../../server/src/mesh/shape/shape.js";
import type { Pass } from "../../server/src/remesh/pass.js";
import { Remesher } from "../../server/src/remesh/remesher.js";
import { repairInverted } from "../../server/src/remesh/repair.js";
import { asMesh, grid } from "../support/grids.js";
import { metricOn } from "../support/metrics.js";
import { seeded } from "../support/random.js";
import { ball, complexOf, SMOOTH, torus } from "../support/shapes.js";
import { assertSameModel } from "./invariants.js";

/** A grid whose boxes each belong to one of two materials or to none, so that patches pinch, branch and enclose holes. */
function patchwork(dim: number, random: () => number): Mesh {
  const whole = asMesh(grid(dim, dim === 2 ? 6 : 3));
  const [{ type, nodes }] = whole.blocks;
  const perBox = (dim === 2 ? 2 : 6) * type.width;
  const materials = Array.from({ length: nodes.length / perBox }, (_, box) =>
    box < 2 ? box : Math.floor(2.4 * random()),
  );
  let tag = 1;
  const blocks = [0, 1].map((entity) => {
    const own = nodes.filter((_, k) => materials[Math.floor(k / perBox)] === entity);
    const tags = consecutiveTags(own.length / type.width, tag);
    tag += tags.length;
    return { type, entity, nodes: own, tags };
  });
  return { ...whole, blocks, entities: [1, 2].map((id) => ({ dim, tag: id, groups: [id], bounds: [] })) };
}

function randomMetric(points: Float64Array, random: () => number, finest: number): Float64Array {
  const sizes = [0, 1, 2].map(() => finest * 10 ** random());
  const [turn, twist] = [7 * random(), 2 * random()];
  return metricOn(points, (x, y) => ({ sizes, angle: turn + twist * (x - y) }));
}

/** Limits far looser than any schedule's, so that only the operators' own checks keep the mesh valid. */
function randomPass(random: () => number): Pass {
  const fairCost = 10 ** (12 * random());
  return [
    { rounds: 0, split: { longest: 1 + random(), leastBulk: 0, nearest: 0, fairCost, worsening: 1e6 } },
    { rounds: 0, collapse: { shortest: 3 * random(), longest: Infinity, fairCost } },
    { rounds: 1, swap: { swapAbove: 0, ringFactor: 1, poorCost: 0, longest: Infinity, cellCredit: 10 * random() } },
    { rounds: 1, move: { fairCost, descendAbove: fairCost / 1e3, leastStep: 0, bandStiffness: 4, rest: random() } },
    { rounds: 0, mend: { mendAbove: 0, longest: Infinity } },
  ][Math.floor(5 * random())];
}

function shake(mesh: Remesher, random: () => number): void {
  for (let step = 0; step < 14; step++) {
    mesh.revisit();
    mesh.run(randomPass(random));
  }
}

for (const dim of [2, 3]) {
  test(`any sequence of operators keeps a ${dim}D mesh valid, and each patch's measure`, () => {
    for (let seed = 1; seed <= 12; seed++) {
      const random = seeded(seed);
      const input = complexOf(patchwork(dim, random));
      const mesh = new Remesher(input, FLAT_SHAPE, randomMetric(input.points, random, dim === 2 ? 0.03 : 0.1));
      shake(mesh, random);
      assertSameModel(input, mesh.result().complex, 1e-12);
    }
  });

  test(`inverted ${dim}D cells are repaired`, () => {
    const cells = grid(dim, 4);
    const middle = (5 ** dim - 1) / 2;
    cells.points[3 * middle] += 0.4;
    const input = complexOf(cells);
    const mesh = new Remesher(
      input,
      FLAT_SHAPE,
      metricOn(input.points, () => ({ sizes: [0.25, 0.25, 0.25] })),
    );
    assert.ok(repairInverted(mesh), "not repaired");
    assertSameModel(complexOf(grid(dim, 4)), mesh.result().complex, 1e-12);
  });
}

for (const [name, cells] of Object.entries({ disc: ball(2, 8), ball: ball(3, 6), torus: torus(20, 0.4) })) {
  test(`any sequence of operators keeps a ${name} whole and near its shape`, () => {
    for (let seed = 1; seed <= 4; seed++) {
      const random = seeded(seed);
      const input = complexOf(cells);
      const mesh = new Remesher(input, shapeOf(input, SMOOTH), randomMetric(input.points, random, 0.12), {
        hausdorff: 0.03,
      });
      shake(mesh, random);
      assertSameModel(input, mesh.result().complex, 0.06);
    }
  });
}
