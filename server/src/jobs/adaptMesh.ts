import { parseNorm } from "../estimate/norm.js";
import { assemble } from "../mesh/assemble.js";
import type { Mesh } from "../mesh/mesh.js";
import { carryFields } from "./carry.js";
import { finishMesh } from "./curving.js";
import { figuresOf, startFigures, type Measured } from "./figures.js";
import { cellsToHold } from "./heldCells.js";
import { type AdaptContext, type Job, prepareJob } from "./job.js";
import { warnOfMissedBudget } from "./missedBudget.js";
import type { AdaptSettings } from "./options/index.js";
import { runPass, startOf, nextStart } from "./pass.js";
import type { AdaptReport, MeshFigures, PassFigures } from "./report.js";

export interface Adaptation {
  mesh: Mesh;
  figures: Pick<AdaptReport, "dimension" | "order" | "norm" | "before" | "after" | "passes">;
  before: Measured;
  after: Measured;
  /** For each node, the node of the input that it still is, or -1. */
  nodeOrigins: Int32Array;
  /** The count that was aimed at, unless the metric decided it. */
  wanted?: number;
}

export const MOST_PASSES = 10;
/** Passes end when the estimated error changes by less than this share. */
const SETTLED = 0.08;

/** Adapts a mesh in memory: estimate, metric, remesh, curve, transfer. */
export async function adaptMesh(input: Mesh, settings: AdaptSettings, context: AdaptContext): Promise<Adaptation> {
  for (let attempt = 0, held: number[] = []; ; attempt++) {
    const job = await prepareJob(input, settings, context, held);
    try {
      const adaptation = await runJob(job);
      if (held.length)
        job.progress.warn(
          `${held.length} elements stay as they are, since no others fit beside a curved side that must stay`,
        );
      return adaptation;
    } catch (error) {
      held = cellsToHold(error, startOf(job).cells, held, attempt);
    }
  }
}

async function runJob(job: Job): Promise<Adaptation> {
  const { input, model, settings, progress } = job;
  const norm = parseNorm(settings.norm);
  let outcome = await runPass(job, startOf(job));
  const { order } = outcome.plan;
  const first = outcome.before;
  const before = figuresOf(first, order, norm);
  const measure = (cells: Measured): (() => MeshFigures) => startFigures(cells, order, norm, job.crew);
  let latest = measure(outcome.after);
  const earlier: MeshFigures[] = [];
  // The geometry, like a formula, shows more on a finer mesh; a solver's field does not.
  const learns = outcome.plan.resamples || (settings.geometry !== undefined && !outcome.plan.model);
  while (learns && earlier.length + 1 < (settings.passes ?? MOST_PASSES)) {
    earlier.push(latest());
    outcome = await runPass(job, nextStart(job, outcome.linear));
    latest = measure(outcome.after);
    if (settings.passes === undefined && hasSettled([...earlier, latest()])) break;
  }
  if (outcome.plan.warning) progress.warn(outcome.plan.warning);
  const finished = finishMesh(job, outcome);
  if (finished.after !== outcome.after) latest = measure(finished.after);

  const { mesh, nodeOrigins } = assemble(input, model, finished.complex);
  progress.stage("transfer");
  mesh.fields = carryFields(input, mesh, nodeOrigins, settings, progress, job.crew);
  const after = latest();
  if (!job.isProvisional) warnOfMissedBudget(job, outcome.wanted, after);
  const passes = [...earlier, after].map(({ elements, dofs, estimatedError }) => ({ elements, dofs, estimatedError }));
  const figures = { dimension: model.complex.dim, order, norm: settings.norm, before, after, passes };
  return { mesh, figures, before: first, after: finished.after, nodeOrigins, wanted: outcome.wanted };
}

export function hasSettled(made: PassFigures[]): boolean {
  const [before, after] = made.slice(-2);
  // Sizes from the geometry have no error to watch.
  if (after && after.estimatedError === undefined) return Math.abs(after.elements / before.elements - 1) <= SETTLED;
  const [last, next] = made.slice(-2).map(({ estimatedError = 0 }) => estimatedError);
  return made.length > 2 && Math.abs(next - last) <= SETTLED * next;
}
