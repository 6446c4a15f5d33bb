import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { ALONE, shared, type Crew, type Task } from "../../support/crew.js";
import { FINISHED, takeParts, type Assignment, type Outcome } from "./messages.js";
import { withSharedArrays } from "./share.js";

interface Helper {
  worker: Worker;
  port: MessagePort;
}

/**
 * This thread and its helpers, which start when there is first work for them. `run` blocks, so the engine needs no
 * promises; and as this thread takes parts too, a helper that is slow to start, or never does, costs nothing.
 */
export class Threads implements Crew {
  private readonly helpers: Helper[] = [];
  private readonly underWay = new Map<number, Outcome[]>();
  private assigned = 0;

  constructor(
    private readonly count = availableParallelism(),
    private readonly script = join(import.meta.dirname, "thread.cjs"),
  ) {}

  run<Data, Result>(task: Task<Data, Result>, data: Data, parts: number): Result[] {
    const wanted = Math.min(this.count, parts) - 1;
    while (this.helpers.length < wanted && existsSync(this.script)) this.hire();
    return this.assign(this.helpers.slice(0, Math.max(0, wanted)), task, data, parts)();
  }

  /** No helper is hired for this: where none has had work yet, the mesh is small. */
  start<Data, Result>(task: Task<Data, Result>, data: Data, parts: number): () => Result[] {
    return this.assign(this.helpers.slice(0, parts), task, data, parts);
  }

  dismiss(): void {
    for (const { worker, port } of this.helpers.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }

  private assign<Data, Result>(helpers: Helper[], task: Task<Data, Result>, data: Data, parts: number): () => Result[] {
    if (!helpers.length) return ALONE.start(task, data, parts);
    const counters = shared(Int32Array, 2);
    const id = this.assigned++;
    const assignment: Assignment = { id, task: task.name, data, parts, counters };
    const outcomes: Outcome[] = [];
    this.underWay.set(id, outcomes);
    // This thread keeps to the original: the copy's objects have another layout, for which it would compile all anew.
    const posted: Assignment = { ...assignment, data: withSharedArrays(data) };
    for (const { port } of helpers) port.postMessage(posted);
    return () => {
      takeParts(task, assignment, (outcome) => outcomes.push(outcome));
      for (let done; (done = Atomics.load(counters, FINISHED)) < parts;) Atomics.wait(counters, FINISHED, done);
      for (const { port } of helpers) {
        for (let reply; (reply = receiveMessageOnPort(port));) this.underWay.get(reply.message.id)?.push(reply.message);
      }
      this.underWay.delete(id);
      return resultsOf(task.name, outcomes);
    };
  }

  private hire(): void {
    const { port1, port2 } = new MessageChannel();
    const worker = new Worker(this.script, { workerData: port2, transferList: [port2], execArgv: [] });
    worker.on("error", () => port1.close());
    worker.unref();
    this.helpers.push({ worker, port: port1 });
  }
}

function resultsOf<Result>(task: string, outcomes: Outcome[]): Result[] {
  const results: Result[] = [];
  for (const outcome of outcomes) {
    if ("failure" in outcome) throw new Error(`${task} failed: ${outcome.failure}`);
    results[outcome.part] = outcome.result as Result;
  }
  return results;
}
