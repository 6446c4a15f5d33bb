import type { Progress } from "../../support/progress.js";
import { onTemporary } from "../../support/temporary.js";
import { packError, type JobRequest, type WorkerMessage } from "./messages.js";

/** Functions whose arguments and result can be cloned. Each is handed a Progress first. */
export type JobTable = Record<string, (progress: Progress, ...args: never[]) => unknown>;

const MILLISECONDS_BETWEEN_REPORTS = 50;

/** Makes this process a worker of `WorkerPool`. */
export function serveJobs(jobs: JobTable): void {
  const parent = process.ppid;
  const send = (message: WorkerMessage): void => {
    // A busy worker never sees the channel close, and must not go on to write a file that nobody waits for.
    if (process.ppid !== parent) process.exit(1);
    process.send?.(message);
  };
  let lastReport = 0;
  const progress: Progress = {
    stage: (name) => send({ kind: "stage", name }),
    warn: (message) => send({ kind: "warn", message }),
    advance(share, detail) {
      if (performance.now() < lastReport + MILLISECONDS_BETWEEN_REPORTS) return;
      lastReport = performance.now();
      send({ kind: "advance", share, detail });
    },
  };
  onTemporary((path) => send({ kind: "temporary", path }));
  process.on("disconnect", () => process.exit());
  process.on("message", async ({ name, args }: JobRequest) => {
    try {
      const result = await jobs[name](progress, ...(args as never[]));
      send({ kind: "done", result, bytesHeld: process.memoryUsage.rss() });
    } catch (error) {
      send({ kind: "failed", error: packError(error) });
    }
  });
}
