import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { ProgramError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { runProgram, splitCommand } from "./run.js";

/** The files of one run, in its folder. */
export const PARMMG_FILES = { mesh: "in.meshb", metric: "in.solb", result: "out.meshb", resultMetric: "out.sol" };

export interface ParMmgTask {
  launcher: string;
  program: string;
  /** How far its surfaces may lie from the input's. */
  hausdorff: number;
}

/** To be run in the folder of the files. Our metric is graded and our ridges are marked, so ParMmg is to add neither. */
export function parmmgCommand({ launcher, program, hausdorff }: ParMmgTask): string[] {
  const { mesh, metric, result } = PARMMG_FILES;
  const [starter, ...words] = splitCommand(launcher);
  return [
    ...(starter === undefined ? [] : [fromAnyFolder(starter), ...words]),
    fromAnyFolder(program),
    ...["-in", mesh, "-met", metric, "-out", result, "-centralized-output"],
    ...["-hgrad", "-1", "-hgradreq", "-1", "-nr", "-hausd", hausdorff.toPrecision(4)],
  ];
}

/** The user gives a path from the current folder. A bare name is left to the PATH. */
function fromAnyFolder(program: string): string {
  return /[\\/]/.test(program) && existsSync(program) ? resolve(program) : program;
}

/** ParMmg may end with status 0 after an error, so its files are asked for too. */
export async function runParMmg([program, ...args]: string[], folder: string, progress: Progress): Promise<void> {
  const onLine = (line: string): void => {
    if (/^\s*(--|adaptation: iter)/.test(line)) progress.advance(0, line.replace(/^[\s-]+/, ""));
  };
  const { status, signal, output } = await runProgram(program, args, { cwd: folder, onLine });
  const missing = [PARMMG_FILES.result, PARMMG_FILES.resultMetric].find((name) => !existsSync(join(folder, name)));
  if (status === 0 && !missing) return;
  const what = status === 0 ? `wrote no ${missing}` : `ended with ${signal ?? `status ${status}`}`;
  throw new ProgramError(`ParMmg ${what}; ${[program, ...args].join(" ")} printed:\n${output || "nothing"}`);
}
