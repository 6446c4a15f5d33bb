import type { Leash } from "../estimate/errorObjective.js";
import { ErrorSweeps } from "../estimate/errorSweeps.js";
import { METRIC_FIT } from "../remesh/goal.js";
import { fitMetric, type Budget } from "../remesh/remesh.js";
import type { Remesher } from "../remesh/remesher.js";
import type { Progress } from "../support/progress.js";
import type { MetricPlan } from "./metricPlan.js";
import type { AdaptSettings } from "./options/index.js";

/** Sweeps of swaps and moves. Only triangles of degree 1 and 2 gain enough from more than a few to repay them. */
const [FEW_SWEEPS, MANY_SWEEPS] = [2, 5];
/** Loose enough not to cost accuracy, and short enough to leave no element that would spoil a solver. */
const LOOSE: Leash = { quality: 0.25, length: 3 };
/** For a metric that holds sizes which the user asked for. */
const FIRM: Leash = { quality: 0.5, length: 1.4 };
const COUNT_TOLERANCE = 0.035;
const ERROR_TOLERANCE = 0.03;
/** A count that misses the wanted error by more than this is made anew from the metric, not trimmed. */
const TRIMMED_GAP = 0.1;
const MOST_REFITS = 3;

/** Brings the mesh to the plan: by the metric, and then or instead by the estimated error, as the method says. */
export function followPlan(
  mesh: Remesher,
  plan: MetricPlan,
  budget: Budget | undefined,
  settings: AdaptSettings,
  progress: Progress,
): void {
  const { model, limits } = plan;
  const { method, error } = settings;
  // A unit simplex may still have an angle near 180 degrees, which only the gradient's error itself sees.
  const lowers = (method === "auto" || model?.norm.derivatives === 1) && !settings.curvedMetric;
  if (!model || !limits || !budget || !(lowers || method === "hierarchical" || error !== undefined)) {
    return fitMetric(mesh, budget, progress);
  }
  const { dim } = model.cells;
  const leash = method === "hierarchical" ? { quality: 0, length: Infinity, limits } : plan.firm ? FIRM : LOOSE;
  const sweeps = new ErrorSweeps(mesh, model, leash, progress);
  const wanted = (): number => (error === undefined ? budget.elements(mesh) : sweeps.countForError(error));
  const shape = (within: Budget): void => {
    fitMetric(mesh, within, progress);
    if (!lowers) return;
    progress.stage("lowering the error");
    sweeps.lower(dim === 2 && plan.order < 3 ? MANY_SWEEPS : FEW_SWEEPS);
  };

  if (method === "hierarchical")
    sweeps.equalizeTo(error === undefined ? wanted : cappedBy(wanted, budget.elements(mesh)));
  else shape(budget);
  for (let refit = 0; error !== undefined && method !== "hierarchical" && refit < MOST_REFITS; refit++) {
    const count = cappedBy(wanted, budget.elements(mesh))();
    if (Math.abs(count / mesh.cellCount - 1) < TRIMMED_GAP) break;
    progress.stage("remeshing");
    mesh.pursue(METRIC_FIT, () => undefined);
    mesh.changeMetric(plan.metricFor(count));
    shape({ elements: () => count, rescaled: (factor) => plan.metricFor(factor * count) });
  }
  const rate = plan.order + 1 - model.norm.derivatives;
  const reachable =
    method === "hierarchical" || Math.abs(wanted() / mesh.cellCount - 1) < (plan.firm ? 1 : 2) * TRIMMED_GAP;
  if (reachable) sweeps.trim(wanted, error === undefined ? COUNT_TOLERANCE : (ERROR_TOLERANCE * dim) / rate);
  mesh.pursue(METRIC_FIT, () => undefined);
}

/** An error that limits put out of reach must not make the count run away from the forecast. */
function cappedBy(wanted: () => number, forecast: number): () => number {
  return () => Math.max(1, Math.min(wanted(), 3 * forecast));
}
