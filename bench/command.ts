import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { AdaptReport } from "../server/src/jobs/report.js";
import type { Row } from "./row.js";

const COMMAND = join(process.env.ANISOMESH_DIST ?? join(import.meta.dirname, "../dist"), "cli.cjs");

/** A folder that is gone when the case ends. */
export const scratch = mkdtempSync(join(tmpdir(), "anisomesh-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export interface Run {
  report: AdaptReport;
  /** Of the whole process, from its start. */
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
}

/** Runs the built `anisomesh adapt` as a user would. */
export function timeAdapt(...args: (string | number)[]): Run {
  const env = { ...process.env, USAGE_FILE: join(scratch, "usage.json") };
  const node = ["--require", join(import.meta.dirname, "usage.cjs"), COMMAND, "adapt", ...args.map(String), "--json"];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, node, { env, encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(env.USAGE_FILE, "utf8"));
  return {
    report: JSON.parse(stdout),
    seconds,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
  };
}

export function stageRows({ report, seconds }: Run): Row[] {
  const staged = report.stages.reduce((sum, stage) => sum + stage.seconds, 0);
  const stages = [{ name: "start-up", seconds: seconds - staged }, ...report.stages];
  return stages.map((stage) => ({ label: `  ${stage.name}`, value: stage.seconds, unit: "s" }));
}
