import { fork, spawnSync, type ChildProcess } from "node:child_process";
import { rmSync } from "node:fs";
import type { Progress } from "../../support/progress.js";
import { unpackError, type JobRequest, type WorkerMessage } from "./messages.js";

export class CancelledError extends Error {
  override readonly name = "CancelledError";

  constructor() {
    super("Cancelled");
  }
}

export class WorkerDiedError extends Error {
  override readonly name = "WorkerDiedError";
}

const LAST_WORDS_KEPT = 4000;
const HAS_PROCESS_GROUPS = process.platform !== "win32";

/**
 * A process that runs one job at a time. A thread would be lighter, but would take the server with it when memory runs
 * out, and could not be stopped together with the programs that it has started.
 */
export class Worker {
  /** False once it has been told to stop, or has died. */
  alive = true;
  /** Its memory at the end of its last job. */
  bytesHeld = 0;
  private readonly child: ChildProcess;
  private job?: { progress: Progress; resolve(result: unknown): void; reject(error: Error): void };
  private temporaries: string[] = [];
  private lastWords = "";

  constructor(script: string) {
    this.child = fork(script, {
      serialization: "advanced",
      detached: HAS_PROCESS_GROUPS,
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      execArgv: [],
    });
    this.child.stderr?.on("data", (chunk) => (this.lastWords = (this.lastWords + chunk).slice(-LAST_WORDS_KEPT)));
    this.child.on("message", (message: WorkerMessage) => this.receive(message));
    this.child.on("error", (error) => (this.lastWords += error.message));
    // The programs that it started would keep its pipes open.
    this.child.on("exit", () => this.killAll());
    this.child.on("close", (status, signal) => this.cleanUp(signal ?? `status ${status}`));
  }

  run(request: JobRequest, progress: Progress): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.job = { progress, resolve, reject };
      this.temporaries = [];
      this.lastWords = "";
      this.child.send(request);
    });
  }

  /** A job under way fails with CancelledError, once its temporary files are gone. */
  stop(): void {
    if (!this.alive) return;
    this.alive = false;
    this.killAll();
  }

  /** For when this process is about to end, and cannot wait for the worker to. */
  abandon(): void {
    this.stop();
    this.removeTemporaries();
  }

  private receive(message: WorkerMessage): void {
    const { job } = this;
    if (message.kind === "stage") job?.progress.stage(message.name);
    else if (message.kind === "advance") job?.progress.advance(message.share, message.detail);
    else if (message.kind === "warn") job?.progress.warn(message.message);
    else if (message.kind === "temporary") this.temporaries.push(message.path);
    else {
      this.job = undefined;
      this.temporaries = [];
      if (message.kind === "failed") return job?.reject(unpackError(message.error));
      this.bytesHeld = message.bytesHeld;
      job?.resolve(message.result);
    }
  }

  private killAll(): void {
    const { pid, exitCode } = this.child;
    if (pid === undefined) return;
    try {
      if (HAS_PROCESS_GROUPS) process.kill(-pid, "SIGKILL");
      else if (exitCode === null) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    } catch {
      // They have all ended already.
    }
  }

  private removeTemporaries(): void {
    for (const path of this.temporaries.splice(0)) {
      try {
        rmSync(path, { recursive: true, force: true, maxRetries: 3 });
      } catch (error) {
        this.job?.progress.warn(`${path} could not be removed: ${(error as Error).message}`);
      }
    }
  }

  private cleanUp(cause: string): void {
    const wasStopped = !this.alive;
    this.alive = false;
    this.removeTemporaries();
    const outOfMemory = cause === "SIGKILL" || /out of memory/i.test(this.lastWords);
    const hint = outOfMemory ? "It may have run out of memory." : (/^.*Error.*$/m.exec(this.lastWords)?.[0] ?? "");
    this.job?.reject(
      wasStopped ? new CancelledError() : new WorkerDiedError(`The worker process died (${cause}). ${hint}`.trim()),
    );
  }
}
