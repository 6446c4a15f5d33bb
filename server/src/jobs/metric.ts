import { classify } from "../mesh/classify/classify.js";
import { shapeOf } from "../mesh/shape/shape.js";
import { spreadFromCorners } from "../metric/spread.js";
import { InputError } from "../support/errors.js";
import { SILENT, type Progress } from "../support/progress.js";
import { wantedElements } from "./budget.js";
import { checkOutput, saveMetric } from "./files.js";
import { geometricSizes } from "./geometricSizes.js";
import { loadInput } from "./input.js";
import { planMetric } from "./metricPlan.js";
import { settleOptions, type AdaptOptions } from "./options/index.js";

export interface MetricReport {
  input: string;
  output: string;
  /** The degree of the solver's elements. */
  order: number;
  /** How many unit elements the metric holds. */
  elements: number;
  /** That of the input, if a field or a formula is followed. */
  estimatedError?: number;
  warnings: string[];
}

/** Writes the metric that `adapt` would follow, at the input's nodes, for another mesher. */
export async function exportMetric(
  input: string,
  { output, text, ...options }: AdaptOptions & { output: string; text?: string },
  progress: Progress = SILENT,
): Promise<MetricReport> {
  const settings = settleOptions(options);
  if (settings.method === "hierarchical")
    throw new InputError("--method hierarchical uses no metric, so it has none to write");
  checkOutput(output, input, settings.solution, ...settings.metric);
  progress.stage("read");
  const warnings: string[] = [];
  const noting: Progress = {
    stage: (name) => progress.stage(name),
    advance: (share, detail) => progress.advance(share, detail),
    warn: (message) => warnings.push(message),
  };
  const { mesh, format } = await loadInput(input, settings, noting, text);
  try {
    const { complex, cellElements } = classify(mesh, settings, noting);
    const cells = complex.simplices[complex.dim];
    const meshOrder = settings.meshOrder ?? cells.order;
    const sizes =
      settings.geometry && (await geometricSizes(complex, shapeOf(complex, settings), settings, meshOrder, noting));
    const plan = await planMetric(mesh, cells, settings, { cellElements, sizes }, noting);
    if (plan.warning) noting.warn(plan.warning);
    const metric = plan.metricFor(wantedElements(settings, cells, plan));
    const elements = Math.round(plan.elementsIn(metric));
    progress.stage("write");
    saveMetric(output, mesh, spreadFromCorners(cells, metric), format);
    return { input, output, order: plan.order, elements, estimatedError: plan.errorOn?.(cells), warnings };
  } catch (error) {
    throw error instanceof InputError ? error.inFile(input) : error;
  }
}
