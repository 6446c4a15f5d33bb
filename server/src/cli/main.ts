import { run } from "./program.js";
import { deferSignalsWhileWriting } from "./signals.js";

// A reader that has seen enough, as `head` has, is no fault.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}
deferSignalsWhileWriting();
void run(process.argv.slice(2), process).then((status) => (process.exitCode = status));
