import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { meshGeometry } from "../server/src/jobs/mesh.js";
import { scratch, timeAdapt, type Run } from "./command.js";

process.chdir(join(import.meta.dirname, "../examples"));

export const hasGetdp = spawnSync("getdp", ["--version"]).status === 0;

/** Runs one of the examples' loops. */
export function loop(geometry: string, problem: string, fields: string, ...options: (string | number)[]): Run {
  const solver = `node getdp.mjs ${problem} {mesh} {solution} ${fields}`;
  return timeAdapt(geometry, "-o", join(scratch, "adapted.msh"), "--solver", solver, ...options);
}

/** An example's geometry, with another value for one of its constants. */
export function variant(geometry: string, name: string, value: number): string {
  const path = join(scratch, geometry);
  writeFileSync(path, readFileSync(geometry, "utf8").replace(new RegExp(`\\b${name} = [\\d.]+`), `${name} = ${value}`));
  return path;
}

/** Solves once, on the geometry's own mesh, and gives what the solver prints by name. */
export async function unadapted(geometry: string, problem: string, ...options: string[]): Promise<Map<string, number>> {
  const { output } = await meshGeometry(geometry, { output: join(scratch, "uniform.msh") });
  const args = ["getdp.mjs", problem, output, join(scratch, "solution.msh"), "u", ...options];
  const printed = execFileSync(process.execPath, args, { encoding: "utf8" });
  return new Map(Array.from(printed.matchAll(/(\w[\w ]*) = ([-+\d.e]+)/g), ([, name, value]) => [name, Number(value)]));
}
