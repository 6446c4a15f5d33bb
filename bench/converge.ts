import { adaptMesh } from "../server/src/jobs/adaptMesh.js";
import { settleOptions, type AdaptOptions } from "../server/src/jobs/options/index.js";
import { SILENT } from "../server/src/support/progress.js";
import type { Problem } from "../test/estimate/problems.js";
import { trueError } from "../test/estimate/trueError.js";
import { asMesh } from "../test/support/grids.js";

const PASSES = 8;

/**
 * The true L2 error times the size to the optimal rate, after passes that double up to that size and then stay. The size
 * counts triangles in 2D, and degrees of freedom in 3D. With it comes the problem, started from the last mesh.
 */
export async function converge(
  problem: Problem,
  order: number,
  size: number,
  method?: AdaptOptions["method"],
  passes = PASSES,
): Promise<Problem & { constant: number }> {
  const { start, text, value } = problem;
  const unit = start.dim === 2 ? "elements" : "dofs";
  let mesh = asMesh(start);
  for (let pass = 1; ; pass++) {
    const options = { function: [text], order, method, passes: 1, [unit]: size >> Math.max(0, passes - 3 - pass) };
    const { mesh: made, after, figures } = await adaptMesh(mesh, settleOptions(options), { progress: SILENT });
    mesh = made;
    if (pass < passes) continue;
    const constant = trueError(after.cells, value, order) * figures.after[unit] ** ((order + 1) / start.dim);
    return { ...problem, start: after.cells, constant };
  }
}
