import { accessSync, constants, existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { InputError, ProgramError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { noteTemporary } from "../support/temporary.js";
import { programsAllowed, runProgram } from "./run.js";

export const INSTALL_GMSH =
  "install Gmsh (apt install gmsh, brew install gmsh, or from gmsh.info), and put it on the PATH or name it with --gmsh";

export interface GmshTask {
  program: string;
  script: string;
  /** What to run in place of the file's own text. */
  text?: string;
  dim: number;
  /** Statements to run after the script, such as options. */
  epilogue: string;
}

/** Gmsh could not mesh the script, and named no line. */
export class MeshingError extends ProgramError {}

const MOST_MESSAGES = 3;

/** The path of Gmsh, if it is there and may be run. Nothing is started to find out. */
export function findGmsh(program = "gmsh"): string | undefined {
  if (!programsAllowed()) return undefined;
  const folders = /[\\/]/.test(program) ? ["."] : (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const names = process.platform === "win32" ? [program, `${program}.exe`] : [program];
  return folders.flatMap((folder) => names.map((name) => resolve(folder, name))).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Has Gmsh mesh a script, and gives all of the elements as binary MSH 4.1. */
export async function runGmsh(
  { program, script, text, dim, epilogue }: GmshTask,
  progress: Progress,
): Promise<Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), "anisomesh-"));
  noteTemporary(folder);
  const path = resolve(script);
  let input = path;
  try {
    if (text !== undefined) input = writeStandIn(path, text, folder);
    const [after, output] = [join(folder, "after.geo"), join(folder, "out.msh")];
    writeFileSync(
      after,
      `${epilogue}\nMesh.MshFileVersion = 4.1; Mesh.Binary = 1; Mesh.SaveAll = 1; Mesh.Format = 1;\n`,
    );
    const errors: string[] = [];
    const warnings = new Set<string>();
    const onLine = (line: string): void => {
      // eslint-disable-next-line no-control-regex -- Gmsh colours its messages
      const [, kind, message] = /^(Info|Warning|Error) *: (.*)/.exec(line.replace(/\x1b\[[\d;]*m/g, "")) ?? [];
      const named = message?.replaceAll(input, script);
      if (kind === "Error" && errors.length < 100) errors.push(named);
      if (kind === "Warning" && warnings.size < MOST_MESSAGES && !isSummary(named)) warnings.add(named);
      if (kind === "Info" && /^Meshing \dD/.test(named)) progress.advance((Number(named[8]) - 1) / 4, named);
    };
    const cwd = existsSync(dirname(path)) ? dirname(path) : folder;
    const run = await runProgram(program, [input, after, `-${dim}`, "-o", output], { cwd, onLine });
    if (errors.length) throw errorOf(errors.filter((message) => !isSummary(message)));
    if (run.status !== 0 || !existsSync(output)) {
      throw new ProgramError(`Gmsh ended with ${run.signal ?? `status ${run.status}`} and no mesh:\n${run.output}`);
    }
    for (const warning of warnings) progress.warn(`Gmsh: ${warning}`);
    return readFileSync(output);
  } finally {
    if (input !== path) rmSync(input, { force: true });
    rmSync(folder, { recursive: true, force: true });
  }
}

const isSummary = (message: string): boolean =>
  /^(-----|Mesh generation error summary|Check the full log|\s*\d+ (warning|error)s?$)/.test(message);

/** Beside the script if possible, where the files that it names are found. */
function writeStandIn(script: string, text: string, otherwise: string): string {
  const write = (folder: string): string => {
    const path = join(folder, `.anisomesh-${process.pid}-${otherwise.slice(-6)}.geo`);
    noteTemporary(path);
    writeFileSync(path, text, { flag: "wx" });
    return path;
  };
  try {
    return write(dirname(script));
  } catch {
    return write(otherwise);
  }
}

/** A kernel gives its reasons first, and the parser then names the line. */
function errorOf(messages: string[]): Error {
  const located = messages.map((message) => /^'(.*)', line (\d+) ?: (.*)/.exec(message));
  const first = located.findIndex(Boolean);
  const place = located[first];
  if (!place) return new MeshingError(`Gmsh: ${[...new Set(messages)].slice(0, MOST_MESSAGES).join("; ")}`);
  const reasons = [...messages.slice(0, Math.min(first, MOST_MESSAGES)), place[3]];
  return new InputError(`Gmsh: ${reasons.join("; ")}`, { file: place[1], line: Number(place[2]) });
}
