import { SILENT, type Progress } from "../../support/progress.js";
import type { JobTable } from "./serve.js";
import { CancelledError, Worker } from "./worker.js";

const MOST_IDLE_WORKERS = 2;
/** A worker is kept for its compiled code, unless that means keeping this much memory. */
const MOST_IDLE_BYTES = 600e6;

type ArgumentsOf<Job> = Job extends (progress: Progress, ...args: infer Arguments) => unknown ? Arguments : never;

export interface JobControl {
  progress?: Progress;
  /** Kills the worker and whatever it has started. */
  signal?: AbortSignal;
}

/** Runs each job in a process of its own, so that it neither waits for another job nor fails with one. */
export class WorkerPool<Jobs extends JobTable> {
  private idle: Worker[] = [];
  private readonly busy = new Set<Worker>();

  /** `script` calls `serveJobs`. */
  constructor(private readonly script: string) {}

  /** Fails with the job's own error, with CancelledError or with WorkerDiedError. */
  async run<Name extends keyof Jobs & string>(
    name: Name,
    args: ArgumentsOf<Jobs[Name]>,
    { progress = SILENT, signal }: JobControl = {},
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    if (signal?.aborted) throw new CancelledError();
    this.idle = this.idle.filter((worker) => worker.alive);
    const worker = this.idle.pop() ?? new Worker(this.script);
    const stop = (): void => worker.stop();
    this.busy.add(worker);
    signal?.addEventListener("abort", stop);
    try {
      return (await worker.run({ name, args }, progress)) as Awaited<ReturnType<Jobs[Name]>>;
    } finally {
      signal?.removeEventListener("abort", stop);
      this.busy.delete(worker);
      if (this.idle.length < MOST_IDLE_WORKERS && worker.bytesHeld < MOST_IDLE_BYTES) this.idle.push(worker);
      else worker.stop();
    }
  }

  dispose(): void {
    for (const worker of [...this.idle.splice(0), ...this.busy]) worker.abandon();
  }
}
