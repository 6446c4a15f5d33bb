import { checkArity, resolveCall } from "./formula.js";
import { formulaError, type Term } from "./formulaSyntax.js";

/** A number, a vector or a tensor at each of a set of nodes. */
export interface Quantity {
  components: number;
  values: Float64Array;
}

/** The nodes at which a formula is worked out. */
export interface FormulaScope {
  count: number;
  /** Whether a curl has only its z component, and is then a number. */
  planar: boolean;
  valueOf(name: Extract<Term, { kind: "name" }>): Quantity | number;
  /** Three numbers for each component. */
  gradientOf(quantity: Quantity): Float64Array;
}

export const DIFFERENTIAL_OPERATORS = ["grad", "div", "curl"];

/** Works a formula out at all nodes. Functions of numbers act on each component, and a number goes with any vector. */
export function evaluateFormula(text: string, formula: Term, scope: FormulaScope): Quantity {
  const tabulate = (components: number, value: (node: number, component: number) => number): Quantity => {
    const values = new Float64Array(scope.count * components);
    for (let node = 0, at = 0; node < scope.count; node++)
      for (let c = 0; c < components; c++) values[at++] = value(node, c);
    return { components, values };
  };
  const uniform = (value: number): Quantity => ({ components: 1, values: new Float64Array(scope.count).fill(value) });
  const dot = (a: Quantity, b: Quantity, node: number): number => {
    let sum = 0;
    for (let c = 0; c < a.components; c++) sum += entry(a, node, c) * entry(b, node, c);
    return sum;
  };

  const evaluate = (term: Term): Quantity => {
    const fail = (reason: string): never => {
      throw formulaError(text, term.column, reason);
    };
    if (term.kind === "number") return uniform(term.value);
    if (term.kind === "name") {
      const value = scope.valueOf(term);
      return typeof value === "number" ? uniform(value) : value;
    }
    if (term.kind === "component") {
      const whole = evaluate(term.operands[0]);
      if (term.index >= whole.components) fail(`there is no such component: it has ${whole.components}`);
      return tabulate(1, (node) => entry(whole, node, term.index));
    }
    const { name } = term;
    const operands = (count: number): Quantity[] => (checkArity(text, term, count), term.operands.map(evaluate));
    const vector = (quantity: Quantity): Quantity =>
      quantity.components === 2 || quantity.components === 3 ? quantity : fail(`${name} needs a vector`);

    if (name === "norm") {
      const [a] = operands(1);
      return tabulate(1, (node) => Math.sqrt(dot(a, a, node)));
    }
    if (name === "dot" || name === "cross") {
      const [a, b] = operands(2).map(vector);
      if (name === "dot") return tabulate(1, (node) => dot(a, b, node));
      const product = (node: number, i: number, j: number): number => entry(a, node, i % 3) * entry(b, node, j % 3);
      return tabulate(3, (node, c) => product(node, c + 1, c + 2) - product(node, c + 2, c + 1));
    }
    if (DIFFERENTIAL_OPERATORS.includes(name)) {
      const [a] = operands(1);
      if (name !== "grad") vector(a);
      const gradient = { components: 3 * a.components, values: scope.gradientOf(a) };
      if (name === "grad") return gradient;
      const slope = (node: number, of: number, along: number): number =>
        entry(gradient, node, 3 * (of % 3) + (along % 3));
      if (name === "div") return tabulate(1, (node) => slope(node, 0, 0) + slope(node, 1, 1) + slope(node, 2, 2));
      const curl = (node: number, c: number): number => slope(node, c + 2, c + 1) - slope(node, c + 1, c + 2);
      return scope.planar ? tabulate(1, (node) => curl(node, 2)) : tabulate(3, curl);
    }

    const call = resolveCall(text, term);
    const all = call.operands.map(evaluate);
    const components = Math.max(...all.map((operand) => operand.components));
    const other = all.find((operand) => operand.components !== 1 && operand.components !== components);
    if (other) fail(`${name} cannot join ${other.components} components with ${components}`);
    const [a, b = a, c = a] = all;
    const pick = (of: Quantity, node: number, i: number): number =>
      of.values[of.components > 1 ? node * components + i : node];
    return tabulate(components, (node, i) => call.apply(pick(a, node, i), pick(b, node, i), pick(c, node, i)));
  };
  return evaluate(formula);
}

/** A vector of two components has zero for its third. */
function entry({ components, values }: Quantity, node: number, component: number): number {
  return component < components ? values[node * components + component] : 0;
}
