import type { Node } from "../syntax/tree.js";
import type { Machine } from "./machine.js";
import type { Value } from "./script.js";

const BINARY: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => Math.trunc(a) % Math.trunc(b),
  "^": (a, b) => a ** b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "&&": (a, b) => a !== 0 && b !== 0,
  "||": (a, b) => a !== 0 || b !== 0,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
};

/** Gmsh evaluates as it reads, so both sides of `&&` and both branches of `?` are always evaluated. */
export function operate(machine: Machine, node: Node): Value {
  const { text: sign, args } = node;
  if (sign === ":") return range(machine, node);
  if (sign === "?") {
    const [condition, chosen, other] = args.map((arg) => machine.number(arg));
    return condition ? chosen : other;
  }
  if (sign === "!") return Number(!machine.number(args[0]));
  if (args.length === 1) return arithmetic(machine, "*", sign === "-" ? -1 : 1, machine.value(args[0]), node);
  // A long sum leans to the left, and is not to count as deep nesting.
  const chain = [node];
  while (isBinary(chain[chain.length - 1].args[0])) chain.push(chain[chain.length - 1].args[0]);
  machine.spend(chain.length);
  const first = machine.value(chain[chain.length - 1].args[0]);
  return chain.reduceRight(
    (left, link) => arithmetic(machine, link.text, left, machine.value(link.args[1]), link),
    first,
  );
}

function isBinary({ kind, text, args }: Node): boolean {
  return kind === "operator" && args.length === 2 && text !== ":";
}

/** Beside numbers, a list may be scaled from the left, and vectors may be added. */
export function arithmetic(machine: Machine, sign: string, left: Value, right: Value, node: Node): Value {
  if (typeof left === "number" && typeof right === "number") {
    if (sign === "/" && right === 0) machine.fail(node, "arithmetic", "division by zero");
    return Number(BINARY[sign](left, right));
  }
  if (Array.isArray(right)) {
    const lefts = sign === "*" && typeof left === "number" ? right.map(() => left) : "+-".includes(sign) && left;
    machine.spend(right.length);
    if (Array.isArray(lefts) && Math.min(lefts.length, right.length) >= (sign === "*" ? 0 : 3)) {
      return right.map((item, i) => arithmetic(machine, sign, lefts[i] ?? 0, item, node) as number);
    }
  }
  const strings = typeof left === "string" || typeof right === "string";
  return machine.fail(
    node,
    "type",
    `${sign} does not apply to ${strings ? "strings; see StrCat and StrCmp" : "lists in this way"}`,
  );
}

function range(machine: Machine, node: Node): number[] {
  const [first, last, step = first < last ? 1 : -1] = node.args.map((arg) => machine.number(arg));
  if (!step) machine.fail(node, "arithmetic", "the step of a range cannot be 0");
  machine.spend(Math.max(0, (last - first) / step) || 0);
  const items: number[] = [];
  for (let item = first; step > 0 ? item <= last : item >= last; item += step) {
    machine.spend(0.25);
    items.push(item);
  }
  return items;
}
