import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { allowPrograms } from "../external/run.js";
import type { Progress } from "../support/progress.js";
import { adapt } from "./adapt.js";
import { check } from "./check.js";
import { convert } from "./convert.js";
import type { Measured } from "./figures.js";
import { meshGeometry } from "./mesh.js";
import { exportMetric } from "./metric.js";
import { meshOptions } from "./options/geometry.js";
import { loadScene, type SceneRequest } from "./preview/load.js";
import type { AdaptReport } from "./report.js";
import { listTargets } from "./targets.js";

/** The file that a command works on. */
export interface Source {
  path: string;
  /** Its unsaved text. */
  text?: string;
  /** Whether the workspace is. Only then may programs run. */
  trusted: boolean;
}

/** As the settings and the form give them. Each job checks its own. */
export type Options = Record<string, unknown>;

/** What the editor's commands and its preview run in a worker. */
export const EDITOR_JOBS = {
  adapt: onSource(async (progress, { path, text }, options: Options, output: string) => {
    let measured: Measured[] = [];
    const onMeasured = (...both: Measured[]): void => void (measured = both);
    const report: AdaptReport = await adapt(path, { ...options, output, text, onMeasured }, progress);
    return { report, measured };
  }),
  exportMetric: onSource((progress, { path, text }, options: Options, output: string) =>
    exportMetric(path, { ...options, output, text }, progress),
  ),
  convert: onSource((_, { path, text }, options: Options, output: string) =>
    convert(path, output, { ...options, text }),
  ),
  meshGeometry: onSource((progress, { path, text }, options: Options, output: string) => {
    const own = Object.entries(options).filter(([key]) => key in meshOptions);
    return meshGeometry(path, { ...Object.fromEntries(own), output, text }, progress);
  }),
  checkQuality: onSource(
    async (progress, { path, text }, options: Options) =>
      (await check(path, { ...options, text }, progress)).diagnostics,
  ),
  listTargets: onSource((_, { path, text }, options: Options) => listTargets(path, text, options)),
  scene: onSource((_, { path, text }, request: SceneRequest) => loadScene(path, text, request)),
};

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
