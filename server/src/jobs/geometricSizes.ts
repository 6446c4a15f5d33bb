import { FieldMetric } from "../estimate/fieldMetric.js";
import { featureMetric } from "../estimate/geometry/features.js";
import { curvatureMetric } from "../estimate/geometry/hausdorff.js";
import { surfaceErrorModel } from "../estimate/geometry/surfaceError.js";
import { parseNorm } from "../estimate/norm.js";
import type { Complex, Shape } from "../mesh/complex.js";
import { boundingBox } from "../mesh/mesh.js";
import { grade } from "../metric/gradation.js";
import { intersectMetrics } from "../metric/intersect.js";
import { ALONE } from "../support/crew.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import type { AdaptSettings } from "./options/index.js";

/** By the dimension of the cells. Sizes inside a volume come from the gradation alone. */
const ERROR_GRADATION = [0, 0, 3, 1.5];
const ERROR_ANISOTROPY = 100;
/** The largest distance on the largest triangle that fits a metric, over the mean distance on a unit one. */
const PEAK_OVER_MEAN = 20;

/** The metric that `--geometry` asks for at the vertices of a complex that was made from `input`. */
export async function geometricSizes(
  complex: Complex,
  shape: Shape,
  settings: AdaptSettings,
  meshOrder: number,
  progress: Progress,
  input = complex,
): Promise<Float64Array | undefined> {
  if (settings.geometry === undefined) return undefined;
  progress.stage("geometry");
  if (settings.geometry === "features") return featureMetric(complex, shape, settings, input);

  const surfaces = await surfaceMetrics(complex, shape, settings, meshOrder, settings.norm);
  if (!surfaces) {
    const reason = complex.planar ? "the mesh is plane" : "every surface is flat or frozen";
    throw new InputError(`--geometry error needs a curved surface, and ${reason}; try --geometry features`);
  }
  const metric = surfaces.family.metricAt(surfaces.family.levelFor(surfaces.count));
  const { gradation = ERROR_GRADATION[complex.dim], gradationSpace } = settings;
  return gradation === "off" ? metric : grade(complex.simplices[complex.dim], metric, gradation, gradationSpace);
}

/** The sizes that keep elements of this order near the shape, whatever else is asked. Undefined if all is flat. */
export async function shapeBounds(
  complex: Complex,
  shape: Shape,
  settings: AdaptSettings,
  meshOrder: number,
): Promise<Float64Array | undefined> {
  const { hausdorff } = settings;
  const bounds = curvatureMetric(complex, shape, settings, meshOrder);
  if (!bounds || hausdorff === undefined || meshOrder === 1) return bounds;
  // Curved triangles follow the curvature, and miss by how it changes.
  const family = (await surfaceMetrics(complex, shape, { ...settings, method: "auto" }, meshOrder, "Linf"))?.family;
  if (!family) return bounds;
  return intersectMetrics(
    bounds,
    family.metricAt(family.levelFor(family.elementsForError(hausdorff / PEAK_OVER_MEAN))),
  );
}

/** The metrics that bring the curved surfaces' triangles nearest to them, and how many of those there are now. */
async function surfaceMetrics(
  complex: Complex,
  shape: Shape,
  { method, maxAnisotropy = ERROR_ANISOTROPY }: AdaptSettings,
  meshOrder: number,
  norm: string,
): Promise<{ family: FieldMetric; count: number } | undefined> {
  const model = complex.planar ? undefined : surfaceErrorModel(complex, shape, meshOrder, parseNorm(norm));
  if (!model) return undefined;
  const { diagonal } = boundingBox(complex.points, complex.simplices[complex.dim].nodes);
  const limits = { hmin: 1e-6 * diagonal, hmax: diagonal, anisotropy: maxAnisotropy };
  const noSeries = (): never => {
    throw new InputError("--method isocontour follows a field's contours, so it does not apply to --geometry error");
  };
  return { family: await FieldMetric.of(model, method, limits, ALONE, noSeries), count: model.cells.count };
}
