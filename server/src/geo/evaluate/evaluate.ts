import { forward, signedTag, type Use } from "../model/entities.js";
import { parse } from "../syntax/parser.js";
import type { Source } from "../syntax/source.js";
import { descendants, isForm, isGiven, type Node, type Tree } from "../syntax/tree.js";
import { assign } from "./assignment.js";
import { DEFINE } from "./definitions.js";
import { forget } from "./forget.js";
import { callFunction } from "./functions.js";
import { membersOfGroups } from "./groups.js";
import { FAULT, HALT, known, Machine, UNKNOWN, type Missing } from "./machine.js";
import { OPERATE } from "./operations.js";
import { operate } from "./operators.js";
import { QUERY } from "./queries.js";
import type { Reader, Scalar, Script, Value } from "./script.js";
import { STATEMENTS } from "./statements.js";
import { countOf, keyOf, read, stored } from "./variables.js";

/** A step is about one operation. A long file is allowed more, as it may just list a great many points. */
const MOST_STEPS = 8e6;
const MORE_STEPS_PER_TOKEN = 16;
/** Of expressions, blocks, macros and files within each other. */
const MOST_DEPTH = 600;
const TOO_DEEP = "this is nested too deeply, or calls itself without end";
const MOST_SELF_INCLUSIONS = 20;

/** Runs a script as Gmsh would, but starts no program and writes no file. `tracing` keeps what an editor shows. */
export function evaluate(source: Source, reader: Reader, tracing = false): Script {
  return new Evaluator(source, reader, tracing).run();
}

class Evaluator extends Machine {
  private stepsLeft = MOST_STEPS;
  private depth = 0;
  /** The statements being carried out, from the outermost in. */
  private readonly active: Node[] = [];
  private readonly reachedFaults = new Set<Node>();

  run(): Script {
    try {
      this.runFile(this.script.source);
      for (const check of this.lastChecks) known(check);
    } catch (thrown) {
      if (thrown !== HALT) throw thrown;
    }
    for (const tree of this.script.trees) this.addSyntaxFindings(tree);
    return this.script;
  }

  spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) this.giveUp("this does not end, or is too long to evaluate");
  }

  value(node: Node): Value {
    if (node.kind === "number") return Number(node.text);
    this.spend(1);
    if (++this.depth > MOST_DEPTH) this.giveUp(TOO_DEEP);
    const value = this.compute(node);
    this.depth--;
    return value;
  }

  shapes(block: Node, missing?: Missing): Use[] {
    return block.args.flatMap((item) => {
      const { text, args } = item;
      if (text in OPERATE) return OPERATE[text as keyof typeof OPERATE](this, args, item);
      if (text in DEFINE) return [DEFINE[text as keyof typeof DEFINE](this, args, item) ?? []].flat().map(forward);
      if (isForm(item, "pick")) return this.uses(this.dim(args[0]), args[1], missing);
      if (isForm(item, "pickMembers")) return membersOfGroups(this, this.dim(args[0]), args[1]);
      if (isForm(item, "otherPick")) throw UNKNOWN;
      return [];
    });
  }

  private compute(node: Node): Value {
    const { kind, text, args } = node;
    switch (kind) {
      case "string":
        return text;
      case "list":
        return this.concatenate(args);
      case "operator":
        return text === "#" ? countOf(this, args[0]) : operate(this, node);
      case "call":
        return this.noteValue(node, callFunction(this, node));
      case "assign":
        return assign(this, node);
      case "form":
        if (text in QUERY) return QUERY[text as keyof typeof QUERY](this, args, node);
        return this.noteValue(node, OPERATE[text as keyof typeof OPERATE](this, args, node).map(signedTag));
      case "all":
        return this.fail(node, "type", "{:} stands for all entities, and cannot stand here");
      default:
        return read(this, node);
    }
  }

  private concatenate(items: Node[]): Scalar[] {
    const list: Scalar[] = [];
    for (const item of items) for (const scalar of this.list(item)) list.push(scalar);
    this.spend(list.length);
    return list;
  }

  private giveUp(message: string): never {
    const blamed = this.active.findLast((node) => node.kind === "for" || isForm(node, "call", "include"));
    const span = blamed ?? this.active.at(-1) ?? this.script.trees[0].root;
    this.script.unknown ??= { what: "a statement that does not end", span };
    this.script.findings.push({ severity: "error", code: "limit", message, span });
    throw HALT;
  }

  private runFile(source: Source): void {
    let tree = this.script.trees.find(({ root }) => root.source.path === source.path);
    if (!tree) {
      this.script.trees.push((tree = parse(source)));
      const outermost = this.active.find((node) => isForm(node, "include"));
      if (outermost) this.script.inclusions.set(source, outermost);
      this.stepsLeft += MORE_STEPS_PER_TOKEN * tree.tokenCount;
    }
    this.runBlock(tree.root);
  }

  private runBlock(block: Node): void {
    const depth = this.depth;
    if (depth > MOST_DEPTH) this.giveUp(TOO_DEEP);
    for (const statement of block.args) {
      this.active.push(statement);
      try {
        this.depth = depth + 1;
        this.spend(1);
        this.runStatement(statement);
      } catch (thrown) {
        if (thrown !== UNKNOWN && thrown !== FAULT) throw thrown;
        this.depth = depth + 1;
        this.spend(60);
        forget(this, statement, thrown === FAULT);
      }
      this.active.pop();
    }
    this.depth = depth;
  }

  private runStatement(node: Node): void {
    const { kind, text, args } = node;
    if (kind === "assign") assign(this, node);
    else if (kind === "if") this.runIf(args);
    else if (kind === "for") this.runFor(args);
    else if (kind === "macro")
      this.script.macros.set(args[0].kind === "name" ? args[0].text : this.string(args[0]), node);
    else if (kind === "broken") {
      // An If or a For is broken by its head.
      for (const part of [node, ...args]) this.reachedFaults.add(part);
      throw FAULT;
    } else if (isForm(node, "call")) this.runMacro(args[0]);
    else if (isForm(node, "include")) this.include(args[0].text, args[1]);
    else STATEMENTS[text as keyof typeof STATEMENTS](this, args, node);
  }

  private runIf(args: Node[]): void {
    let branch = 0;
    while (branch + 1 < args.length && !this.number(args[branch])) branch += 2;
    if (branch < args.length) this.runBlock(args[Math.min(branch + 1, args.length - 1)]);
  }

  /** As in Gmsh, the body may change the variable, and a step of 0 runs it once. */
  private runFor([variable, range, body]: Node[]): void {
    if (range.text !== ":") this.fail(range, "syntax", "expected a range, such as 1:10");
    const [first, last, step = 1] = range.args.map((arg) => this.number(arg));
    const key = isGiven(variable) ? keyOf(this, variable) : undefined;
    for (let value = first; ; value += step) {
      if (key) this.script.variables.set(key, value);
      if (step > 0 ? !(value <= last) : step < 0 && !(value >= last)) return;
      if (key) this.noteValue(variable, value);
      this.spend(1);
      this.runBlock(body);
      if (!step) return;
      if (key) value = Number(stored(this, variable, key));
    }
  }

  private runMacro(nameNode: Node): void {
    const name = nameNode.kind === "name" ? keyOf(this, nameNode) : this.string(nameNode);
    const macro = this.script.macros.get(name);
    if (macro) this.runBlock(macro.args[1]);
    else if (!this.anyNameDoubtful) this.fail(nameNode, "unknown-name", `the macro ${name} is not defined`);
    else this.model.epoch++;
  }

  private include(command: string, nameNode: Node): void {
    const name = this.string(nameNode);
    if (command !== "Include" && !/\.geo$/i.test(name)) {
      if (/\.pos$/i.test(name)) return;
      this.script.unknown ??= { what: `${command} "${name}"`, span: nameNode };
      return void this.model.epoch++;
    }
    this.spend(200);
    const source = this.read(name, nameNode.source);
    if (!source) {
      // Gmsh only warns, and an earlier statement may be meant to write the file.
      this.report("warning", nameNode, "include", `${name} cannot be read`);
      throw UNKNOWN;
    }
    const rounds = this.active.filter((statement) => statement.args[1] === nameNode).length;
    // A file may include itself under a condition that ends the recursion.
    if (rounds > MOST_SELF_INCLUSIONS) {
      this.report("error", nameNode, "include", `${name} includes itself, directly or through other files`);
      this.script.unknown ??= { what: "an Include cycle", span: nameNode };
      throw HALT;
    }
    this.runFile(source);
  }

  /** Gmsh does not read what it skips, so a broken statement that is never reached is only a warning. */
  private addSyntaxFindings({ root, findings }: Tree): void {
    if (!findings.length) return;
    const skipped = [...descendants(root)].filter((node) => node.kind === "broken" && !this.reachedFaults.has(node));
    for (const finding of findings) {
      const unread = skipped.some(({ start, end }) => start <= finding.span.start && finding.span.start <= end);
      this.script.findings.push(unread ? { ...finding, severity: "warning" } : finding);
    }
  }
}
