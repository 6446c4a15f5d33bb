import { spreadFromCorners } from "../metric/spread.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { loadJobInput } from "./adapt.js";
import { checkOutput, saveMetric } from "./files.js";
import { prepareJob } from "./job.js";
import { Logbook } from "./logbook.js";
import { settleOptions, type AdaptOptions } from "./options/index.js";
import { planPass, startOf } from "./pass.js";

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
  progress: Partial<Progress> = {},
): Promise<MetricReport> {
  const settings = settleOptions(options);
  if (settings.method === "hierarchical")
    throw new InputError("--method hierarchical uses no metric, so it has none to write");
  checkOutput(output, input, settings.solution, ...settings.metric);
  const log = new Logbook(progress);
  try {
    const { mesh, format, shapeFor } = await loadJobInput(input, settings, log, text);
    const job = await prepareJob(mesh, settings, { progress: log, shapeFor });
    const start = startOf(job);
    const { plan, metric } = await planPass(job, start);
    if (plan.warning) log.warn(plan.warning);
    const elements = Math.round(plan.elementsIn(metric));
    log.stage("writing");
    saveMetric(output, mesh, spreadFromCorners(start.cells, metric), format);
    const estimatedError = plan.errorOn?.(start.cells);
    return { input, output, order: plan.order, elements, estimatedError, warnings: log.warnings };
  } catch (error) {
    throw error instanceof InputError ? error.inFile(input) : error;
  }
}
