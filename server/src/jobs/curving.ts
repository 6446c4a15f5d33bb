import { bendToError, bendToIsometry, bendToMetric } from "../curve/bend.js";
import { recoveredProbe, type Probe } from "../curve/probes.js";
import { curveToShape } from "../curve/raiseOrder.js";
import { defaultHausdorff } from "../estimate/geometry/hausdorff.js";
import { combineErrors, parseNorm } from "../estimate/norm.js";
import type { Samples } from "../estimate/patchFit.js";
import { findSites } from "../estimate/sites.js";
import type { Model } from "../mesh/classify/classify.js";
import type { Complex, Shape } from "../mesh/complex.js";
import { Locator } from "../mesh/locator.js";
import type { Mesh } from "../mesh/mesh.js";
import { PlanarMetric } from "../metric/planar.js";
import { placeFrontally } from "../remesh/frontal/placement.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { rangeOf, weightOf } from "./errorModel.js";
import type { Measured } from "./figures.js";
import { chooseFollowed, type Followed } from "./followed.js";
import type { MetricPlan } from "./metricPlan.js";
import type { AdaptSettings } from "./options/index.js";

interface CurvingJob {
  input: Mesh;
  model: Model;
  shape: Shape;
  settings: AdaptSettings;
  meshOrder: number;
  progress: Progress;
}

/** What the last pass made, and the metric on the mesh that it started from. */
interface LastPass {
  linear: Complex;
  plan: MetricPlan;
  before: Measured;
  after: Measured;
}

/** The order of the written elements. It refuses the options for planar triangles where they cannot apply. */
export function meshOrderFor({ dim, planar, simplices }: Complex, settings: AdaptSettings): number {
  const { curve, isometric, placement, trajectory, meshOrder } = settings;
  const asked = [
    curve !== "boundary" && `--curve ${curve}`,
    isometric && "--isometric",
    placement !== "free" && `--placement ${placement}`,
  ].find(Boolean);
  if (asked && !planar) {
    const found = dim === 3 ? "is made of tetrahedra" : "does not lie in a plane of constant z";
    throw new InputError(`${asked} is for triangles in the plane, and this mesh ${found}`);
  }
  if (trajectory !== "eigenvectors" && placement === "free")
    throw new InputError(`--trajectory ${trajectory} needs --placement aligned or orthogonal`);
  if (curve !== "boundary" && meshOrder === 1)
    throw new InputError(`--curve ${curve} needs edges that can bend: a --mesh-order of 2 or more`);
  return meshOrder ?? Math.max(simplices[dim].order, curve === "boundary" ? 1 : 2);
}

/** Places the vertices, raises the order and bends the edges, as far as the settings ask. */
export function finishMesh(job: CurvingJob, last: LastPass): { complex: Complex; after: Measured } {
  const { model, shape, settings, meshOrder, progress } = job;
  const { curve, isometric, placement, trajectory } = settings;
  const { plan, before } = last;
  let { linear, after } = last;
  const followsSolution = curve !== "boundary" || isometric !== undefined || placement !== "free";
  if (meshOrder === 1 && !followsSolution) return { complex: linear, after };
  // The remesher has rescaled the metric to meet the budget.
  const metric = followsSolution
    ? new PlanarMetric(before.cells, before.metric).matchScale(linear.points, after.metric)
    : undefined;

  if (metric && placement !== "free") {
    progress.stage("placing");
    const placed = placeFrontally(linear, shape, metric, { placement, trajectory, hausdorff: allowedDistance(job) });
    if (!placed) progress.warn("--placement is left out: the mesh has edges or vertices that lie on one another");
    linear = placed ?? linear;
  }
  progress.stage("curving");
  const hug = settings.geometry === "error" || settings.hausdorff !== undefined;
  const curved = curveToShape(linear, meshOrder, shape, model.complex, progress, hug);
  if (!metric) return { complex: curved.result(), after };

  if (isometric) bendToIsometry(curved, metric, isometric, progress);
  if (curve === "length" || curve === "distortion") bendToMetric(curved, metric, curve, progress);
  const { cells } = curved;
  const goal = plan.model && { probes: probesOf(job, plan.order), order: plan.order, norm: parseNorm(settings.norm) };
  if (curve === "error" && !goal) throw new InputError("--curve error needs a field or a formula to follow");
  const errors =
    goal && (meshOrder > 1 ? bendToError(curved, goal, curve === "error", progress) : plan.errorsOn?.(cells));
  if (goal && errors && after.errors)
    warnOfGreaterError(combineErrors(errors, goal.norm) / combineErrors(after.errors, goal.norm), progress);
  after = { cells, metric: metric.atNodes(cells), errors, curved: meshOrder > 1 };
  return { complex: curved.result(), after };
}

/** How far straight sides may lie from the shape. Those of higher order bend to it, so their corners may lie far apart. */
export function allowedDistance({ model, settings, meshOrder }: CurvingJob): number {
  return meshOrder > 1 ? Infinity : (settings.hausdorff ?? defaultHausdorff(model.complex));
}

/** A solver's basis is polynomial in the reference triangle, so edges that bend for the metric's sake can cost accuracy. */
function warnOfGreaterError(ratio: number, progress: Progress): void {
  if (ratio > 2 && ratio < Infinity)
    progress.warn(
      `shaping the triangles made the estimated error ${ratio.toFixed(1)} times as large: --curve error lowers it`,
    );
}

/** A formula is read anew wherever it is needed; a field is recovered once, on the input. */
function probesOf({ input, model, settings }: CurvingJob, order: number): Probe[] {
  const cells = model.complex.simplices[2];
  const { followed } = chooseFollowed(input, cells, model.cellElements, settings, false);
  const [sites, locator] = [findSites(cells), new Locator(cells)];
  const formulaProbe =
    ({ name }: Followed): Probe =>
    (own, degree) => {
      const alone = { ...settings, field: [], function: [name], metric: [], weight: [] };
      const [formula] = chooseFollowed(input, own, model.cellElements, alone, true).followed;
      const [samples] = formula.samples(findSites(own), degree);
      return samples;
    };
  return followed.flatMap((one) => {
    const steps = [...one.samples(sites, order)];
    const weight = weightOf(one, followed, steps.map(rangeOf));
    const weighted = (samples: Samples): Samples => ({
      ...samples,
      values: samples.values.map((value) => weight * value),
    });
    return steps.map((samples): Probe => {
      const probe =
        one.degree === undefined
          ? formulaProbe(one)
          : recoveredProbe(locator, sites, samples, Math.max(order, samples.degree) + 2);
      return (own, degree) => weighted(probe(own, degree));
    });
  });
}
