import { classify, type Model } from "../mesh/classify/classify.js";
import type { Complex, Shape } from "../mesh/complex.js";
import type { Mesh } from "../mesh/mesh.js";
import { shapeOf } from "../mesh/shape/shape.js";
import type { Budget } from "../remesh/remesh.js";
import { Remesher } from "../remesh/remesher.js";
import type { Crew } from "../support/crew.js";
import type { Progress } from "../support/progress.js";
import { allowedDistance, meshOrderFor } from "./curving.js";
import type { AdaptSettings } from "./options/index.js";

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

/** What no pass changes. Every pass follows the input's shape and takes its fields, so neither drifts. */
export interface Job extends AdaptContext {
  input: Mesh;
  model: Model;
  shape: Shape;
  settings: AdaptSettings;
  meshOrder: number;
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

export function remesherFor(job: Job, complex: Complex, metric: Float64Array): Remesher {
  return new Remesher(complex, job.shape, metric, { hausdorff: allowedDistance(job), crew: job.crew });
}
