import { basename, dirname, resolve } from "node:path";
import { existsSync } from "node:fs";
import { allowPrograms } from "../external/run.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { adapt } from "./adapt.js";
import { check } from "./check.js";
import { convert } from "./convert.js";
import type { Measured } from "./figures.js";
import { checkGeometry } from "./geo/check.js";
import { evaluateFile, includedFiles, type ScriptOptions } from "./geo/script.js";
import { isGeo } from "./input.js";
import { meshGeometry } from "./mesh.js";
import { exportMetric } from "./metric.js";
import { checked } from "./options/declare.js";
import { meshOptions } from "./options/geometry.js";
import { checkSchema } from "./options/quality.js";
import { loadScene, type SceneRequest } from "./preview/load.js";
import type { AdaptReport } from "./report.js";
import { listTargets } from "./targets.js";

/** The file that a command works on. */
export interface Source {
  path: string;
  /** Its unsaved text. */
  text?: string;
  /** The paths of all files that have unsaved edits. */
  unsaved?: string[];
  /** The unsaved texts of other scripts, which it may include, by path. */
  scripts?: Record<string, string>;
  /** Whether the workspace is. Only then may programs run. */
  trusted: boolean;
}

/** As the settings and the form give them. Each job checks its own. */
export type Options = Record<string, unknown>;

/** What the editor's commands and its preview run in a worker. */
export const EDITOR_JOBS = {
  adapt: onSource(async (progress, source, options: Options, output: string) => {
    requireOthersSaved(source, options);
    const { path, text } = source;
    let measured: Measured[] = [];
    const onMeasured = (...both: Measured[]): void => void (measured = both);
    const report: AdaptReport = await adapt(path, { ...options, output, text, onMeasured }, progress);
    return { report, measured };
  }),
  exportMetric: onSource((progress, source, options: Options, output: string) => {
    requireOthersSaved(source, options);
    return exportMetric(source.path, { ...options, output, text: source.text }, progress);
  }),
  convert: onSource((_, { path, text }, options: Options, output: string) =>
    convert(path, output, { ...options, text }),
  ),
  meshGeometry: onSource((progress, source, options: Options, output: string) => {
    const own = Object.fromEntries(Object.entries(options).filter(([key]) => key in meshOptions));
    requireOthersSaved(source, own);
    return meshGeometry(source.path, { ...own, output, text: source.text }, progress);
  }),
  checkQuality: onSource(async (progress, source, options: Options) => {
    const { path, text } = source;
    if (isGeo(path)) return checkGeometry(path, text, checked(checkSchema, options), asEdited(source)).diagnostics;
    return (await check(path, { ...options, text }, progress)).diagnostics;
  }),
  listTargets: onSource((_, { path, text }, options: Options) => listTargets(path, text, options)),
  scene: onSource((_, source, request: SceneRequest) => loadScene(source.path, source.text, request, asEdited(source))),
};

function asEdited({ scripts }: Source): ScriptOptions {
  return { openText: (path) => scripts?.[path] };
}

/** A job that writes a file reads the others from the disk, as Gmsh does. Their edits must not be passed over unseen. */
function requireOthersSaved({ path, text, unsaved = [] }: Source, { solution, shape, metric }: Options): void {
  const others = unsaved.filter((other) => other !== path);
  if (!others.length) return;
  const named = [solution, shape, metric].flat().filter((name) => typeof name === "string");
  const read = [...named];
  if (isGeo(path)) read.push(...includedFiles(evaluateFile(path, text)));
  for (const script of named.filter(isGeo)) read.push(...includedFiles(evaluateFile(script)));
  const file = others.find((other) => read.some((name) => resolve(name) === other));
  if (file) throw new InputError(`save it first: ${basename(path)} needs it, and it is read from the disk`, { file });
}

/** Runs a job as the command would run in the file's folder, so that options may name files from there. */
function onSource<Rest extends unknown[], Result>(
  job: (progress: Progress, source: Source, ...rest: Rest) => Result,
): (progress: Progress, source: Source, ...rest: Rest) => Promise<Awaited<Result>> {
  return async (progress, source, ...rest): Promise<Awaited<Result>> => {
    const home = process.cwd();
    allowPrograms(source.trusted);
    try {
      if (existsSync(dirname(source.path))) process.chdir(dirname(source.path));
      return await job(progress, source, ...rest);
    } finally {
      process.chdir(home);
    }
  };
}
