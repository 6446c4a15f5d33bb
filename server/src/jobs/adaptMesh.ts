import { raiseOrder } from "../curve/raiseOrder.js";
import { defaultHausdorff } from "../estimate/geometry/hausdorff.js";
import { parseNorm } from "../estimate/norm.js";
import { assemble } from "../mesh/assemble.js";
import { gatherCells } from "../mesh/classify/cells.js";
import { classify, type Model } from "../mesh/classify/classify.js";
import type { Complex, Shape } from "../mesh/complex.js";
import type { Mesh } from "../mesh/mesh.js";
import { shapeOf } from "../mesh/shape/shape.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { removeEars, type Budget } from "../remesh/remesh.js";
import { Remesher } from "../remesh/remesher.js";
import { repairInverted } from "../remesh/repair.js";
import type { Crew } from "../support/crew.js";
import { InputError } from "../support/errors.js";
import { SILENT, type Progress } from "../support/progress.js";
import { elementsForDofs, wantedElements } from "./budget.js";
import { carryFields } from "./carry.js";
import { finishMesh, meshOrderFor } from "./curving.js";
import { figuresOf, type Measured } from "./figures.js";
import { followPlan } from "./followPlan.js";
import { geometricSizes, shapeBounds } from "./geometricSizes.js";
import { cellsToHold } from "./heldCells.js";
import { refuseBeyondMemory } from "./memory.js";
import { withMetricFiles } from "./metricFiles.js";
import { planMetric, type MetricPlan } from "./metricPlan.js";
import type { AdaptSettings } from "./options/index.js";
import type { AdaptReport, MeshFigures, PassFigures } from "./report.js";

export interface AdaptContext {
  progress: Progress;
  crew?: Crew;
  /** The true geometry, where there is one, in place of the shape that the mesh suggests. */
  shapeFor?(complex: Complex, mesh: Mesh, fallback: Shape): Promise<Shape>;
  engine?: Engine;
  /** More passes may follow, so a missed budget is not yet worth a warning. */
  isProvisional?: boolean;
}

/** A complex of order 1, with the metric at its points. */
export type Remeshed = ReturnType<Remesher["result"]>;

/** Another remesher in the place of ours. */
export type Engine = (job: Job, complex: Complex, metric: Float64Array, budget?: Budget) => Promise<Remeshed>;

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

/** What no pass changes. Every pass follows the input's shape and takes its fields, so neither drifts. */
export interface Job extends AdaptContext {
  input: Mesh;
  model: Model;
  shape: Shape;
  settings: AdaptSettings;
  meshOrder: number;
}

/** The mesh that a pass starts from, both as a whole and as a complex on the same points. */
interface Start {
  mesh: Mesh;
  complex: Complex;
  cells: SimplexMesh;
  cellElements: Int32Array;
}

interface Outcome {
  linear: Complex;
  plan: MetricPlan;
  wanted?: number;
  before: Measured;
  after: Measured;
}

export const MOST_PASSES = 10;
/** Passes end when the estimated error of the mesh that they start from is this near that of the one that they make. */
const SETTLED = 0.08;
const BUDGET_TOLERANCE = 0.05;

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
  const made = [figuresOf(outcome.after, order, norm)];
  // The geometry, like a formula, shows more on a finer mesh; a solver's field does not.
  const learns = outcome.plan.resamples || (settings.geometry !== undefined && !outcome.plan.model);
  while (learns && made.length < (settings.passes ?? MOST_PASSES)) {
    outcome = await runPass(job, nextStart(job, outcome.linear));
    made.push(figuresOf(outcome.after, order, norm));
    if (settings.passes === undefined && hasSettled(made)) break;
  }
  if (outcome.plan.warning) progress.warn(outcome.plan.warning);
  const finished = finishMesh(job, outcome);
  if (finished.after !== outcome.after) made[made.length - 1] = figuresOf(finished.after, order, norm);
  const after = made[made.length - 1];
  if (!job.isProvisional) warnOfMissedBudget(job, outcome.wanted, after);

  const { mesh, nodeOrigins } = assemble(input, model, finished.complex);
  progress.stage("transfer");
  mesh.fields = carryFields(input, mesh, nodeOrigins, settings, progress);
  const passes = made.map(({ elements, dofs, estimatedError }) => ({ elements, dofs, estimatedError }));
  const figures = { dimension: model.complex.dim, order, norm: settings.norm, before, after, passes };
  return { mesh, figures, before: first, after: finished.after, nodeOrigins, wanted: outcome.wanted };
}

export async function prepareJob(
  input: Mesh,
  settings: AdaptSettings,
  context: AdaptContext,
  held: readonly number[] = [],
): Promise<Job> {
  context.progress.stage("features");
  const model = classify(input, { ...settings, held }, context.progress);
  const { complex } = model;
  const rebuilt = shapeOf(complex, settings);
  const shape = (await context.shapeFor?.(complex, input, rebuilt)) ?? rebuilt;
  const meshOrder = meshOrderFor(complex, settings);
  return { ...context, input, model, shape, settings, meshOrder };
}

export function startOf({ input, model: { complex, cellElements } }: Job): Start {
  return { mesh: input, complex, cells: complex.simplices[complex.dim], cellElements };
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
  const isOurs = settings.engine === "builtin";
  if (isOurs && wanted !== undefined) refuseBeyondMemory(wanted, complex.dim, meshOrder);
  const metric = plan.metricFor(wanted);
  if (isOurs && wanted === undefined) refuseBeyondMemory(plan.elementsIn(metric), complex.dim, meshOrder);
  return { plan, wanted, metric };
}

async function runPass(job: Job, start: Start): Promise<Outcome> {
  const { settings, progress, engine } = job;
  const { complex, cells } = start;
  const { plan, wanted, metric } = await planPass(job, start);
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

function remeshHere(job: Job, complex: Complex, plan: MetricPlan, metric: Float64Array, budget?: Budget): Remeshed {
  const { model, settings, meshOrder, progress } = job;
  progress.stage("remeshing");
  const remesher = remesherFor(job, complex, metric);
  if (complex === model.complex) repair(remesher, model, progress);
  followPlan(remesher, plan, budget, settings, progress);
  if (meshOrder > 1) removeEars(remesher);
  return remesher.result();
}

export function remesherFor(job: Job, complex: Complex, metric: Float64Array): Remesher {
  const { model, shape, settings, meshOrder, crew } = job;
  // Elements of higher order bend to the shape, so their corners may lie far apart.
  const hausdorff = meshOrder > 1 ? Infinity : (settings.hausdorff ?? defaultHausdorff(model.complex));
  return new Remesher(complex, shape, metric, { hausdorff, crew });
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

function nextStart(job: Job, linear: Complex): Start {
  const { input, model, settings } = job;
  const order = model.passive.length ? job.meshOrder : 1;
  const adapted = raiseOrder(linear, order, job.shape, model.complex, SILENT);
  const { mesh, nodeOrigins } = assemble(input, model, adapted);
  const from = withMetricFiles(input, settings.metric);
  mesh.fields = carryFields(from, mesh, nodeOrigins, { ...settings, transfer: "interpolate" }, SILENT);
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

export function hasSettled(made: PassFigures[]): boolean {
  const [before, after] = made.slice(-2);
  // Sizes from the geometry have no error to watch.
  if (after && after.estimatedError === undefined) return Math.abs(after.elements / before.elements - 1) <= SETTLED;
  const [last, next] = made.slice(-2).map(({ estimatedError = 0 }) => estimatedError);
  return made.length > 2 && Math.abs(next - last) <= SETTLED * next;
}

export function warnOfMissedBudget(
  { settings, progress }: Pick<Job, "settings" | "progress">,
  wanted: number | undefined,
  after: MeshFigures,
): void {
  const { estimatedError = 0 } = after;
  if (
    settings.error !== undefined &&
    estimatedError > 0 &&
    Math.abs(estimatedError / settings.error - 1) > BUDGET_TOLERANCE
  ) {
    const cause =
      estimatedError > settings.error
        ? "--hmin, frozen elements or a jump in the field allow no less"
        : "the boundary, frozen elements or --hmax allow no coarser mesh";
    progress.warn(`the estimated error is ${estimatedError.toPrecision(3)} for ${settings.error}: ${cause}`);
  }
  const [asked, got, what] = settings.dofs
    ? [settings.dofs, after.dofs, "degrees of freedom"]
    : [wanted, after.elements, "elements"];
  if (asked === undefined || settings.error !== undefined || Math.abs(got / asked - 1) <= BUDGET_TOLERANCE) return;
  const cause =
    got > asked
      ? "the boundary's corners and curves, frozen elements, --hmax or the gradation need that many"
      : "--hmin, frozen elements or the boundary allow no more";
  progress.warn(`made ${got} ${what} for ${asked}: ${cause}`);
}
