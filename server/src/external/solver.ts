import { InputError, ProgramError } from "../support/errors.js";
import { runProgram, splitCommand } from "./run.js";

/** What stands in the command for `{mesh}`, `{solution}` and so on. */
export interface Blanks {
  mesh: string;
  solution: string;
  pass: number;
  time: number;
}

export interface SolverRun {
  /** The last number that it printed after each watched name. */
  watched: Record<string, number>;
  /** An error that quotes the end of what it printed. */
  failure(what: string): ProgramError;
}

const BLANK = /\{(mesh|solution|pass|time)\}/g;
const SHELL_OPERATOR = /^(\|\|?|&&?|;|\d?>.*|<)$/;
const NUMBER = /^[\s:=]*([-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?)/i;

/** The user's solver. Its command is cut into words before any blank is filled, so a file name is never cut. */
export class Solver {
  /** Without `{solution}`, it adds its fields to the mesh file. */
  readonly writesInPlace: boolean;
  private readonly words: string[];

  constructor(
    command: string,
    private readonly watch: readonly string[] = [],
  ) {
    this.words = splitCommand(command);
    this.writesInPlace = !command.includes("{solution}");
    if (!command.includes("{mesh}"))
      throw new InputError("--solver: the command must say where the mesh goes, as in: mysolver {mesh} {solution}");
    const operator = this.words.find((word) => SHELL_OPERATOR.test(word) && !/["']/.test(command));
    if (operator)
      throw new InputError(`--solver: no shell runs the command, so ${operator} means nothing; put it in a script`);
  }

  async run(blanks: Blanks, onLine: (line: string) => void): Promise<SolverRun> {
    const [program, ...args] = this.words.map((word) =>
      word.replace(BLANK, (_, name: keyof Blanks) => String(blanks[name])),
    );
    const watched = new Map<string, number>();
    const { status, signal, output } = await runProgram(program, args, {
      onLine: (line) => {
        for (const name of this.watch) {
          const value = numberAfter(name, line);
          if (value !== undefined) watched.set(name, value);
        }
        onLine(line);
      },
    });
    const failure = (what: string): ProgramError =>
      new ProgramError(`the solver ${what}; ${output ? `it printed:\n${output}` : "it printed nothing"}`);
    if (status !== 0) throw failure(`ended with ${signal ?? `status ${status}`}`);
    return { watched: Object.fromEntries(watched), failure };
  }
}

function numberAfter(name: string, line: string): number | undefined {
  const at = line.lastIndexOf(name);
  if (at < 0 || /\w\w/.test(line.slice(Math.max(0, at - 1), at) + name[0])) return undefined;
  const digits = NUMBER.exec(line.slice(at + name.length))?.[1];
  return digits === undefined ? undefined : Number(digits.replace(/d/i, "e"));
}
