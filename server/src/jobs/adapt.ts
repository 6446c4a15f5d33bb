import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { adaptMesh } from "./adaptMesh.js";
import type { Engine } from "./job.js";
import { claimOutput } from "./disk/claim.js";
import type { Measured } from "./figures.js";
import { adaptedPath, checkOutput, outputFormat, saveMesh } from "./files.js";
import { loadInput, type Input } from "./input.js";
import { Logbook } from "./logbook.js";
import { adaptWithSolver } from "./loop/withSolver.js";
import { settleOptions, type AdaptOptions, type AdaptSettings } from "./options/index.js";
import { parmmgEngine } from "./parmmg/engine.js";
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
export function adapt(
  input: string,
  request: AdaptRequest = {},
  progress: Partial<Progress> = {},
): Promise<AdaptReport> {
  return adaptWith(parmmgEngine, input, request, progress);
}

/** `engineFor` gives what stands for ParMmg, if that is the engine. */
export async function adaptWith(
  engineFor: (output: string) => Engine,
  input: string,
  request: AdaptRequest,
  progress: Partial<Progress>,
): Promise<AdaptReport> {
  const { output = adaptedPath(input), text, onMeasured, ...options } = request;
  const settings = settleOptions(options);
  const log = new Logbook(progress);
  const crew = new Threads(settings.threads);
  try {
    const inputs = [input, settings.solution, settings.shape, ...settings.metric];
    checkOutput(output, ...inputs);
    // The loop writes the output itself, after each pass.
    const destination = settings.solver === undefined ? claimOutput(output, log) : () => output;
    const given = await loadJobInput(input, settings, log, text);
    const format = outputFormat(output, given.format, settings);

    const engine = settings.engine === "parmmg" ? engineFor(output) : undefined;
    const context = { progress: log, crew, shapeFor: given.shapeFor, engine };
    const { mesh, figures, before, after } = await (settings.solver === undefined
      ? adaptMesh(given.mesh, settings, context)
      : adaptWithSolver(given, settings.solver, { inputs, output, format }, settings, context));

    log.stage("writing");
    const written = destination();
    for (const warning of saveMesh(written, given.toSave(mesh), format, { renumber: true })) log.warn(warning);
    onMeasured?.(before, after);
    return { input, output: written, ...figures, stages: log.stages(), warnings: log.warnings };
  } catch (error) {
    throw error instanceof InputError ? error.inFile(input) : error;
  } finally {
    crew.dismiss();
  }
}

/** The input with the fields of `--solution`. A script's element order becomes that of the settings. */
export async function loadJobInput(
  path: string,
  settings: AdaptSettings,
  progress: Progress,
  text?: string,
): Promise<Input> {
  progress.stage("reading");
  const input = await loadInput(path, settings, progress, text);
  if (settings.curve === "boundary" || input.meshOrder !== 1) settings.meshOrder ??= input.meshOrder;
  return input;
}
