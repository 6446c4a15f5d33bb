import { Cursor } from "./cursor.js";
import type { Node } from "./tree.js";
import { CONSTANTS, FUNCTIONS, isReserved } from "./vocabulary.js";

/** From the loosest to the tightest. Unlike C's, Gmsh's bitwise signs bind tighter than a product. */
const LEVELS = ["||", "&&", "== !=", "< <= > >= << >>", "+ -", "* / %", "| &"];
const PRECEDENCE = new Map(LEVELS.flatMap((signs, level) => signs.split(" ").map((sign) => [sign, level] as const)));

/** Numbers, strings, lists and vectors share one grammar here. The evaluator tells them apart. */
export abstract class ExpressionParser extends Cursor {
  /** A keyword construct that has a value, if one begins here. */
  protected abstract valueForm(): Node | undefined;

  /** An expression, or a range of them. */
  item(): Node {
    const args = [this.expression()];
    while (args.length < 3 && this.take(":")) args.push(this.expression());
    return args.length === 1 ? args[0] : this.node("operator", ":", args, args[0].start);
  }

  items(): Node[] {
    const items = [this.item()];
    while (this.want(",")) items.push(this.item());
    return items;
  }

  expression(): Node {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.take("?")) return condition;
      const chosen = this.expression();
      this.expect(":");
      return this.node("operator", "?", [condition, chosen, this.expression()], condition.start);
    });
  }

  braced(): Node {
    const { start } = this.token;
    this.expect("{");
    const all = this.take(":");
    const items = all || this.sees("}") ? [] : this.items();
    this.expect("}");
    return this.node(all ? "all" : "list", "", items, start);
  }

  /** `a`, `a~{i}`, `StringToName["a"]` or `space::a`. */
  name(): Node {
    const first = this.simpleName();
    if (!this.take("::")) return first;
    return this.node("scoped", "", [first, this.take("#") ? this.expression() : this.simpleName()], first.start);
  }

  /** A name with its indices and members. */
  reference(): Node {
    let node = this.name();
    for (let parts = 0; parts < 4; parts++) {
      if (this.take(".")) node = this.node("member", this.word().text, [node], node.start);
      else if (this.sees("[") || this.sees("(")) node = this.node("index", "", [node, ...this.bracketed()], node.start);
      else break;
    }
    return node;
  }

  word(): Node {
    return this.token.kind === "word" ? this.leaf("word") : this.fail("a word");
  }

  private simpleName(): Node {
    const { kind, text, start } = this.token;
    const computed = this.take("StringToName");
    if (!computed && (kind !== "word" || isReserved(text))) this.fail("a name");
    if (!computed) this.at++;
    const args = computed ? [this.node("call", "StrCat", this.bracketed(), start)] : [];
    while (this.take("~")) {
      this.expect("{");
      args.push(this.expression());
      this.expect("}");
    }
    return this.node("name", computed ? "" : text, args, start);
  }

  /** Items in round or square brackets, which Gmsh lets stand for each other. */
  private bracketed(): Node[] {
    if (!this.take("[")) this.expect("(");
    const closer = this.tokens[this.at - 1].text === "[" ? "]" : ")";
    const items = this.sees(closer) ? [] : this.items();
    if (!this.take("]") && !this.take(")")) this.expect(closer);
    return items;
  }

  private binary(loosest: number): Node {
    let left = this.unary();
    for (;;) {
      const { kind, text } = this.token;
      const level = kind === "sign" ? PRECEDENCE.get(text) : undefined;
      if (level === undefined || level < loosest) return left;
      this.at++;
      left = this.node("operator", text, [left, this.binary(level + 1)], left.start);
    }
  }

  private unary(): Node {
    const { text, start } = this.token;
    if (this.take("-") || this.take("+") || this.take("!") || this.take("#")) {
      return this.node("operator", text, [this.nested(() => this.unary())], start);
    }
    const base = this.primary();
    return this.take("^") ? this.node("operator", "^", [base, this.nested(() => this.unary())], start) : base;
  }

  private primary(): Node {
    const { kind, text, start } = this.token;
    if (kind === "number" || kind === "string") return this.leaf(kind);
    if (this.sees("{")) return this.braced();
    if (this.take("(")) {
      const items = [this.expression()];
      while (this.take(",")) items.push(this.expression());
      this.expect(")");
      return items.length > 1 ? this.node("list", "", items, start) : items[0];
    }
    if (kind !== "word") this.fail("a value");
    if (CONSTANTS.has(text)) return this.leaf("call");
    if (FUNCTIONS.has(text) && (isReserved(text) || this.sees("(", 1) || this.sees("[", 1))) {
      this.at++;
      return this.node("call", text, this.bracketed(), start);
    }
    const form = this.valueForm();
    if (form) return form;
    if (isReserved(text) && text !== "StringToName") this.fail("a value");
    const reference = this.reference();
    const step = this.token.text;
    return this.take("++") || this.take("--") ? this.node("assign", step, [reference], start) : reference;
  }
}
