import { raiseOrder } from "../curve/raiseOrder.js";
import { assemble } from "../mesh/assemble.js";
import { gatherCells } from "../mesh/classify/cells.js";
import type { Model } from "../mesh/classify/classify.js";
import type { Complex } from "../mesh/complex.js";
import type { Mesh } from "../mesh/mesh.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { removeEars, type Budget } from "../remesh/remesh.js";
import { Remesher } from "../remesh/remesher.js";
import { repairInverted } from "../remesh/repair.js";
import { InputError } from "../support/errors.js";
import { SILENT, type Progress } from "../support/progress.js";
import { elementsForDofs, wantedElements } from "./budget.js";
import { carryFields } from "./carry.js";
import type { Measured } from "./figures.js";
import { followPlan } from "./followPlan.js";
import { geometricSizes, shapeBounds } from "./geometricSizes.js";
import { type Remeshed, type Job, remesherFor } from "./job.js";
import { refuseBeyondMemory } from "./memory.js";
import { withMetricFiles } from "./metricFiles.js";
import { planMetric, type MetricPlan } from "./metricPlan.js";
import type { AdaptSettings } from "./options/index.js";

/** The mesh that a pass starts from, both as a whole and as a complex on the same points. */
interface Start {
  mesh: Mesh;
  complex: Complex;
  cells: SimplexMesh;
  cellElements: Int32Array;
}

export interface Outcome {
  linear: Complex;
  plan: MetricPlan;
  wanted?: number;
  before: Measured;
  after: Measured;
}

export async function runPass(job: Job, start: Start): Promise<Outcome> {
  const { settings, progress, engine } = job;
  const { complex, cells } = start;
  const { plan, wanted, metric } = await planPass(job, start);
  if (!engine) refuseBeyondMemory(wanted ?? plan.elementsIn(metric), complex.dim, job.meshOrder);
  const budget = wanted === undefined ? undefined : budgetOf(wanted, plan, settings);
  const result = engine ? await engine(job, complex, metric, budget) : remeshHere(job, complex, plan, metric, budget);

  progress.stage("measuring");
  const adapted = result.complex.simplices[complex.dim];
  return {
    linear: result.complex,
    plan,
    wanted,
    before: { cells, metric, errors: plan.errorsOn?.(cells) },
    after: { cells: adapted, metric: result.metric, errors: plan.errorsOn?.(adapted) },
  };
}

export async function planPass(
  job: Job,
  { mesh, complex, cells, cellElements }: Start,
): Promise<{ plan: MetricPlan; wanted?: number; metric: Float64Array }> {
  const { model, shape, settings, meshOrder, progress } = job;
  const bounds = await shapeBounds(complex, shape, settings, meshOrder);
  const sizes = await geometricSizes(complex, shape, settings, meshOrder, progress, model.complex);
  const plan = await planMetric(mesh, cells, settings, { cellElements, bounds, sizes, crew: job.crew }, progress);
  const wanted = wantedElements(settings, cells, plan, model.cellElements.length);
  return { plan, wanted, metric: plan.metricFor(wanted) };
}

function remeshHere(job: Job, complex: Complex, plan: MetricPlan, metric: Float64Array, budget?: Budget): Remeshed {
  const { model, settings, meshOrder, progress } = job;
  progress.stage("remeshing");
  const remesher = remesherFor(job, complex, metric);
  if (complex === model.complex) repair(remesher, model, progress);
  followPlan(remesher, plan, budget, settings, progress);
  if (meshOrder > 1) removeEars(remesher);
  return remesher.result();
}

function repair(remesher: Remesher, { invalid: { tags } }: Model, progress: Progress): void {
  const repaired = repairInverted(remesher);
  const listed = tags.slice(0, 10).join(", ") + (tags.length > 10 ? ` and ${tags.length - 10} more` : "");
  const elements = tags.length ? `inverted or flat elements (${listed})` : "elements that are flat to rounding";
  if (!repaired) throw new InputError(`the mesh has ${elements}, and local changes do not repair them`);
  if (tags.length) progress.warn(`${elements} were repaired`);
}

function budgetOf(wanted: number, plan: MetricPlan, { dofs }: AdaptSettings): Budget {
  return {
    elements(mesh) {
      if (dofs === undefined) return wanted;
      const { complex } = mesh.result();
      return elementsForDofs(complex.simplices[complex.dim], dofs, plan.order);
    },
    rescaled: (factor) => plan.metricFor(Math.max(1, factor * wanted)),
  };
}

export function startOf({ input, model: { complex, cellElements } }: Job): Start {
  return { mesh: input, complex, cells: complex.simplices[complex.dim], cellElements };
}

export function nextStart(job: Job, linear: Complex): Start {
  const { input, model, settings } = job;
  const order = model.passive.length ? job.meshOrder : 1;
  const adapted = raiseOrder(linear, order, job.shape, model.complex, SILENT);
  const { mesh, nodeOrigins } = assemble(input, model, adapted);
  const from = withMetricFiles(input, settings.metric);
  mesh.fields = carryFields(from, mesh, nodeOrigins, { ...settings, transfer: "interpolate" }, SILENT, job.crew);
  const { points } = mesh;
  // The complex's points come first in the mesh, in their own order.
  const complex = {
    ...adapted,
    points,
    origins: nodeOrigins,
    simplices: adapted.simplices.map((all) => ({ ...all, points })),
  };
  const { simplices: cells, elements: cellElements } = gatherCells(mesh, SILENT);
  return { mesh, complex, cells, cellElements };
}
