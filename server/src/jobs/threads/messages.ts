import type { Task } from "../../support/crew.js";

/** The slots of an assignment's counters. */
export const TAKEN = 0;
export const FINISHED = 1;

export interface Assignment {
  id: number;
  task: string;
  data: unknown;
  parts: number;
  counters: Int32Array;
}

export type Outcome = { part: number; result: unknown } | { part: number; failure: string };

/** Takes parts until none is left. A thread that comes too late does not even open the task. */
export function takeParts(
  task: Task<never, unknown>,
  { data, parts, counters }: Assignment,
  done: (outcome: Outcome) => void,
): void {
  let work: ((part: number) => unknown) | undefined;
  for (let part = Atomics.add(counters, TAKEN, 1); part < parts; part = Atomics.add(counters, TAKEN, 1)) {
    try {
      work ??= task.open(data as never);
      done({ part, result: work(part) });
    } catch (error) {
      done({ part, failure: (error as Error).stack ?? String(error) });
    }
    Atomics.add(counters, FINISHED, 1);
    Atomics.notify(counters, FINISHED);
  }
}
