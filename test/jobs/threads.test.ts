import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { parseNorm } from "../../server/src/estimate/norm.js";
import type { Field } from "../../server/src/field/field.js";
import { transferFields } from "../../server/src/field/transfer.js";
import { figuresOf, startFigures } from "../../server/src/jobs/figures.js";
import { Threads } from "../../server/src/jobs/threads/threads.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid } from "../support/grids.js";
import { linearLayer } from "../support/metrics.js";

const crew = new Threads(3, join(import.meta.dirname, "../../dist/thread.cjs"));
after(() => crew.dismiss());

const from = asMesh(grid(2, 20));
const to = asMesh(grid(2, 560));
const wave = from.nodeTags.map((_, node) => Math.sin(5 * from.points[3 * node] + 3 * from.points[3 * node + 1]));
const broken = Float64Array.from(from.blocks[0].nodes, (node, k) => wave[node] + Math.sin(k));
from.fields = [
  { kind: "node", name: "u", components: 1, steps: [{ index: 0, time: 0, values: wave }] },
  { kind: "element-node", name: "e", components: 1, steps: [{ index: 0, time: 0, values: [broken] }] },
];
const origins = new Int32Array(to.nodeTags.length).fill(-1);
const transferOn = (threads?: Threads): Field[] => transferFields(from, to, origins, "interpolate", SILENT, threads);

test("threads carry fields to a large mesh as one does, while other tasks are under way", () => {
  const alone = transferOn();
  assert.deepEqual(transferOn(crew), alone);

  const norm = parseNorm("L2");
  const meshes = [30, 40].map((n) => grid(2, n)).map((cells) => ({ cells, metric: linearLayer(cells.points, 2, 1) }));
  const pending = meshes.map((measured) => startFigures(measured, 2, norm, crew));
  assert.deepEqual(transferOn(crew), alone);
  for (const k of [1, 0]) assert.deepEqual(pending[k](), figuresOf(meshes[k], 2, norm));
});
