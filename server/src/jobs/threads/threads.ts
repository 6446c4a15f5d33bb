import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { ALONE, shared, type Crew, type Task } from "../../support/crew.js";
import { FINISHED, takeParts, type Assignment, type Outcome } from "./messages.js";
import { withSharedArrays } from "./share.js";

/**
 * This thread and its helpers, which start when there is first work for them. `run` blocks, so the engine needs no
 * promises; and as this thread takes parts too, a helper that is slow to start, or never does, costs nothing.
 */
export class Threads implements Crew {
  private readonly helpers: { worker: Worker; port: MessagePort }[] = [];

  constructor(
    private readonly count = availableParallelism(),
    private readonly script = join(import.meta.dirname, "thread.cjs"),
  ) {}

  run<Data, Result>(task: Task<Data, Result>, data: Data, parts: number): Result[] {
    const wanted = Math.min(this.count, parts) - 1;
    if (wanted < 1 || !existsSync(this.script)) return ALONE.run(task, data, parts);
    while (this.helpers.length < wanted) this.hire();

    const counters = shared(Int32Array, 2);
    const assignment: Assignment = { task: task.name, data: withSharedArrays(data), parts, counters };
    const outcomes: Outcome[] = [];
    for (const { port } of this.helpers.slice(0, wanted)) port.postMessage(assignment);
    takeParts(task, assignment, (outcome) => outcomes.push(outcome));
    for (let done; (done = Atomics.load(counters, FINISHED)) < parts;) Atomics.wait(counters, FINISHED, done);
    for (const { port } of this.helpers) {
      for (let reply; (reply = receiveMessageOnPort(port));) outcomes.push(reply.message);
    }

    const results: Result[] = [];
    for (const outcome of outcomes) {
      if ("failure" in outcome) throw new Error(`${task.name} failed: ${outcome.failure}`);
      results[outcome.part] = outcome.result as Result;
    }
    return results;
  }

  dismiss(): void {
    for (const { worker, port } of this.helpers.splice(0)) {
      port.close();
      void worker.terminate();
    }
  }

  private hire(): void {
    const { port1, port2 } = new MessageChannel();
    const worker = new Worker(this.script, { workerData: port2, transferList: [port2], execArgv: [] });
    worker.on("error", () => port1.close());
    worker.unref();
    this.helpers.push({ worker, port: port1 });
  }
}
