import { findDigits } from "./decimal.js";
import type { ByteSink } from "./source.js";

const PIECE = 1 << 16;
const LONGEST_NUMBER = 32;
const NEWLINE = 10;
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** The text of each number from 0000 to 9999, as a little-endian word. */
const FOUR_DIGITS = new Int32Array(10000).fill(0x30303030);
for (let n = 1; n < 10000; n++) FOUR_DIGITS[n] = (FOUR_DIGITS[(n / 10) | 0] >>> 8) | ((ZERO + (n % 10)) << 24);

/** Writes numbers as text or, while `binary` is set, as little-endian bytes. Text reads back as the same double. */
export class Printer {
  binary = false;
  sizeBytes = 8;
  private readonly bytes = Buffer.allocUnsafeSlow(PIECE + LONGEST_NUMBER);
  private readonly view = new DataView(this.bytes.buffer);
  private readonly digits = new Int32Array(3);
  private at = 0;
  private sent = 0;

  constructor(private readonly sink: ByteSink) {}

  get position(): number {
    return this.sent + this.at;
  }

  /** A whole number of four bytes. */
  int(value: number): void {
    if (this.at > PIECE) this.flush();
    if (!this.binary) return this.wholeNumber(value);
    this.view.setInt32(this.at, value, true);
    this.at += 4;
  }

  /** A whole number of `sizeBytes`, not negative. */
  size(value: number): void {
    this.int(value);
    if (this.binary && this.sizeBytes === 8) this.int(value < 2 ** 32 ? 0 : Math.floor(value / 2 ** 32));
  }

  real(value: number): void {
    if (this.at > PIECE) this.flush();
    if (!this.binary) return this.decimal(value);
    this.view.setFloat64(this.at, value, true);
    this.at += 8;
  }

  reals(values: ArrayLike<number>, from = 0, count = values.length): void {
    for (let i = 0; i < count; i++) this.real(values[from + i]);
  }

  /** Ends a line of numbers, in text. */
  endRecord(): void {
    if (!this.binary) this.replaceBlank(NEWLINE);
  }

  /** Puts this byte in place of the blank that follows a number in text. */
  replaceBlank(byte: number): void {
    this.bytes[this.at - 1] = byte;
  }

  text(text: string): void {
    this.raw(Buffer.from(text));
  }

  raw(bytes: Uint8Array): void {
    if (this.at + bytes.length > PIECE) this.flush();
    if (bytes.length > PIECE) return this.send(bytes);
    this.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  flush(): void {
    if (this.at) this.send(this.bytes.subarray(0, this.at));
    this.at = 0;
  }

  private send(bytes: Uint8Array): void {
    this.sink(bytes);
    this.sent += bytes.length;
  }

  private wholeNumber(value: number): void {
    if (!(value >= 0 && value < 1e9)) return this.spell(String(value));
    const whole = value | 0;
    let length = whole < 10000 ? 1 : 5;
    for (let power = whole < 10000 ? 10 : 100000; power <= whole; power *= 10) length++;
    this.putDigits(whole, this.at, length);
    this.at += length;
    this.bytes[this.at++] = SPACE;
  }

  private decimal(value: number): void {
    const { bytes, digits } = this;
    if (value < 0 || Object.is(value, -0)) bytes[this.at++] = MINUS;
    const size = Math.abs(value);
    if (size < 1e9 && size === Math.floor(size)) return this.wholeNumber(size);
    if (!findDigits(size, digits)) return this.spell(String(size));
    const exponent = digits[2];
    const scientific = exponent < -5 || exponent > 15;
    // The digits go one place to the right, and those before the point then move back.
    const start = this.at;
    const zeros = scientific || exponent >= 0 ? 0 : -exponent;
    const point = start + (scientific || exponent < 0 ? 1 : exponent + 1);
    for (let i = 1; i <= zeros; i++) bytes[start + i] = ZERO;
    this.putDigits(digits[0], start + zeros + 1, 9);
    this.putDigits(digits[1], start + zeros + 10, 8);
    for (let at = start; at < point; at++) bytes[at] = bytes[at + 1];
    bytes[point] = POINT;
    let last = start + zeros + 17;
    while (bytes[last] === ZERO) last--;
    this.at = last === point ? last : last + 1;
    if (scientific) {
      bytes[this.at++] = 101;
      if (exponent < 0) bytes[this.at++] = MINUS;
      this.wholeNumber(Math.abs(exponent));
    } else bytes[this.at++] = SPACE;
  }

  private putDigits(value: number, from: number, count: number): void {
    const bytes = this.bytes;
    let rest = value | 0;
    let end = from + count;
    for (; end - from >= 4; end -= 4) {
      const above = (rest / 10000) | 0;
      this.view.setInt32(end - 4, FOUR_DIGITS[rest - 10000 * above], true);
      rest = above;
    }
    for (let digits = FOUR_DIGITS[rest]; end > from; digits <<= 8) bytes[--end] = digits >>> 24;
  }

  private spell(text: string): void {
    this.at += this.bytes.write(`${text} `, this.at, "latin1");
  }
}
