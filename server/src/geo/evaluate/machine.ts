import type { Vector } from "../../numeric/vector.js";
import { plural } from "../../support/words.js";
import { Coherence } from "../model/coherence.js";
import { nameOfDim, type Entity, type Use } from "../model/entities.js";
import { Model } from "../model/model.js";
import { vectorOf } from "../model/space.js";
import type { Finding, Source, Span } from "../syntax/source.js";
import { excerptOf, type Node } from "../syntax/tree.js";
import { emptyScript, type Reader, type Scalar, type Script, type SizeField, type Value } from "./script.js";

/** Thrown when a value depends on something that we cannot evaluate. It abandons the statement, and is no error. */
export const UNKNOWN = Symbol("unknown");
/** Thrown when a statement is wrong, after that has been reported. */
export const FAULT = Symbol("fault");
/** Thrown to end the script. */
export const HALT = Symbol("halt");

/** Carries out one form, given its node and the nodes in its slots. */
export type Handler<Result = void> = (machine: Machine, args: Node[], node: Node) => Result;

/** One item of a list of tags, with the expression that gave it. */
export interface Tag {
  tag: number;
  node: Node;
}

/** What an entity that does not exist leads to. Where Gmsh passes over one it is a warning, and perhaps an unknown result. */
export type Missing = "error" | "warning" | "unknown";

/** The beginning of every name, for `doubtfulNames`. */
export const EVERY_NAME = "";

const MOST_FINDINGS = 200;
const LARGEST_TAG = 2 ** 31 - 1;

/** The state of a running script, and what every statement needs to read its arguments. */
export abstract class Machine {
  readonly model = new Model((steps) => this.spend(steps));
  readonly coherence = new Coherence(this.model);
  readonly script: Script;
  /** Names that begin with one of these may have been defined by statements that we could not follow. */
  readonly doubtfulNames = new Set<string>();
  /** "dim tag" of entities whose definitions we could not follow. */
  readonly doubtfulTags = new Set<string>();
  /** Whether such a definition may have had any tag. */
  anyTagDoubtful = false;
  /** Likewise for fields. */
  anyFieldDoubtful = false;
  /** The tag of each Struct, by namespace. */
  readonly structs = new Map<string, Map<string, number>>();
  /** ONELAB's parameters. */
  readonly parameters = new Map<string, Value>();
  /** Checks that have to wait for the end of the script. */
  readonly lastChecks: (() => void)[] = [];
  private readonly reported = new Set<Span>();

  constructor(
    source: Source,
    readonly read: Reader,
    private readonly tracing: boolean,
  ) {
    this.script = emptyScript(source, this.model);
  }

  /** After a file that we could not read, nothing can be called undefined. */
  get anyNameDoubtful(): boolean {
    return this.doubtfulNames.has(EVERY_NAME);
  }

  abstract value(node: Node): Value;
  /** The entities that a block of shapes lists or makes. */
  abstract shapes(block: Node, missing?: Missing): Use[];
  abstract spend(steps: number): void;

  /** A statement in a loop is reported once. */
  report(severity: Finding["severity"], span: Span, code: string, message: string): void {
    const { findings } = this.script;
    if (this.reported.has(span) || (findings.length >= MOST_FINDINGS && severity !== "error")) return;
    this.reported.add(span);
    if (findings.length < 2 * MOST_FINDINGS) findings.push({ severity, code, message, span });
  }

  fail(span: Span, code: string, message: string): never {
    this.report("error", span, code, message);
    throw FAULT;
  }

  remark(list: "obstacles" | "omissions", span: Span, what: string): void {
    if (!this.script[list].some((remark) => remark.what === what)) this.script[list].push({ what, span });
  }

  list(node: Node): Scalar[] {
    const value = this.value(node);
    return Array.isArray(value) ? value : [value];
  }

  numbers(node: Node): number[] {
    const list = this.list(node);
    if (list.some((item) => typeof item === "string")) this.fail(node, "type", "expected numbers, but found a string");
    return list as number[];
  }

  number(node: Node): number {
    const value = this.value(node);
    if (typeof value === "number") return value;
    return this.fail(node, "type", `expected a number, but found a ${typeof value === "string" ? "string" : "list"}`);
  }

  string(node: Node): string {
    const value = this.value(node);
    return typeof value === "string" ? value : this.fail(node, "type", "expected a string");
  }

  /** Between `least` and `most` finite numbers, which `meaning` describes. */
  tuple(node: Node, least: number, most: number, meaning: string): number[] {
    const numbers = this.numbers(node);
    const { length } = numbers;
    if (length < least || length > most)
      this.fail(node, "arguments", `expected ${meaning}, but found ${plural(length, "number")}`);
    if (!numbers.every(Number.isFinite)) this.fail(node, "arithmetic", `{${numbers.join(", ")}} is not finite`);
    return numbers;
  }

  vector(node: Node): Vector {
    return vectorOf(this.tuple(node, 3, 5, "{x, y, z}"));
  }

  dim(node: Node): number {
    const [dim] = this.numbers(node);
    return [0, 1, 2, 3].includes(dim) ? dim : this.fail(node, "arguments", "a dimension is 0, 1, 2 or 3");
  }

  tag(node: Node, value = this.number(node)): number {
    return Math.abs(value) <= LARGEST_TAG
      ? Math.trunc(value)
      : this.fail(node, "arguments", `${value} cannot be a tag`);
  }

  tags(list: Node): Tag[] {
    const items = list.kind === "list" ? list.args : [list];
    return items.flatMap((node) => this.numbers(node).map((value) => ({ tag: this.tag(node, value), node })));
  }

  /** The entity, or nothing if there surely is none. */
  lookUp(dim: number, { tag, node }: Tag): Entity | undefined {
    const entity = this.model.find(dim, Math.abs(tag));
    if (entity?.epoch === this.model.epoch) return this.mention(node, entity);
    if (this.model.epoch || this.anyTagDoubtful || this.doubtfulTags.has(`${dim} ${Math.abs(tag)}`)) throw UNKNOWN;
    return undefined;
  }

  use(dim: number, item: Tag): Use {
    const entity = this.lookUp(dim, item) ?? this.fail(item.node, "unknown-entity", notDefined(dim, item.tag));
    return { entity, sign: item.tag < 0 && dim !== 0 ? -1 : 1 };
  }

  /** The entities of a `tags` slot. */
  uses(dim: number, list: Node, missing: Missing = "error"): Use[] {
    if (meansAll(list)) return this.all(dim).map((entity) => ({ entity, sign: 1 }));
    return this.tags(list).flatMap((item) => {
      if (missing === "error" || this.lookUp(dim, item)) return this.use(dim, item);
      this.report("warning", item.node, "unknown-entity", notDefined(dim, item.tag));
      if (missing === "unknown") throw UNKNOWN;
      return [];
    });
  }

  all(dim: number): Entity[] {
    if (this.script.unknown) throw UNKNOWN;
    const entities = this.model.all(dim);
    this.spend(entities.length);
    return entities;
  }

  mention<Thing extends Entity | SizeField>(node: Node, thing: Thing): Thing {
    const { mentions } = this.script;
    if (this.tracing) mentions.set(node, (mentions.get(node) ?? new Set()).add(thing));
    return thing;
  }

  noteValue(node: Node, value: Value): Value {
    if (this.tracing) node.value = excerptOf(value);
    return value;
  }
}

export function meansAll(list: Node): boolean {
  return list.kind === "all" || list.kind === "string";
}

export function notDefined(dim: number, tag: number): string {
  return `${nameOfDim(dim)} ${Math.abs(tag)} is not defined`;
}

/** The handler of a form that only Gmsh can carry out. */
export function unevaluated(): never {
  throw UNKNOWN;
}

/** What `evaluate` gives, unless it is unknown or wrong. */
export function known<Result>(evaluate: () => Result): Result | undefined {
  try {
    return evaluate();
  } catch (thrown) {
    if (thrown === UNKNOWN || thrown === FAULT) return undefined;
    throw thrown;
  }
}
