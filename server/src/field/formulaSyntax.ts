import { InputError } from "../support/errors.js";

/** A parsed formula. Operators are calls by their sign. `column` counts from 1. */
export type Term = { column: number } & (
  | { kind: "number"; value: number }
  | { kind: "name"; name: string; quoted: boolean }
  | { kind: "call"; name: string; operands: Term[] }
  | { kind: "component"; index: number; operands: [Term] }
);

interface Token {
  kind: "number" | "name" | "quoted" | "sign" | "end";
  text: string;
  column: number;
}

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{N}_]*)|("[^"]*"|'[^']*')|(\*\*|[<>=!]=|&&|\|\||\S))/uy;
/** From the loosest to the tightest. Signs and powers bind tighter still. */
const BINARY = [["||"], ["&&"], ["==", "!="], ["<", "<=", ">", ">="], ["+", "-"], ["*", "/", "%"]];
/** These keep the recursion of the parser, and of whatever walks its result, within the stack. */
const MAX_DEPTH = 200;
const MAX_TOKENS = 4000;

export function formulaError(text: string, column: number, reason: string): InputError {
  const shown = text.length > 120 ? `${text.slice(0, 117)}...` : text;
  return new InputError(`formula "${shown}", column ${column}: ${reason}`);
}

export function parseFormula(text: string): Term {
  return new Parser(text).whole();
}

/** The term and all that it holds, outermost first. */
export function termsOf(term: Term): Term[] {
  const terms = [term];
  for (const next of terms) if ("operands" in next) terms.push(...next.operands);
  return terms;
}

/** `x`, `y` and `z` name a vector's components, and `xx` to `zz` a tensor's, row by row. */
export function componentIndex(letters: string): number | undefined {
  if (!/^[xyz]{1,2}$/i.test(letters)) return undefined;
  return [...letters.toLowerCase()].reduce((index, letter) => 3 * index + "xyz".indexOf(letter), 0);
}

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const found = match[0].trimStart();
    const kind = match[1] ? "number" : match[2] ? "name" : match[3] ? "quoted" : "sign";
    const column = TOKEN.lastIndex - found.length + 1;
    if (tokens.push({ kind, text: found, column }) > MAX_TOKENS) throw formulaError(text, column, "it is too long");
  }
  return [...tokens, { kind: "end", text: "", column: text.length + 1 }];
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  whole(): Term {
    const term = this.choice();
    if (this.next.kind !== "end") this.fail("an operator");
    return term;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private choice(): Term {
    const condition = this.binary(0);
    const mark = this.take("?");
    if (!mark) return condition;
    const chosen = this.nested(() => this.choice());
    this.expect(":");
    return call("if", mark, condition, chosen, this.choice());
  }

  private binary(level: number): Term {
    if (level === BINARY.length) return this.nested(() => this.signed());
    let term = this.binary(level + 1);
    for (let sign; (sign = this.take(...BINARY[level]));) term = call(sign.text, sign, term, this.binary(level + 1));
    return term;
  }

  private signed(): Term {
    const sign = this.take("-", "+", "!");
    const base = sign ? this.nested(() => this.signed()) : this.indexed();
    if (sign) return sign.text === "+" ? base : call(`unary ${sign.text}`, sign, base);
    const power = this.take("^", "**");
    return power ? call("pow", power, base, this.binary(BINARY.length)) : base;
  }

  private indexed(): Term {
    let term = this.atom();
    for (let mark; (mark = this.take(".", "["));) {
      const { text } = this.next;
      const index = mark.text === "." ? componentIndex(text) : /^\d+$/.test(text) ? Number(text) : undefined;
      if (index === undefined) this.fail(mark.text === "." ? "x, y or z" : "the number of a component, from 0");
      this.position++;
      if (mark.text === "[") this.expect("]");
      term = { kind: "component", index, operands: [term], column: mark.column };
    }
    return term;
  }

  private atom(): Term {
    if (this.take("(")) {
      const inner = this.choice();
      this.expect(")");
      return inner;
    }
    const token = this.next;
    const { kind, text, column } = token;
    if (kind === "sign" || kind === "end") this.fail("a number, a name or (");
    this.position++;
    if (kind === "number") return { kind, value: Number(text), column };
    if (kind === "quoted") return { kind: "name", name: text.slice(1, -1), quoted: true, column };
    if (!this.take("(")) return { kind, name: text, quoted: false, column };
    const operands = [this.choice()];
    while (this.take(",")) operands.push(this.choice());
    this.expect(")");
    return call(text.toLowerCase(), token, ...operands);
  }

  private nested(parse: () => Term): Term {
    if (++this.depth > MAX_DEPTH) throw formulaError(this.text, this.next.column, "it is nested too deeply");
    const term = parse();
    this.depth--;
    return term;
  }

  private take(...signs: string[]): Token | undefined {
    return this.next.kind === "sign" && signs.includes(this.next.text) ? this.tokens[this.position++] : undefined;
  }

  private expect(sign: string): void {
    if (!this.take(sign)) this.fail(sign);
  }

  private fail(wanted: string): never {
    const { kind, text, column } = this.next;
    throw formulaError(this.text, column, `expected ${wanted} but found ${kind === "end" ? "the end" : text}`);
  }
}

function call(name: string, { column }: Token, ...operands: Term[]): Term {
  return { kind: "call", name, operands, column };
}
