import { rmSync } from "node:fs";
import { onTemporary } from "../support/temporary.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * A handler cannot run while we compute, so for the most part there is none, and Ctrl-C ends the process at once. Only
 * from the making of a temporary file until the next pause is a signal held, so that the file is finished or removed.
 */
export function deferSignalsWhileWriting(): void {
  const temporaries: string[] = [];
  const release = (): void => SIGNALS.forEach((signal) => process.off(signal, end));
  function end(signal: NodeJS.Signals): void {
    for (const path of temporaries) rmSync(path, { recursive: true, force: true });
    release();
    process.kill(process.pid, signal);
  }
  onTemporary((path) => {
    temporaries.push(path);
    release();
    for (const signal of SIGNALS) process.on(signal, end);
    // Signals that have arrived are delivered between two turns of the event loop.
    setImmediate(() => setImmediate(release));
  });
}
