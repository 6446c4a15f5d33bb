import { join } from "node:path";
import { adaptMesh } from "../../server/src/jobs/adaptMesh.js";
import { saveMesh } from "../../server/src/jobs/files.js";
import { planMetric } from "../../server/src/jobs/metricPlan.js";
import { settleOptions } from "../../server/src/jobs/options/index.js";
import { lagrangeNodes } from "../../server/src/mesh/lagrange.js";
import { SILENT } from "../../server/src/support/progress.js";
import { FRONT, SHOCK, nodalMesh } from "../../test/estimate/problems.js";
import { asMesh, grid } from "../../test/support/grids.js";
import { scratch, stageRows, timeAdapt } from "../command.js";
import type { Row } from "../row.js";

/** What the error models cost: a degree-3 field on 20,000 triangles, and the metric of a degree-2 field in 3D. */
export async function run(): Promise<Row[]> {
  const settings = settleOptions({
    function: [FRONT.text],
    order: 3,
    elements: 20_000,
    passes: 3,
    method: "log-simplex",
  });
  const { after } = await adaptMesh(asMesh(FRONT.start), settings, { progress: SILENT });
  const input = join(scratch, "front.msh");
  saveMesh(input, nodalMesh(lagrangeNodes(after.cells, 3), FRONT.value), { kind: "msh", version: "4.1", binary: true });
  const [auto, plain] = ["auto", "log-simplex"].map((method) =>
    timeAdapt(input, "--method", method, "--threads", 1, "-o", join(scratch, "out.msh")),
  );

  const n = 20;
  const cells = grid(3, n, 2, (x, y, z) => [x - 0.5, y - 0.5, z - 0.5]);
  const [mesh, cellElements] = [nodalMesh(cells, SHOCK.value), Int32Array.from({ length: cells.count }, (_, i) => i)];
  const start = process.cpuUsage();
  await planMetric(mesh, cells, settleOptions({ method: "log-simplex" }), { cellElements }, SILENT);
  const perVertex = process.cpuUsage(start).user / 1000 / (n + 1) ** 3;
  return [
    { label: "degree 3 on 20,000 triangles, CPU", value: auto.cpuSeconds, unit: "s", limit: "under 5" },
    ...stageRows(auto),
    { label: "  memory", value: auto.megabytes, unit: "MB", limit: "under 300" },
    {
      label: "auto over log-simplex, CPU",
      value: auto.cpuSeconds / plain.cpuSeconds,
      unit: "times",
      limit: "at most 3",
    },
    {
      label: "recovery and log-simplex, degree 2 in 3D, for each vertex",
      value: perVertex,
      unit: "ms",
      limit: "under 0.3",
    },
  ];
}
