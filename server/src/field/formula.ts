import { formulaError, parseFormula, type Term } from "./formulaSyntax.js";

type Call = Extract<Term, { kind: "call" }>;
type ScalarFunction = (a: number, b: number, c: number) => number;

const UNARY = [
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const),
  ...(["exp", "log", "log2", "log10", "sqrt", "cbrt", "abs", "sign", "floor", "ceil", "round", "trunc"] as const),
];

/** Each takes as many arguments as it declares. */
const FUNCTIONS = new Map<string, ScalarFunction>([
  ...UNARY.map((name): [string, ScalarFunction] => [name, Math[name]]),
  ["arcsin", Math.asin],
  ["arccos", Math.acos],
  ["arctan", Math.atan],
  ["ln", Math.log],
  ["fabs", Math.abs],
  ["step", (a) => (a < 0 ? 0 : 1)],
  ["atan2", Math.atan2],
  ["pow", (a, b) => (b === 2 ? a * a : a ** b)],
  ["min", (a, b) => Math.min(a, b)],
  ["max", (a, b) => Math.max(a, b)],
  ["hypot", (a, b) => Math.hypot(a, b)],
  ["fmod", (a, b) => a % b],
  ["if", (a, b, c) => (a ? b : c)],
  ["unary -", (a) => -a],
  ["unary !", (a) => Number(!a)],
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["%", (a, b) => a % b],
  ["<", (a, b) => Number(a < b)],
  ["<=", (a, b) => Number(a <= b)],
  [">", (a, b) => Number(a > b)],
  [">=", (a, b) => Number(a >= b)],
  ["==", (a, b) => Number(a === b)],
  ["!=", (a, b) => Number(a !== b)],
  ["&&", (a, b) => Number(a !== 0 && b !== 0)],
  ["||", (a, b) => Number(a !== 0 || b !== 0)],
]);
const ASSOCIATIVE = new Set(["min", "max", "hypot"]);
const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

export function constantNamed(name: string): number | undefined {
  return CONSTANTS.get(name.toLowerCase());
}

export function checkArity(text: string, { name, operands, column }: Call, wanted: number): void {
  if (operands.length === wanted) return;
  throw formulaError(text, column, `${name} takes ${wanted} argument${wanted > 1 ? "s" : ""}, not ${operands.length}`);
}

/** What a call does to numbers, and its operands: at most three, as `min(a, b, c)` becomes `min(min(a, b), c)`. */
export function resolveCall(text: string, call: Call): { apply: ScalarFunction; operands: Term[] } {
  const { name, operands, column } = call;
  const apply = FUNCTIONS.get(name);
  if (!apply) throw formulaError(text, column, `there is no function ${name}`);
  if (ASSOCIATIVE.has(name) && operands.length > 2) {
    return { apply, operands: [{ ...call, operands: operands.slice(0, -1) }, ...operands.slice(-1)] };
  }
  checkArity(text, call, apply.length);
  return { apply, operands };
}

export type Formula = (values: ArrayLike<number>) => number;

/** A formula in numbers alone. Its function takes the values of `variables`, which match in any letter case. */
export function compileFormula(text: string, variables: readonly string[]): Formula {
  const compile = (term: Term): Formula => {
    if (term.kind === "number") return () => term.value;
    if (term.kind === "component") throw formulaError(text, term.column, "a number has no components");
    if (term.kind === "name") {
      const index = variables.findIndex((name) => name.toLowerCase() === term.name.toLowerCase());
      if (index >= 0) return (values) => values[index];
      const constant = constantNamed(term.name);
      if (constant === undefined) throw formulaError(text, term.column, `${term.name} is not known`);
      return () => constant;
    }
    const { apply, operands } = resolveCall(text, term);
    const [a, b, c] = operands.map(compile);
    return (values) => apply(a(values), b ? b(values) : 0, c ? c(values) : 0);
  };
  return compile(parseFormula(text));
}
