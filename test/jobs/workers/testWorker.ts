import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { serveJobs, type JobTable } from "../../../server/src/jobs/workers/serve.js";
import { InputError } from "../../../server/src/support/errors.js";
import { noteTemporary } from "../../../server/src/support/temporary.js";

const JOBS = {
  double: (_, values: Float64Array) => ({ pid: process.pid, values: values.map((value) => 2 * value) }),
  refuse() {
    throw new InputError("no good", { file: "a.msh", line: 3 });
  },
  die: () => process.kill(process.pid, "SIGKILL"),
  /** Makes a file, starts a program that keeps writing it, and never yields. */
  spin(progress, path: string) {
    noteTemporary(path);
    writeFileSync(path, "");
    spawn(process.execPath, ["-e", "setInterval(() => fs.writeFileSync(process.argv[1], ''), 5)", path]);
    progress.stage("spinning");
    for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
} satisfies JobTable;

export type TestJobs = typeof JOBS;

serveJobs(JOBS);
