import { InputError } from "../support/errors.js";
import { SILENT, type Progress } from "../support/progress.js";
import { adaptMesh } from "./adaptMesh.js";
import type { Measured } from "./figures.js";
import { adaptedPath, checkOutput, outputFormat, saveMesh, withSolution } from "./files.js";
import { loadInput } from "./input.js";
import { Logbook } from "./logbook.js";
import { adaptWithSolver } from "./loop/withSolver.js";
import { settleOptions, type AdaptOptions } from "./options/index.js";
import type { AdaptReport } from "./report.js";
import { Threads } from "./threads/threads.js";

export interface AdaptRequest extends AdaptOptions {
  /** The file to write; NAME.adapted.EXTENSION beside the input if none is given. */
  output?: string;
  /** The input's text, where an editor holds a newer one than the file. */
  text?: string;
  /** Is shown the cells before and after, with their metric and errors. */
  onMeasured?(before: Measured, after: Measured): void;
}

/** Reads a mesh, adapts it and writes the result, whole or not at all. */
export async function adapt(
  input: string,
  request: AdaptRequest = {},
  progress: Progress = SILENT,
): Promise<AdaptReport> {
  const { output = adaptedPath(input), text, onMeasured, ...options } = request;
  const settings = settleOptions(options);
  const log = new Logbook(progress);
  const crew = new Threads(settings.threads);
  try {
    const inputs = [input, settings.solution, settings.shape, ...settings.metric];
    checkOutput(output, ...inputs);
    log.stage("reading");
    const parsed = await loadInput(input, settings, log, text);
    if (settings.curve === "boundary" || parsed.meshOrder !== 1) settings.meshOrder ??= parsed.meshOrder;
    const format = outputFormat(output, parsed.format, settings);
    const given = settings.solution === undefined ? parsed.mesh : withSolution(parsed.mesh, settings.solution);

    const context = { progress: log, crew, shapeFor: parsed.shapeFor };
    const { mesh, figures, before, after } = await (settings.solver === undefined
      ? adaptMesh(given, settings, context)
      : adaptWithSolver({ ...parsed, mesh: given }, settings.solver, { inputs, output, format }, settings, context));

    log.stage("writing");
    for (const warning of saveMesh(output, parsed.toSave(mesh), format, { renumber: true })) log.warn(warning);
    onMeasured?.(before, after);
    return { input, output, ...figures, stages: log.stages(), warnings: log.warnings };
  } catch (error) {
    throw error instanceof InputError ? error.inFile(input) : error;
  } finally {
    crew.dismiss();
  }
}
