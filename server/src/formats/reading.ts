import type { Field } from "../field/field.js";
import type { Place } from "../support/errors.js";
import { Unreadable } from "./bytes/cursor.js";
import type { Scanner } from "./bytes/scanner.js";
import type { ReaderCode } from "./codes.js";
import { LIMITS } from "./limits.js";
import type { Problem, Section, SpoiltStep } from "./parsed.js";

/** The state that all readers share: the input, and what has been found wrong with it. */
export class Reading {
  readonly problems: Problem[] = [];
  readonly sections: Section[] = [];
  /** The first record of this section that did not fill exactly one line. */
  private ragged?: { line: number; message: string; problemsBefore: number; startsLine: boolean; isFault: boolean };
  private hasLineEach = false;
  private readonly notFinite: { section: Section; column: number; reason: string; place: Place }[] = [];
  private readonly warnedOf = new Set<string>();

  constructor(
    readonly input: Scanner,
    readonly wantsLines: boolean,
  ) {}

  get failed(): boolean {
    return this.problems.some(({ severity }) => severity === "error");
  }

  get exhausted(): boolean {
    return this.problems.length >= LIMITS.problems;
  }

  report(severity: Problem["severity"], code: ReaderCode, message: string, place: Place): void {
    if (!this.exhausted || (severity === "error" && !this.failed))
      this.problems.push({ severity, code, message, ...place });
  }

  /** A fault after which reading goes on. `mark` is the scanner's. */
  error(code: ReaderCode, message: string, mark: number): void {
    this.report("error", code, message, this.input.placeOf(mark));
  }

  warn(code: ReaderCode, message: string, mark: number): void {
    this.report("warning", code, message, this.input.placeOf(mark));
  }

  /**
   * Call this for the first NaN or infinite value in each column of a section. It spoils only its own field, which
   * the job may have no use for, so it is a warning, once for each field.
   */
  noteNotFinite(section: Section, column: number, field: string, owner: string, mark: number): void {
    const reason = `${field} is NaN or infinite at ${owner}`;
    this.notFinite.push({ section, column, reason, place: this.input.placeOf(mark) });
    if (!this.warnedOf.has(field)) this.warn("not-finite", `${reason}; all such values count as missing`, mark);
    this.warnedOf.add(field);
  }

  /** The steps of these fields, which the sections have become, that had such a value. */
  spoiltSteps(fields: Field[]): SpoiltStep[] {
    return this.notFinite.flatMap(({ section: { field, step = 0 }, column, reason, place }) =>
      field === undefined ? [] : [{ field: fields[field + column], step, reason, place }],
    );
  }

  /** Moves to the next record, and gives its mark. */
  startRecord(): number {
    if (!this.input.binary) this.input.peek();
    return this.input.mark;
  }

  /** Call this after a record of so many numbers. Line breaks mean nothing, but they show where a fault began. */
  endRecord(mark: number, numbers: number): void {
    const { input } = this;
    if (input.binary || !input.countsLines) return;
    const endsLine = input.atLineEnd();
    const spansLines = input.line !== mark;
    if (!this.ragged) {
      if (endsLine && !spansLines) {
        this.hasLineEach = true;
        return;
      }
      const message = `this line of ${input.context} has ${spansLines ? "fewer" : "more"} than the ${numbers} numbers that it should have`;
      const problemsBefore = this.problems.findLastIndex(({ line = 0 }) => line < mark) + 1;
      this.ragged = { line: mark, message, problemsBefore, startsLine: true, isFault: false };
    }
    // Records may be wrapped, or share a line. But one that does both, where each had its own, is out of step.
    if (this.hasLineEach && spansLines && !(endsLine && this.ragged.startsLine)) this.ragged.isFault = true;
    this.ragged.startsLine = endsLine;
  }

  /** Reads a section, and notes its extent. False if it was given up. */
  section(name: string, read: (section: Section) => void): boolean {
    const { input } = this;
    const section = { name, first: input.line, last: 0 };
    if (this.wantsLines) this.sections.push(section);
    input.context = name;
    this.ragged = undefined;
    this.hasLineEach = false;
    const whole = this.attempt(() => read(section));
    section.last ||= input.line;
    this.blameRaggedLine();
    return whole;
  }

  /** False if the work was given up, with an error. */
  attempt(work: () => void): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.report("error", error.code, error.message, error.place);
      return false;
    }
  }

  /** A number too many or too few shifts all that follows, so the errors after it are only its echoes. */
  private blameRaggedLine(): void {
    if (!this.ragged) return;
    const { line, message, problemsBefore, isFault } = this.ragged;
    if (!isFault && !this.problems.slice(problemsBefore).some(({ severity }) => severity === "error")) return;
    this.problems.length = problemsBefore;
    this.error("wrong-length", message, line);
  }
}
