import { adaptMesh } from "../../server/src/jobs/adaptMesh.js";
import { settleOptions, type AdaptOptions } from "../../server/src/jobs/options/index.js";
import { SILENT } from "../../server/src/support/progress.js";
import { FRONT, SHOCK, type Problem } from "../../test/estimate/problems.js";
import { trueError } from "../../test/estimate/trueError.js";
import { asMesh } from "../../test/support/grids.js";
import type { Row } from "../row.js";

const PASSES = 8;

/** The true L2 error times the size to the optimal rate, after passes that double up to that size and then stay. */
async function constant(
  { start, text, value }: Problem,
  order: number,
  size: number,
  method: AdaptOptions["method"],
): Promise<number> {
  const unit = start.dim === 2 ? "elements" : "dofs";
  let mesh = asMesh(start);
  for (let pass = 1; ; pass++) {
    const options = { function: [text], order, method, passes: 1, [unit]: size >> Math.max(0, PASSES - 3 - pass) };
    const made = await adaptMesh(mesh, settleOptions(options), { progress: SILENT });
    if (pass === PASSES)
      return trueError(made.after.cells, value, order) * made.figures.after[unit] ** ((order + 1) / start.dim);
    mesh = made.mesh;
  }
}

/** The error constants of docs/methods.md. */
export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [problem, name, size, method, orders] of [
    [FRONT, "front", 16_000, "auto", [1, 2, 3, 4, 5]],
    [FRONT, "front", 16_000, "log-simplex", [1, 2, 3]],
    [FRONT, "front", 16_000, "closed-form", [1, 2]],
    [FRONT, "front", 16_000, "hierarchical", [1, 2, 3]],
    [FRONT, "front", 16_000, "isocontour", [1, 2]],
    [SHOCK, "shock", 100_000, "auto", [1, 2, 3, 4, 5]],
  ] as const) {
    for (const order of orders)
      rows.push({
        label: `${name}, ${method}, P${order}`,
        value: await constant(problem, order, size, method),
        unit: "",
      });
  }
  return rows;
}
