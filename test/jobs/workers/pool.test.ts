import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { buildSync } from "esbuild";
import { WorkerPool } from "../../../server/src/jobs/workers/pool.js";
import { CancelledError, WorkerDiedError } from "../../../server/src/jobs/workers/worker.js";
import { InputError } from "../../../server/src/support/errors.js";
import { SILENT } from "../../../server/src/support/progress.js";
import type { TestJobs } from "./testWorker.js";

const folder = mkdtempSync(join(tmpdir(), "anisomesh-test-"));
const outfile = join(folder, "worker.cjs");
buildSync({ entryPoints: [join(import.meta.dirname, "testWorker.ts")], outfile, bundle: true, platform: "node" });
const pool = new WorkerPool<TestJobs>(outfile);
const double = () => pool.run("double", [Float64Array.of(1, 2)]);

after(() => {
  pool.dispose();
  rmSync(folder, { recursive: true });
});

test("a worker passes typed arrays and located errors, and is used again", async () => {
  const first = await double();
  assert.deepEqual(first.values, Float64Array.of(2, 4));
  await assert.rejects(pool.run("refuse", []), (error) => error instanceof InputError && error.place.line === 3);
  assert.equal((await double()).pid, first.pid);
});

test("a worker that dies gives a message, and the next job runs", async () => {
  await assert.rejects(
    pool.run("die", []),
    (error) => error instanceof WorkerDiedError && /SIGKILL/.test(error.message),
  );
  assert.equal((await double()).values[1], 4);
});

test("a busy job holds up no other, and cancelling it ends its programs and leaves no file", async () => {
  const [path, control] = [join(folder, "partial"), new AbortController()];
  let spinning!: Promise<unknown>;
  await new Promise(
    (stage) => (spinning = pool.run("spin", [path], { signal: control.signal, progress: { ...SILENT, stage } })),
  );
  assert.equal((await double()).values[0], 2);
  assert.ok(existsSync(path));
  control.abort();
  await assert.rejects(spinning, CancelledError);
  await pause(300);
  assert.ok(!existsSync(path));
  await assert.rejects(pool.run("double", [new Float64Array(1)], { signal: control.signal }), CancelledError);
});
