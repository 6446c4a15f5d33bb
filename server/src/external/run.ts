import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { InputError, ProgramError } from "../support/errors.js";

export interface RunOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** Called with each line of standard output and standard error. */
  onLine?(line: string): void;
}

export interface RunResult {
  /** Null if a signal ended the program. */
  status: number | null;
  signal: string | null;
  /** The last lines that it printed. */
  output: string;
}

const LINES_KEPT = 30;
let allowed = true;

/** The editor forbids programs in a workspace that the user does not trust. */
export function allowPrograms(allow: boolean): void {
  allowed = allow;
}

export function programsAllowed(): boolean {
  return allowed;
}

/** Runs a program to its end. No shell is involved, so an argument is never anything but text. */
export function runProgram(program: string, args: readonly string[], options: RunOptions = {}): Promise<RunResult> {
  return new Promise((resolve, reject) => {
    if (!allowed) throw new ProgramError(`${program} can only be run in a trusted workspace`);
    const child = spawn(program, args, {
      cwd: options.cwd,
      env: options.env,
      stdio: ["ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    const lines: string[] = [];
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on("line", (line) => {
        if (lines.push(line) > LINES_KEPT) lines.shift();
        options.onLine?.(line);
      });
    }
    child.on("error", (error: NodeJS.ErrnoException) => {
      const cause = error.code === "ENOENT" ? "was not found" : `could not be started (${error.code})`;
      reject(new ProgramError(`the program ${program} ${cause}`));
    });
    child.on("close", (status, signal) => resolve({ status, signal, output: lines.join("\n") }));
  });
}

/** The words of a command line. Quotes group; nothing else is special, so a Windows path needs no escapes. */
export function splitCommand(command: string): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(command.replace(quoted, ""))) throw new InputError(`a quote is not closed in: ${command}`);
  const words = command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(quoted, "$1$2"));
}
