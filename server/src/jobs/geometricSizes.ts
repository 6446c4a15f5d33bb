import { FieldMetric } from "../estimate/fieldMetric.js";
import { featureMetric } from "../estimate/geometry/features.js";
import { surfaceErrorModel } from "../estimate/geometry/surfaceError.js";
import { parseNorm } from "../estimate/norm.js";
import type { Complex, Shape } from "../mesh/complex.js";
import { boundingBox } from "../mesh/mesh.js";
import { grade } from "../metric/gradation.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import type { AdaptSettings } from "./options/index.js";

/** By the dimension of the cells. Sizes inside a volume come from the gradation alone. */
const ERROR_GRADATION = [0, 0, 3, 1.5];
const ERROR_ANISOTROPY = 100;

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

  const model = complex.planar ? undefined : surfaceErrorModel(complex, shape, meshOrder, parseNorm(settings.norm));
  if (!model) {
    const reason = complex.planar ? "the mesh is plane" : "every surface is flat or frozen";
    throw new InputError(`--geometry error needs a curved surface, and ${reason}; try --geometry features`);
  }
  const cells = complex.simplices[complex.dim];
  const { diagonal } = boundingBox(cells.points, cells.nodes);
  const limits = { hmin: 1e-6 * diagonal, hmax: diagonal / 2, anisotropy: settings.maxAnisotropy ?? ERROR_ANISOTROPY };
  const gaps = await FieldMetric.of(model, settings.method, limits);
  const metric = gaps.metricAt(gaps.levelFor(model.cells.count));
  const { gradation = ERROR_GRADATION[complex.dim], gradationSpace } = settings;
  return gradation === "off" ? metric : grade(cells, metric, gradation, gradationSpace);
}
