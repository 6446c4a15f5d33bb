// What the extension and the server say to each other beyond the Language Server Protocol. Scenes hold typed arrays,
// so these messages need a channel that clones rather than one that speaks JSON.
import type { EDITOR_JOBS } from "../jobs/editor.js";
import type { OptionDescription } from "../jobs/options/describe.js";
import type { Place } from "../support/errors.js";

export type { Problem } from "../formats/parsed.js";
export type { Options, Source } from "../jobs/editor.js";
export type { OptionDescription, OptionValue } from "../jobs/options/describe.js";
export type { Measured } from "../jobs/figures.js";
export type * from "../jobs/preview/scene.js";
export type { AdaptReport, MeshFigures, PassFigures } from "../jobs/report.js";

/** Runs a job in a worker. Cancelling the request kills the worker. */
export const JOB_REQUEST = "anisomesh/job";
/** Sent by the server while a job runs. */
export const PROGRESS_NOTIFICATION = "anisomesh/progress";
/** Answers with the OptionGroup list. */
export const OPTIONS_REQUEST = "anisomesh/options";
/** Answers `{ path }` with the path to which that file is adapted by default. */
export const ADAPTED_PATH_REQUEST = "anisomesh/adaptedPath";

type EditorJobs = typeof EDITOR_JOBS;
export type JobName = keyof EditorJobs;
export type JobArguments<Name extends JobName> =
  Parameters<EditorJobs[Name]> extends [unknown, ...infer Rest] ? Rest : never;
export type JobResult<Name extends JobName> = Awaited<ReturnType<EditorJobs[Name]>>;

export interface JobParams {
  id: number;
  name: JobName;
  args: unknown[];
}

export interface JobProgress {
  id: number;
  stage: string;
  /** Of the stage. */
  share: number;
  detail?: string;
}

/** The `data` of a job's error. */
export interface JobFailure {
  place?: Place;
  /** The message without the place. */
  reason?: string;
  /** Given for a fault of ours. */
  stack?: string;
}

export interface OptionGroup {
  heading: string;
  /** Whether at most one of them may be given. */
  exclusive: boolean;
  options: OptionDescription[];
}
