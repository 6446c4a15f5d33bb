import type { Progress } from "../support/progress.js";

export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

export interface Streams {
  stdout: Output;
  stderr: Output;
}

const BAR_CELLS = 24;
const MILLISECONDS_BETWEEN_DRAWS = 80;
/** In a log, a stage is named only once it has taken long enough for someone to wonder. */
const MILLISECONDS_BETWEEN_LINES = 2000;
const ERASE_LINE = "\r\u001b[K";

/** Names from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "?");
}

/** A bar on a terminal, and a line now and then anywhere else. */
export class TerminalProgress implements Progress {
  quiet = false;
  private name = "";
  private lastShown = performance.now();
  private isDrawn = false;
  private readonly warned = new Set<string>();

  constructor(private readonly output: Output) {}

  stage(name: string): void {
    this.name = name;
    if (this.output.isTTY) this.lastShown = -Infinity;
    this.advance(0);
  }

  advance(share: number, detail = ""): void {
    const { isTTY, columns } = this.output;
    const now = performance.now();
    if (this.quiet || now < this.lastShown + (isTTY ? MILLISECONDS_BETWEEN_DRAWS : MILLISECONDS_BETWEEN_LINES)) return;
    this.lastShown = now;
    const done = Math.min(1, Math.max(0, share || 0));
    const words = printable(`${`${Math.round(100 * done)}%`.padStart(4)} ${this.name}${detail && `: ${detail}`}`);
    const bar = "█".repeat(Math.round(BAR_CELLS * done)).padEnd(BAR_CELLS, "░");
    this.output.write(isTTY ? ERASE_LINE + `${bar} ${words}`.slice(0, (columns || 80) - 1) : `${words}\n`);
    this.isDrawn = Boolean(isTTY);
  }

  /** Says each thing once, whether it comes during the work or in the report. */
  warn(message: string): void {
    if (this.warned.size === this.warned.add(message).size) return;
    this.clear();
    this.output.write(`warning: ${printable(message)}\n`);
  }

  clear(): void {
    if (this.isDrawn) this.output.write(ERASE_LINE);
    this.isDrawn = false;
  }
}
