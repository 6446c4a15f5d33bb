import { MISMATCH, MOST_NESTING } from "./cursor.js";
import { FormParser } from "./formParser.js";
import type { Source } from "./source.js";
import type { Node, Tree } from "./tree.js";
import { CONTROL_WORDS, isReserved } from "./vocabulary.js";

const MOST_FAULTS = 100;
const ASSIGNMENTS = ["=", "+=", "-=", "*=", "/="];
const OPENER_OF: Record<string, string> = { ElseIf: "If", Else: "If", EndIf: "If", EndFor: "For", Return: "Macro" };

/** Reads a script. A statement that makes no sense becomes a `broken` node, and reading goes on after it. */
export function parse(source: Source): Tree {
  const parser = new StatementParser(source);
  const root = parser.script();
  return { root, findings: parser.findings.slice(0, MOST_FAULTS), tokenCount: parser.tokens.length };
}

class StatementParser extends FormParser {
  /** If, For and Macro statements that are not yet closed. */
  private readonly open: string[] = [];
  /** Those that broken statements have just left open. What follows may be their remains. */
  private openBraces = 0;

  script(): Node {
    const statements: Node[] = [];
    try {
      this.readStatements(statements);
    } catch (thrown) {
      if (thrown !== MISMATCH) throw thrown;
      this.report(this.token, `this is nested more than ${MOST_NESTING} deep`, "limit");
    }
    return {
      kind: "block",
      text: "",
      args: statements,
      value: undefined,
      source: this.source,
      start: 0,
      end: this.source.text.length,
    };
  }

  private readStatements(statements: Node[]): Node[] {
    while (this.token.kind !== "end" && this.findings.length < MOST_FAULTS) {
      const { kind, text } = this.token;
      const opener = kind === "word" && Object.hasOwn(OPENER_OF, text) ? OPENER_OF[text] : undefined;
      if (opener && this.open.includes(opener)) break;
      if (opener) this.report(this.leaf("word"), `${text} without ${opener}`);
      else if (this.sees("If")) statements.push(this.conditional());
      else if (this.sees("For")) statements.push(this.compound("for", "EndFor", () => this.loopHead()));
      else if (this.sees("Macro")) statements.push(this.compound("macro", "Return", () => [this.macroName()]));
      else statements.push(this.recovering(() => [this.simpleStatement()])[0]);
    }
    return statements;
  }

  private block(opener: string): Node {
    const { start } = this.token;
    this.open.push(opener);
    const statements = this.nested(() => this.readStatements([]));
    this.open.pop();
    return this.node("block", "", statements, start);
  }

  private conditional(): Node {
    const opener = this.leaf("word");
    const args: Node[] = [];
    do args.push(...this.recovering(() => [this.inRoundBrackets()]), this.block("If"));
    while (this.take("ElseIf"));
    if (this.take("Else")) args.push(this.block("If"));
    return this.close("if", opener, "EndIf", args);
  }

  private compound(kind: "for" | "macro", closer: string, head: () => Node[]): Node {
    const opener = this.leaf("word");
    return this.close(kind, opener, closer, [...this.recovering(head), this.block(opener.text)]);
  }

  private close(kind: Node["kind"], opener: Node, closer: string, args: Node[]): Node {
    if (!this.take(closer)) this.report(opener, `this ${opener.text} is never closed with ${closer}`);
    return this.node(args.some((arg) => arg.kind === "broken") ? "broken" : kind, "", args, opener.start);
  }

  private loopHead(): Node[] {
    if (this.sees("(")) return [this.absent(), this.inRoundBrackets()];
    const variable = this.name();
    this.expect("In");
    this.expect("{");
    const range = this.item();
    if (range.text !== ":") this.fail("':'");
    this.expect("}");
    return [variable, range];
  }

  private macroName(): Node {
    return this.token.kind === "word" && !isReserved(this.token.text) ? this.leaf("name") : this.expression();
  }

  private inRoundBrackets(): Node {
    this.expect("(");
    const item = this.item();
    this.expect(")");
    return item;
  }

  private simpleStatement(): Node {
    const form = this.statementForm();
    if (form) return form;
    if (this.token.kind !== "word") this.fail("a statement");
    const target = this.reference();
    const sign = this.token.text;
    const args = [target];
    if (ASSIGNMENTS.some((text) => this.take(text))) args.push(this.item());
    else if (!this.take("++") && !this.take("--")) this.fail("'='");
    this.expect(";");
    return this.node("assign", sign, args, target.start);
  }

  /** What `read` gives, if need be with a forgotten semicolon, or else one broken node. */
  private recovering(read: () => Node[]): Node[] {
    const first = this.at;
    const afresh = (): Node[] | undefined => {
      this.memory.clear();
      return this.attempt(read);
    };
    this.failure = { at: -1, expected: [] };
    let nodes = afresh();
    const { at, expected } = this.failure;
    if (!nodes && expected.includes("';'") && (this.startsLine(at) || ["}", ""].includes(this.tokens[at].text))) {
      this.assumedSemicolon = at;
      nodes = afresh();
      if (nodes) this.report(this.tokens[at - 1], "a ';' is missing after this", "missing-semicolon");
    }
    if (nodes) {
      this.openBraces = 0;
      return nodes;
    }
    if (!this.openBraces) this.reportFailure(first);
    const head = this.token;
    this.skipStatement();
    return [this.node("broken", head.kind === "word" ? head.text : "", [], head.start)];
  }

  /** Moves to the next semicolon outside braces, or to a line that seems to begin another statement. */
  private skipStatement(): void {
    const first = this.at;
    const indent = this.source.placeOf(this.token.start).column;
    let depth = 0;
    for (; this.token.kind !== "end"; this.at++) {
      const { kind, text, start } = this.token;
      const past = this.at >= this.failure.at;
      if (kind === "word" && CONTROL_WORDS.has(text)) break;
      if (kind === "word" && this.at > first && (past || depth === 0) && this.startsLine(this.at)) {
        if (this.source.placeOf(start).column <= indent || ["If", "ElseIf", "For"].includes(this.wordBefore(first)))
          break;
      }
      depth += +this.sees("{") - +this.sees("}");
      if (depth <= 0 && this.take(";")) break;
    }
    // One brace that a semicolon finds open was just never closed.
    this.openBraces = Math.max(
      0,
      this.openBraces + depth - Number(this.tokens[this.failure.at].text === ";" && depth > 0),
    );
  }

  private wordBefore(at: number): string {
    return this.tokens[at - 1]?.text ?? "";
  }
}
