import type { Problem } from "../../formats/parsed.js";

/** The text of one script file. */
export class Source {
  private lineStarts?: number[];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  /** Both count from 1. */
  placeOf(offset: number): { line: number; column: number } {
    const starts = (this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), endOf)]);
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }
}

const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

export interface Span {
  source: Source;
  start: number;
  end: number;
}

/** A problem, before its place is put in lines and columns. */
export interface Finding {
  severity: Problem["severity"];
  code: string;
  message: string;
  span: Span;
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function lineOf({ source, start }: Span): number {
  return source.placeOf(start).line;
}

export function problemOf({ span: { source, start, end }, ...finding }: Finding): Problem & { length: number } {
  const length = source.text.slice(start, end).search(/[\r\n]|$/);
  return { ...finding, file: source.path, ...source.placeOf(start), length };
}
