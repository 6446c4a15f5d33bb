import { Cursor } from "./cursor.js";
import { nearestDouble } from "./decimal.js";

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_D = 100;
const LOWER_E = 101;
const DECIMAL = /^([+-]?(?:\d+|\d*\.\d+|\d+\.))(?:[ed]([+-]?\d+)|([+-]\d{3}))?$/i;
const NOT_FINITE = /^[+-]?(nan(\(\w*\)|q)?|inf(inity)?|1\.#(qnan|snan|ind|inf)\S*)$/i;

/** Reads numbers as text or, while `binary` is set, as bytes. So one reader serves both forms of a format. */
export class Scanner extends Cursor {
  binary = false;
  littleEndian = true;
  sizeBytes = 8;
  realBytes = 8;
  /** A word that ends one section or starts the next. */
  sectionWord = /^\$/;
  private readonly view = new DataView(this.bytes.buffer);

  /** A whole number of four bytes. */
  int(): number {
    return this.binary ? this.view.getInt32(this.skip(4), this.littleEndian) : this.wholeNumber();
  }

  /** A whole number of `sizeBytes`. */
  size(): number {
    return this.binary && this.sizeBytes === 8 ? this.longAt(this.skip(8)) : this.int();
  }

  /** Sizes if `wide`, else ints: the loop through which most of a mesh passes. */
  wholeNumbers(out: Float64Array, count: number, wide: boolean): void {
    if (!this.binary) {
      for (let i = this.plainNumbers(out, count); i < count; i++) out[i] = this.wholeNumber();
    } else if (wide && this.sizeBytes === 8) {
      for (let i = 0, at = this.skip(8 * count); i < count; i++, at += 8) out[i] = this.longAt(at);
    } else {
      for (let i = 0, at = this.skip(4 * count); i < count; i++, at += 4)
        out[i] = this.view.getInt32(at, this.littleEndian);
    }
  }

  /** It may be NaN or infinite: the caller knows what to call it. */
  real(): number {
    if (!this.binary) return this.decimal();
    if (this.realBytes === 4) return this.view.getFloat32(this.skip(4), this.littleEndian);
    return this.view.getFloat64(this.skip(8), this.littleEndian);
  }

  /** The most records of so many numbers that the rest of the file can hold. */
  roomFor(numbersEach: number): number {
    return Math.floor((this.remaining + 1) / (numbersEach * (this.binary ? 4 : 2)));
  }

  /** Vouches for a count before anything is allocated for it. */
  counted(count: number, what: string, numbersEach = 1): number {
    if (count < 0) this.fail("bad-count", `${this.context} announces ${count} ${what}`);
    if (count > this.roomFor(numbersEach)) {
      const cause = "more than the rest of the file can hold: it is cut short, or the count is wrong";
      this.fail("cut-short", `${this.context} announces ${count} ${what}, ${cause}`);
    }
    return count;
  }

  ints(count: number, what: string): number[] {
    return Array.from({ length: this.counted(count, what) }, () => this.int());
  }

  reals(count: number): number[] {
    return Array.from({ length: this.counted(count, "numbers") }, () => this.real());
  }

  private longAt(at: number): number {
    const { view, littleEndian } = this;
    const high = view.getInt32(littleEndian ? at + 4 : at, littleEndian);
    const low = view.getInt32(littleEndian ? at : at + 4, littleEndian);
    return high === 0 && low >= 0 ? low : high * 2 ** 32 + (low >>> 0);
  }

  /** Reads on while each number is one blank and up to nine digits, and gives how many were. */
  private plainNumbers(out: Float64Array, count: number): number {
    const { bytes, end } = this;
    let at = this.at;
    let done = 0;
    for (; done < count && bytes[at] === SPACE; done++) {
      let next = at + 1;
      let value = 0;
      let digit = bytes[next] - ZERO;
      for (; digit >>> 0 <= 9; digit = bytes[++next] - ZERO) value = (10 * value + digit) | 0;
      if (digit > SPACE - ZERO || next === at + 1 || next > at + 10 || next >= end) break;
      out[done] = value;
      at = next;
    }
    this.at = at;
    return done;
  }

  private wholeNumber(): number {
    let digit = this.peek() - ZERO;
    const { bytes, at: start } = this;
    let at = start;
    let value = 0;
    for (; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) value = 10 * value + digit;
    if (digit > SPACE - ZERO || at === start || at > start + 15) return this.unusualWholeNumber();
    this.at = at;
    return value;
  }

  /** With a sign, or written as a real number, as NumPy and MATLAB do by default. */
  private unusualWholeNumber(): number {
    const value = this.spelledNumber();
    if (!Number.isSafeInteger(value)) this.refuseWord("a whole number");
    this.word();
    return value + 0;
  }

  private decimal(): number {
    let byte = this.peek();
    const { bytes, at: start } = this;
    const negative = byte === MINUS;
    let at = negative ? start + 1 : start;
    const first = at;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let point = -1;
    for (; ; at++) {
      byte = bytes[at];
      if (byte >= ZERO && byte <= ZERO + 9) {
        if (head < 1e14) head = 10 * head + (byte - ZERO);
        else {
          tail = 10 * tail + (byte - ZERO);
          tailDigits++;
        }
      } else if (byte === POINT && point < 0) point = at;
      else break;
    }
    let plain = at - first > (point < 0 ? 0 : 1) && tailDigits <= 15;
    let exponent = point < 0 ? 0 : point + 1 - at;
    if ((byte | SPACE) === LOWER_E || (byte | SPACE) === LOWER_D) {
      const sign = bytes[++at];
      if (sign === MINUS || sign === PLUS) at++;
      const digits = at;
      let power = 0;
      for (byte = bytes[at]; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) power = 10 * power + (byte - ZERO);
      plain &&= at > digits;
      exponent += sign === MINUS ? -power : power;
    }
    const value = plain && byte <= SPACE ? nearestDouble(head, tail, tailDigits, exponent) : NaN;
    if (value !== value) return this.unusualDecimal();
    this.at = at;
    return negative ? -value : value;
  }

  private unusualDecimal(): number {
    const value = this.spelledNumber();
    this.word();
    return value;
  }

  /** The next word as a number, in any of the spellings of C and Fortran. */
  private spelledNumber(): number {
    const word = this.peekWord();
    const parts = DECIMAL.exec(word);
    if (parts) return Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`);
    return NOT_FINITE.test(word) ? NaN : this.refuseWord("a number");
  }

  private refuseWord(wanted: string): never {
    if (this.peek() < 0) this.failAtEnd();
    const word = this.peekWord();
    if (this.sectionWord.test(word)) this.fail("count-mismatch", `${this.context} ends before all that it announces`);
    if (/^[+-]?\d*,\d+([ed][+-]?\d+)?$/i.test(word)) {
      this.fail("decimal-comma", `${quoted(word)} has a decimal comma: write ${word.replace(",", ".")}`);
    }
    const hint = /[,;]/.test(word) ? ": numbers are separated by blanks" : "";
    return this.fail("bad-number", `${this.context} has ${quoted(word)} where ${wanted} should be${hint}`);
  }
}

/** A word of the file, fit to stand in a message. */
export function quoted(word: string): string {
  const shown = word.slice(0, 40).replace(/[\p{C}\u00a0]/gu, (odd) => `\\u{${odd.codePointAt(0)?.toString(16)}}`);
  return `"${shown}${word.length > 40 ? "..." : ""}"`;
}
