import { cellErrors, type ErrorModel } from "../estimate/cellError.js";
import { FieldMetric } from "../estimate/fieldMetric.js";
import { DEFAULT_ANISOTROPY } from "../estimate/logSimplex.js";
import { combineErrors, parseNorm } from "../estimate/norm.js";
import { presentMetric } from "../estimate/presentSizes.js";
import { boundingBox, type Mesh } from "../mesh/mesh.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { Blend, type MetricFamily } from "../metric/blend.js";
import { elementCount } from "../metric/count.js";
import { givenMetric } from "../metric/given.js";
import { intersectMetrics } from "../metric/intersect.js";
import { NO_LIMITS, type SizeLimits } from "../metric/limits.js";
import { ALONE, type Crew } from "../support/crew.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { checkMethod } from "./checkMethod.js";
import { curvedMetric } from "./curvedMetrics.js";
import { buildErrorModel, followedSeries } from "./errorModel.js";
import { chooseFollowed } from "./followed.js";
import { withMetricFiles } from "./metricFiles.js";
import type { AdaptSettings } from "./options/index.js";

export interface PlanInputs {
  /** The number of each cell among the mesh's elements. */
  cellElements: Int32Array;
  /** Sizes that must hold whatever the budget, such as those of the boundary's curvature. */
  bounds?: Float64Array;
  /** Sizes to follow like a given metric, such as those of the geometry. */
  sizes?: Float64Array;
  crew?: Crew;
}

/** What an adaptation aims at, for any number of elements. */
export interface MetricPlan {
  /** The degree of the solver's elements. */
  order: number;
  /** No budget is set and no field is followed: the metric decides the count. */
  asGiven: boolean;
  /** A formula in the coordinates alone is followed, so a further pass learns more. */
  resamples: boolean;
  /** For the user, if this is the last plan: a formula that seems exact on a coarse mesh may not be on the next. */
  warning?: string;
  /** The count to make when the user sets none. */
  usualElements: number;
  /** The limits of the fields' sizes, defaults included; none if no field has an error to lower. */
  limits?: SizeLimits;
  /** The metric holds sizes that the user asked for, which lowering the error must not undo. */
  firm: boolean;
  /** Asking again for a nearby count is cheap. */
  metricFor(elements?: number): Float64Array;
  elementsIn(metric: Float64Array): number;
  elementsForError(error: number): number;
  /** The rest is there if a field or a formula is followed. The cells may be any that fill the same domain. */
  model?: ErrorModel;
  errorOn?(cells: SimplexMesh): number;
  errorsOn?(cells: SimplexMesh): Float64Array;
}

/** Loose, as gradation also rounds the cells of a thin layer: at 3, degree 5 in 3D loses a factor of hundreds. */
const DEFAULT_GRADATION = 10;
const MAX_ORDER = 5;

export async function planMetric(
  mesh: Mesh,
  cells: SimplexMesh,
  settings: AdaptSettings,
  { cellElements, bounds, sizes, crew = ALONE }: PlanInputs,
  progress: Progress,
): Promise<MetricPlan> {
  const norm = parseNorm(settings.norm);
  const source = withMetricFiles(mesh, settings.metric);
  const { followed, metrics } = chooseFollowed(
    source,
    cells,
    cellElements,
    settings,
    sizes !== undefined || settings.presentSizes,
  );
  const degrees = followed.flatMap(({ degree }) => degree ?? []);
  const order = settings.order ?? Math.min(MAX_ORDER, degrees.length ? Math.max(1, ...degrees) : cells.order);
  const budgeted =
    settings.graphMetric ||
    [settings.elements, settings.dofs, settings.factor, settings.error].some((value) => value !== undefined);

  if (followed.length) checkMethod(settings, cells, order, metrics.length > 0 || sizes !== undefined);
  if (followed.length) progress.stage("derivatives");
  const model = followed.length ? buildErrorModel(cells, followed, order, norm, crew) : undefined;
  const exact = model?.derivatives.components === 0;

  progress.stage("metric");
  const given = [...metrics.map((field) => givenMetric(source, cells, field)), ...(sizes ? [sizes.slice()] : [])];
  const limits = sizeLimits(cells, settings, model && !exact ? model.sites.sizes : undefined);
  const curved = curvedMetric(model, followed, settings);
  if (curved.graph) given.push(curved.graph);
  const shaped = exact ? undefined : curved.model;
  const fields =
    shaped && (await FieldMetric.of(shaped, settings.method, limits, crew, () => followedSeries(shaped, followed)));
  if (settings.presentSizes || (!fields && !given.length)) given.push(presentMetric(cells, model?.sites));
  const fixed = given.length ? given.reduce((all, next) => intersectMetrics(all, next)) : undefined;

  const gradation = settings.gradation ?? (fields ? DEFAULT_GRADATION : "off");
  const families: MetricFamily[] = [
    ...(fields ? [fields] : []),
    ...(fixed ? [scaledFamily(cells, fixed, budgeted)] : []),
  ];
  const blend = new Blend(cells, families, {
    // The fields' sizes are within the limits already, and the default ones do not bind a given metric.
    limits: fixed || bounds ? sizeLimits(cells, settings) : NO_LIMITS,
    bounds,
    gradation: gradation === "off" ? undefined : { ratio: gradation, space: settings.gradationSpace },
  });
  const asGiven = !budgeted && !fields;
  const usualElements =
    fields && fixed ? Math.round(Math.max(cells.count, elementCount(cells, fixed) + cells.count / 2)) : cells.count;
  return {
    order,
    asGiven,
    resamples: followed.some(({ degree }) => degree === undefined),
    warning:
      exact && !curved.graph
        ? nothingToRefine(
            followed.map(({ name }) => name),
            order,
          )
        : curved.warning,
    usualElements,
    limits: fields && limits,
    firm:
      [fixed, settings.hmin, settings.hmax, settings.maxAnisotropy].some(Boolean) ||
      typeof settings.gradation === "number",
    metricFor: (elements) =>
      asGiven && elements === undefined ? blend.unscaled() : blend.forCount(elements ?? usualElements),
    elementsIn: (metric) => elementCount(cells, metric),
    elementsForError(error) {
      if (!model) throw new InputError("--error needs a field or a formula to follow");
      return fields ? fields.elementsForError(error) : cells.count;
    },
    ...(model && {
      model,
      errorsOn: (other) => cellErrors(model, other, crew),
      errorOn: (other) => combineErrors(cellErrors(model, other, crew), norm),
    }),
  };
}

/** A given metric, which only a budget scales. */
function scaledFamily(cells: SimplexMesh, metric: Float64Array, scales: boolean): MetricFamily {
  let count: number | undefined;
  return {
    levelFor: (elements) => Math.log((count ??= elementCount(cells, metric)) / elements) / cells.dim,
    metricAt(level) {
      const factor = scales ? Math.exp(-2 * level) : 1;
      return factor === 1 ? metric.slice() : metric.map((entry) => entry * factor);
    },
  };
}

/** The user's limits; given the present sizes, with defaults for the others. */
function sizeLimits(
  cells: SimplexMesh,
  { hmin, hmax, maxAnisotropy }: AdaptSettings,
  present?: Float64Array,
): SizeLimits {
  if (hmin !== undefined && hmax !== undefined && hmin > hmax)
    throw new InputError(`--hmin ${hmin} is above --hmax ${hmax}`);
  if (!present) return { hmin: hmin ?? 0, hmax: hmax ?? Infinity, anisotropy: maxAnisotropy ?? Infinity };
  const { diagonal } = boundingBox(cells.points, cells.nodes);
  const finest = present.reduce(
    (least, size, i) => (i % 3 < cells.dim ? Math.min(least, size) : least),
    1e-6 * diagonal,
  );
  return {
    hmin: hmin ?? Math.min(Math.max(finest, 1e-10 * diagonal), hmax ?? Infinity),
    hmax: hmax ?? Math.max(diagonal / 2, hmin ?? 0),
    anisotropy: maxAnisotropy ?? DEFAULT_ANISOTROPY,
  };
}

function nothingToRefine(names: string[], order: number): string {
  const kind = order === 1 ? "constant or linear" : `a polynomial of degree ${order} or less`;
  const subject = names.length > 1 ? `each of ${names.join(", ")}` : names[0];
  return `nothing needs refining: ${subject} is ${kind}, which elements of degree ${order} hold exactly`;
}
