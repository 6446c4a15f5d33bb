import type { ErrorModel } from "../estimate/cellError.js";
import { curvedTerms } from "../estimate/curvedTerms.js";
import { recoverTerms, termsPerComponent, type RecoveryTask } from "../estimate/recovery.js";
import { taylorSeries } from "../estimate/taylor.js";
import { setIsotropic, TENSOR } from "../numeric/tensor.js";
import { InputError } from "../support/errors.js";
import { rangeOf, weightOf } from "./errorModel.js";
import type { Followed } from "./followed.js";
import type { AdaptSettings } from "./options/index.js";

/** What takes the place of the straight error model under `--curved-metric` or `--graph-metric`. */
export interface CurvedMetric {
  model?: ErrorModel;
  graph?: Float64Array;
  warning?: string;
}

export function curvedMetric(
  model: ErrorModel | undefined,
  followed: Followed[],
  settings: AdaptSettings,
): CurvedMetric {
  if (!settings.curvedMetric && !settings.graphMetric) return { model };
  const flag = settings.graphMetric ? "--graph-metric" : "--curved-metric";
  if (settings.curvedMetric && settings.graphMetric)
    throw new InputError(`give only one of --curved-metric and ${flag}`);
  if (!model) throw new InputError(`${flag} needs a field or a formula to follow`);
  const { cells, sites } = model;
  const { order } = model.derivatives;
  if (sites.dim === 3 || sites.onSurface) throw new InputError(`${flag} is for triangles in the plane`);
  if (settings.graphMetric && settings.error !== undefined)
    throw new InputError("--graph-metric is not made for an error: give a number of elements instead of --error");

  const tasks = followed.flatMap((one) => {
    const steps = [...one.samples(sites, order)];
    const weight = weightOf(one, followed, steps.map(rangeOf));
    return steps.map((samples) => ({ points: cells.points, sites, samples, order, weight }));
  });
  const seriesTo = (degree: number): Float64Array =>
    sideBySide(tasks, sites.count, (task) => taylorSeries(task, degree));
  if (settings.graphMetric) return { graph: graphMetric(model, seriesTo(1)) };

  const terms = sideBySide(tasks, sites.count, (task) => recoverTerms(task, 0, sites.count));
  const straight = { order, components: terms.length / (sites.count * termsPerComponent(2, order)), terms };
  const { derivatives, failed } = curvedTerms(cells, sites, straight, seriesTo(order + 1));
  const share = `${Math.ceil(100 * failed)}%`;
  const warning = `--curved-metric did not converge at ${share} of the vertices, which keep the metric of straight triangles`;
  return { model: { ...model, derivatives }, warning: failed ? warning : undefined };
}

/** The tasks' weighted results, site by site. */
function sideBySide(
  tasks: (RecoveryTask & { weight: number })[],
  siteCount: number,
  recover: (task: RecoveryTask) => Float64Array,
): Float64Array {
  const parts = tasks.map((task) => recover(task).map((entry) => task.weight * entry));
  const all = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  for (let site = 0, to = 0; site < siteCount; site++) {
    for (const part of parts) {
      const size = part.length / siteCount;
      all.set(part.subarray(site * size, (site + 1) * size), to);
      to += size;
    }
  }
  return all;
}

/** I + grad f grad f': lengths on the graph of the fields (Bawin 2024, 3.2.1). A vertex takes the sum over its sides. */
function graphMetric({ cells, sites }: ErrorModel, series: Float64Array): Float64Array {
  const metric = new Float64Array((TENSOR * cells.points.length) / 3);
  for (let at = 0; at < metric.length; at += TENSOR) setIsotropic(metric, at, 1);
  for (let from = 0; from < series.length; from += 3) {
    const site = Math.floor((from * sites.count) / series.length);
    const [x, y] = [0, 1].map(
      (axis) => series[from + 1] * sites.axes[9 * site + axis] + series[from + 2] * sites.axes[9 * site + 3 + axis],
    );
    [x * x, x * y, y * y].forEach((entry, k) => (metric[TENSOR * sites.vertices[site] + k] += entry));
  }
  return metric;
}
