import { MISMATCH } from "./cursor.js";
import { ExpressionParser } from "./expressionParser.js";
import { COMMANDS, DEFINITIONS, OPERATIONS, QUERIES, SHAPE_ITEMS } from "./forms.js";
import { compileForms, slotCount, type Grammar, type Part } from "./patterns.js";
import type { Node } from "./tree.js";
import { ENTITY_WORDS } from "./vocabulary.js";

const VALUES = compileForms(OPERATIONS, QUERIES);
const IN_SHAPES = compileForms(SHAPE_ITEMS, DEFINITIONS, OPERATIONS);
const STATEMENTS = compileForms(DEFINITIONS, COMMANDS, OPERATIONS);

/** Matches the patterns of forms.ts, trying each that begins with the present word. */
export class FormParser extends ExpressionParser {
  /** Patterns that begin alike would otherwise read nested forms again and again. */
  protected readonly memory = new Map<number, { node?: Node; next: number }>();

  protected valueForm(): Node | undefined {
    return this.rememberedForm(VALUES, 2 * this.at);
  }

  protected statementForm(): Node | undefined {
    return this.form(STATEMENTS);
  }

  private rememberedForm(grammar: Grammar, key: number): Node | undefined {
    if (!grammar.has(this.token.text)) return undefined;
    const known = this.memory.get(key) ?? { node: this.nested(() => this.form(grammar)), next: this.at };
    this.memory.set(key, known);
    this.at = known.next;
    return known.node;
  }

  private form(grammar: Grammar): Node | undefined {
    const { kind, text, start } = this.token;
    for (const { name, parts } of (kind === "word" && grammar.get(text)) || []) {
      const args = this.attempt(() => this.match(parts));
      if (args) return this.node("form", name, args, start);
    }
    return undefined;
  }

  private match(parts: Part[]): Node[] | undefined {
    const args: Node[] = [];
    for (const part of parts) {
      if (part.kind === "slot") args.push(this.slot(part.text));
      else if (part.kind === "optional") {
        const given = this.attempt(() => this.match(part.parts));
        args.push(...(given ?? Array.from({ length: slotCount(part.parts) }, () => this.absent())));
      } else if (part.kind === "literal") {
        if (!this.want(part.text)) return undefined;
      } else if (part.texts.some((text) => this.sees(text) || this.missed(`'${text}'`))) args.push(this.leaf("word"));
      else return undefined;
    }
    return args;
  }

  private slot(kind: string): Node {
    const { start } = this.token;
    switch (kind) {
      case "list":
        return this.item();
      case "tags":
        return this.sees("{") ? this.braced() : this.item();
      case "items":
        return this.node("list", "", this.items(), start);
      case "braced":
        return this.braced();
      case "entity":
        return this.entity();
      case "word":
        return this.word();
      case "name":
        return this.name();
      case "colour":
        return this.node("word", this.reference().text, [], start);
      case "shapes":
        return this.shapes();
      case "constants":
        return this.constants();
      case "attributes":
        return this.node("list", "", this.attributes(), start);
      case "unread":
        return this.unread();
      default:
        return this.expression();
    }
  }

  private entity(): Node {
    if (this.take("GeoEntity")) return this.braced();
    const dim = ENTITY_WORDS.findIndex((word) => this.sees(word));
    return dim < 0 ? this.fail("Point, Curve, Surface or Volume") : this.leaf("number", String(dim));
  }

  private shapes(): Node {
    const { start } = this.token;
    const items: Node[] = [];
    this.expect("{");
    while (!this.want("}")) items.push(this.rememberedForm(IN_SHAPES, 2 * this.at + 1) ?? this.fail("an entity"));
    return this.node("block", "", items, start);
  }

  /** `a, b = 1, c = {2, Name "c"}`, as attributes that hold a name and, if it is given, a value. */
  private constants(): Node {
    const { start } = this.token;
    const constants: Node[] = [];
    while (!this.sees("]")) {
      this.take(",");
      const args = [this.reference()];
      if (this.take("=")) {
        const described = this.take("{");
        args.push(this.item());
        if (described) args.push(...this.attributes());
        if (described) this.expect("}");
      }
      constants.push(this.node("attribute", "", args, args[0].start));
    }
    return this.node("list", "", constants, start);
  }

  /** `, Name "a", Choices {0 = "no", 1 = "yes"}, ReadOnly` */
  private attributes(): Node[] {
    const attributes: Node[] = [];
    while (this.take(",") || (!attributes.length && this.token.kind === "word")) {
      const { text, start } = this.word();
      const bare = [",", "}", "]", ")"].some((sign) => this.sees(sign));
      const value = bare ? [] : [this.attempt(() => this.item()) ?? this.unread()];
      attributes.push(this.node("attribute", text, value, start));
    }
    return attributes;
  }

  private unread(): Node {
    const { start } = this.token;
    this.expect("{");
    for (let depth = 1; depth > 0; this.at++) {
      if (this.token.kind === "end" && !this.want("}")) throw MISMATCH;
      depth += +this.sees("{") - +this.sees("}");
    }
    return this.node("absent", "", [], start);
  }
}
