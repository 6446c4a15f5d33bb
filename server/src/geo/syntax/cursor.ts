import type { Finding, Source } from "./source.js";
import { codePoint, tokenize, type Token } from "./tokens.js";
import type { Node } from "./tree.js";
import { isReserved } from "./vocabulary.js";

/** Thrown when the tokens do not fit. It carries nothing: the cursor knows how far any attempt got. */
export const MISMATCH = Symbol("mismatch");

export const MOST_NESTING = 200;

const NO_ARGS: Node[] = [];

/** A place among the tokens of a script. */
export class Cursor {
  readonly findings: Finding[] = [];
  readonly tokens: Token[];
  at = 0;
  /** The farthest token at which an attempt failed, and what would have fitted there. */
  failure = { at: -1, expected: [] as string[] };
  /** The token before which a forgotten semicolon is taken as read. */
  assumedSemicolon = -1;
  tooDeep = false;
  private depth = 0;

  constructor(readonly source: Source) {
    this.tokens = tokenize(source, this.findings);
  }

  get token(): Token {
    return this.tokens[this.at];
  }

  sees(text: string, ahead = 0): boolean {
    const token = this.tokens[this.at + ahead];
    return token?.text === text && token.kind !== "string";
  }

  take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at++;
    return true;
  }

  /** Like `take`, but a miss counts towards the message for a syntax error. */
  want(text: string): boolean {
    return (
      this.take(text) ||
      (text === ";" && this.at === this.assumedSemicolon) ||
      (this.at >= this.failure.at && this.missed(`'${text}'`))
    );
  }

  expect(text: string): void {
    if (!this.want(text)) throw MISMATCH;
  }

  missed(expected: string): false {
    if (this.at > this.failure.at) this.failure = { at: this.at, expected: [] };
    if (this.at === this.failure.at && !this.failure.expected.includes(expected)) this.failure.expected.push(expected);
    return false;
  }

  fail(expected: string): never {
    this.missed(expected);
    throw MISMATCH;
  }

  /** What `parse` gives, or nothing, with the cursor put back. */
  attempt<Result>(parse: () => Result | undefined): Result | undefined {
    const { at } = this;
    try {
      const result = parse();
      if (result !== undefined) return result;
    } catch (thrown) {
      if (thrown !== MISMATCH || this.tooDeep) throw thrown;
    }
    this.at = at;
    return undefined;
  }

  nested<Result>(parse: () => Result): Result {
    if (this.depth >= MOST_NESTING) {
      this.tooDeep = true;
      throw MISMATCH;
    }
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** A node from the offset `start` to the last token taken. */
  node(kind: Node["kind"], text: string, args: Node[], start: number): Node {
    return {
      kind,
      text,
      args,
      value: undefined,
      source: this.source,
      start,
      end: Math.max(start, this.tokens[this.at - 1]?.end ?? 0),
    };
  }

  /** Takes the present token as a node. */
  leaf(kind: Node["kind"], text = this.token.text): Node {
    return this.node(kind, text, NO_ARGS, this.tokens[this.at++].start);
  }

  absent(): Node {
    return this.node("absent", "", NO_ARGS, this.token.start);
  }

  startsLine(at: number): boolean {
    return at === 0 || /[\r\n]/.test(this.source.text.slice(this.tokens[at - 1].end, this.tokens[at].start));
  }

  report({ start, end }: { start: number; end: number }, message: string, code = "syntax"): void {
    this.findings.push({ severity: "error", code, message, span: { source: this.source, start, end } });
  }

  /** Reports the farthest failure of the statement that begins at the token `first`. */
  reportFailure(first: number): void {
    const head = this.tokens[first];
    const found = this.tokens[this.failure.at];
    const written = (token: Token): string =>
      this.source.text.slice(token.start, Math.min(token.end, token.start + 30));
    const { expected } = this.failure;
    if (head.kind === "word" && isReserved(head.text) && this.tokens[first + 1].text === "=") {
      this.report(head, `${written(head)} is a word of Gmsh's language, and cannot name a variable`);
    } else if (found.kind === "stray") {
      const character = /[\p{L}\p{P}\p{S}]/u.test(found.text) ? found.text : codePoint(found.text);
      this.report(found, /["']/.test(character) ? "this string is never closed" : `unexpected character ${character}`);
    } else {
      const choices = expected.length > 4 ? "" : `expected ${expected.join(" or ")}, `;
      const what = found.kind === "end" ? "the end of the file" : `'${written(found)}'`;
      const place = found.kind === "end" ? this.tokens[this.failure.at - 1] : found;
      this.report(place, choices ? `${choices}but found ${what}` : `${what} cannot stand here`);
    }
  }
}
