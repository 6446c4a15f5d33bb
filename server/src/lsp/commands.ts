import { LSPErrorCodes, ResponseError, type CancellationToken, type Connection } from "vscode-languageserver";
import { adaptedPath } from "../jobs/files.js";
import { describeOptions } from "../jobs/options/describe.js";
import { OPTION_GROUPS } from "../jobs/options/index.js";
import { budgetOptions } from "../jobs/options/target.js";
import type { Jobs } from "../jobs/workers/jobs.js";
import type { WorkerPool } from "../jobs/workers/pool.js";
import { CancelledError } from "../jobs/workers/worker.js";
import {
  ADAPTED_PATH_REQUEST,
  JOB_REQUEST,
  OPTIONS_REQUEST,
  PROGRESS_NOTIFICATION,
  type JobFailure,
  type JobParams,
  type JobProgress,
  type OptionGroup,
} from "../protocol/index.js";
import { InputError, ProgramError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";

/** Answers the requests behind the editor's commands and its preview. */
export function serveCommands(connection: Connection, workers: WorkerPool<Jobs>): void {
  connection.onRequest(OPTIONS_REQUEST, optionGroups);
  connection.onRequest(ADAPTED_PATH_REQUEST, ({ path }: { path: string }) => adaptedPath(path));
  connection.onRequest(JOB_REQUEST, async ({ id, name, args }: JobParams, token: CancellationToken) => {
    const control = new AbortController();
    if (token.isCancellationRequested) control.abort();
    token.onCancellationRequested(() => control.abort());
    try {
      return await workers.run(name, args as never, { progress: relay(connection, id), signal: control.signal });
    } catch (error) {
      return asResponse(error as Error);
    }
  });
}

function optionGroups(): OptionGroup[] {
  return Object.entries(OPTION_GROUPS).map(([heading, declarations]) => ({
    heading,
    exclusive: declarations === budgetOptions,
    options: describeOptions(declarations),
  }));
}

function relay(connection: Connection, id: number): Progress {
  let stage = "";
  const advance = (share: number, detail?: string): void =>
    void connection.sendNotification(PROGRESS_NOTIFICATION, { id, stage, share, detail } satisfies JobProgress);
  return {
    advance,
    stage(name) {
      stage = name;
      advance(0);
    },
    warn: (message) => connection.console.warn(message),
  };
}

function asResponse(error: Error): ResponseError<JobFailure> {
  if (error instanceof CancelledError) return new ResponseError(LSPErrorCodes.RequestCancelled, error.message);
  const failure: JobFailure =
    error instanceof InputError
      ? { place: error.place, reason: error.reason }
      : error instanceof ProgramError
        ? {}
        : { stack: error.stack };
  return new ResponseError(LSPErrorCodes.RequestFailed, error.message, failure);
}
