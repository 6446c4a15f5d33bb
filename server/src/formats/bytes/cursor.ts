import type { Place } from "../../support/errors.js";
import type { ReaderCode } from "../codes.js";
import { decodeName } from "../text.js";
import type { ByteSource } from "./source.js";

const WINDOW = 1 << 20;
/** The longest word or number. So many bytes are always at hand, which spares the inner loops a test. */
export const LONGEST_WORD = 1024;
const SPACE = 32;
const SENTINEL = 255;

/** A fault after which the rest of a section cannot be understood. */
export class Unreadable extends Error {
  constructor(
    readonly code: ReaderCode,
    message: string,
    readonly place: Place,
  ) {
    super(message);
  }
}

/** A window that slides over a file, and the words and lines in it. */
export class Cursor {
  line = 1;
  /** What is being read, for messages: "$Nodes". */
  context = "the header";
  /** False once the file proves to be binary: places are then bytes. */
  countsLines = true;
  /** The byte that starts a comment, if the format has one. */
  comment = -1;
  protected readonly bytes: Uint8Array;
  protected at = 0;
  protected end = 0;
  /** From here on, the window must slide before a word is read. */
  private limit = 0;
  private base = 0;
  private lineStart = 0;
  private readonly newline: number;

  constructor(private readonly source: ByteSource) {
    this.bytes = new Uint8Array(Math.min(source.size, WINDOW) + 2);
    this.seek(0);
    const head = this.bytes.subarray(0, this.end);
    this.newline = head.includes(10) ? 10 : 13;
  }

  get position(): number {
    return this.base + this.at;
  }

  get remaining(): number {
    return this.source.size - this.position;
  }

  /** The line, or in a binary file the byte: a place that is cheap to keep. */
  get mark(): number {
    return this.countsLines ? this.line : this.position;
  }

  placeOf(mark: number): Place {
    return this.countsLines ? { line: mark } : { byte: mark };
  }

  place(): Place {
    if (!this.countsLines) return { byte: Math.min(this.position, this.source.size) };
    return { line: this.line, column: this.position - this.lineStart + 1 };
  }

  fail(code: ReaderCode, message: string, place = this.place()): never {
    throw new Unreadable(code, message, place);
  }

  failAtEnd(): never {
    return this.fail("cut-short", `the file is cut short: it ends inside ${this.context}`);
  }

  seek(position: number): void {
    const left = this.source.size - position;
    this.base = position;
    this.at = 0;
    // Sizes arrive as doubles, and one double among the offsets would slow every loop.
    this.end = Math.min(this.bytes.length - 2, left) | 0;
    this.source.read(this.bytes.subarray(0, this.end), position);
    this.bytes[this.end] = SPACE;
    this.bytes[this.end + 1] = SENTINEL;
    this.limit = this.end < left ? this.end - LONGEST_WORD : this.end;
  }

  /** Moves to the next word and gives its first byte; -1 at the end of the file. */
  peek(): number {
    const bytes = this.bytes;
    let at = this.at;
    let byte = bytes[at];
    while (byte <= SPACE) {
      at++;
      if (byte === this.newline) {
        this.line++;
        this.lineStart = this.base + at;
      }
      byte = bytes[at];
    }
    this.at = at;
    return at < this.limit && byte !== this.comment ? byte : this.peekFurther();
  }

  /** The next word, which is not passed. */
  peekWord(): string {
    if (this.peek() < 0) return "";
    return decodeName(this.bytes.subarray(this.at, this.wordEnd()));
  }

  word(): string {
    const word = this.peekWord();
    if (word) this.at = this.wordEnd();
    return word;
  }

  /** Passes the next word if it is this lower-case one, in any case. */
  accept(word: string): boolean {
    this.peek();
    const { bytes, at } = this;
    for (let i = 0; i < word.length; i++) if ((bytes[at + i] | SPACE) !== word.charCodeAt(i)) return false;
    if (bytes[at + word.length] > SPACE) return false;
    this.at += word.length;
    return true;
  }

  /** Whether only blanks are left on this line. */
  atLineEnd(): boolean {
    let at = this.at;
    while (this.bytes[at] <= SPACE && this.bytes[at] !== this.newline) at++;
    return at >= this.end || this.bytes[at] === this.newline || this.bytes[at] === this.comment;
  }

  /** What is left of this line, without the blanks round it. */
  restOfLine(): string {
    this.slide();
    const rest = this.bytes.subarray(this.at, Math.min(this.end, this.at + LONGEST_WORD));
    const length = rest.indexOf(this.newline);
    const text = decodeName(length < 0 ? rest : rest.subarray(0, length));
    this.skipTo(this.newline);
    return text.trim();
  }

  /** Passes the end of this line, after which binary data may start. */
  nextLine(): void {
    if (!this.skipTo(this.newline)) return;
    this.line++;
    this.lineStart = this.base + ++this.at;
  }

  /** Moves to the next byte of this value. False if there is none. */
  skipTo(wanted: number): boolean {
    for (; this.remaining > 0; this.slide()) {
      const { bytes, end, newline } = this;
      let at = this.at;
      for (; at < end && bytes[at] !== wanted; at++) {
        if (bytes[at] !== newline) continue;
        this.line++;
        this.lineStart = this.base + at + 1;
      }
      this.at = at;
      if (at < end) return true;
    }
    return false;
  }

  /** Moves to the next place where this ASCII text stands. False if there is none. */
  skipToText(text: string): boolean {
    for (; this.skipTo(text.charCodeAt(0)); this.at++) {
      this.slide();
      let matched = 1;
      while (matched < text.length && this.bytes[this.at + matched] === text.charCodeAt(matched)) matched++;
      if (matched === text.length) return true;
    }
    return false;
  }

  /** Passes `count` bytes of binary data, and gives where they start in the window. */
  skip(count: number): number {
    if (this.at + count > this.end) {
      if (this.remaining < count) this.failAtEnd();
      this.seek(this.position);
    }
    this.at = (this.at + count) | 0;
    return this.at - count;
  }

  private slide(): void {
    if (this.at >= this.limit && this.limit < this.end) this.seek(this.base + Math.min(this.at, this.end));
  }

  private wordEnd(): number {
    let end = this.at;
    while (this.bytes[end] > SPACE && end < this.at + LONGEST_WORD) end++;
    return end;
  }

  private peekFurther(): number {
    for (;;) {
      this.at = Math.min(this.at, this.end);
      this.slide();
      if (this.at === this.end) return -1;
      const byte = this.bytes[this.at];
      if (byte === this.comment || byte === this.newline) this.nextLine();
      else if (byte <= SPACE) this.at++;
      else return byte;
    }
  }
}
