import type { Field, SimplexField } from "../field/field.js";
import { constantNamed } from "../field/formula.js";
import { componentIndex, formulaError, parseFormula, termsOf, type Term } from "../field/formulaSyntax.js";
import { DIFFERENTIAL_OPERATORS, evaluateFormula, type Quantity } from "../field/formulaValues.js";
import { brokenField, evaluate } from "../field/simplexField.js";
import { lagrangeNodes } from "../mesh/lagrange.js";
import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { InputError } from "../support/errors.js";
import { recoverGradient } from "./gradient.js";
import { samplesOf, type Samples } from "./patchFit.js";
import type { Sites } from "./sites.js";

type Meaning = { axis: number } | { field: Field; component?: number } | { constant: number } | "time";

/** A formula in the coordinates, the time and the fields of a mesh. */
export class DerivedQuantity {
  /** The fields that it names. */
  readonly fields: Field[];
  private readonly formula: Term;
  private readonly meanings = new Map<Term, Meaning>();
  private readonly differentiates: boolean;

  constructor(
    readonly text: string,
    known: readonly Field[],
  ) {
    this.formula = parseFormula(text);
    const terms = termsOf(this.formula);
    for (const term of terms) if (term.kind === "name") this.meanings.set(term, meaningOf(text, term, known));
    const named = [...this.meanings.values()].flatMap((meaning) =>
      meaning !== "time" && "field" in meaning ? meaning.field : [],
    );
    this.fields = [...new Set(named)];
    this.differentiates = terms.some((term) => term.kind === "call" && DIFFERENTIAL_OPERATORS.includes(term.name));
  }

  /** Its values at the nodes of the highest degree among `given`, which are those of `fields`; with none, of `order`. */
  sample(cells: SimplexMesh, sites: Sites, given: SimplexField[], order: number, time: number): Samples {
    const degree = given.length ? Math.max(...given.map((field) => field.degree)) : order;
    const split = this.differentiates && sites.vertices.some((vertex, site) => vertex === sites.vertices[site + 1]);
    const nodes = nodesOf(cells, degree, !split && given.every((field) => field.continuous));
    const count = nodes.positions.length / 3;
    const inputs = given.map((field) => atNodes(field, nodes, cells));
    const column = ({ components, values }: Quantity, component: number): Quantity => {
      const picked = new Float64Array(count);
      for (let node = 0; node < count; node++) picked[node] = values[node * components + component];
      return { components: 1, values: picked };
    };
    const result = evaluateFormula(this.text, this.formula, {
      count,
      planar: cells.dim === 2 && !sites.onSurface,
      gradientOf: (quantity) => recoverGradient(cells.points, sites, { ...nodes, ...quantity }),
      valueOf: (name) => {
        const meaning = this.meanings.get(name) ?? "time";
        if (meaning === "time") return time;
        if ("constant" in meaning) return meaning.constant;
        if ("axis" in meaning) return column({ components: 3, values: nodes.positions }, meaning.axis);
        const whole = inputs[this.fields.indexOf(meaning.field)];
        return meaning.component === undefined ? whole : column(whole, meaning.component);
      },
    });
    return { ...nodes, components: result.components, values: this.checked(result, nodes, inputs) };
  }

  /** The values, with NaN where there is no node or a field is not given. Anywhere else, they must be finite. */
  private checked({ components, values }: Quantity, { dofs, positions }: Samples, inputs: Quantity[]): Float64Array {
    const kept = new Float64Array(values.length).fill(NaN);
    for (const node of dofs) {
      if (inputs.some((input) => Number.isNaN(input.values[node * input.components]))) continue;
      for (let at = node * components; at < (node + 1) * components; at++) {
        if (Number.isFinite((kept[at] = values[at]))) continue;
        const place = Array.from(positions.subarray(3 * node, 3 * node + 3), (value) => Number(value.toPrecision(7)));
        throw new InputError(`formula "${this.text}" gives ${values[at]} at (${place.join(", ")})`);
      }
    }
    return kept;
  }
}

function meaningOf(
  text: string,
  { name, quoted, column }: Extract<Term, { kind: "name" }>,
  known: readonly Field[],
): Meaning {
  const named = (wanted: string): Field | undefined => known.findLast((field) => field.name === wanted);
  const field = named(name);
  if (field && (quoted || !["x", "y", "z"].includes(name))) return { field };
  const axis = ["x", "y", "z"].indexOf(name.toLowerCase());
  if (axis >= 0) return { axis };
  const constant = constantNamed(name);
  if (constant !== undefined) return { constant };
  if (name === "t") return "time";
  const [, stem = "", letters = ""] = /^(.+)_(\w+)$/.exec(name) ?? [];
  const [whole, component] = [named(stem), componentIndex(letters)];
  if (whole && component !== undefined && component < whole.components) return { field: whole, component };
  const choices = [
    "x",
    "y",
    "z",
    ...known.map((field) => (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(field.name) ? field.name : `"${field.name}"`)),
  ];
  throw formulaError(text, column, `${name} is not known; there are ${choices.join(", ")}`);
}

function nodesOf(cells: SimplexMesh, degree: number, continuous: boolean): Samples {
  if (!continuous) return samplesOf(cells, brokenField(cells, degree, 1));
  const { nodes, points } = lagrangeNodes(cells, degree);
  return { degree, continuous, dofs: nodes, positions: points, components: 1, values: new Float64Array(0) };
}

function atNodes(field: SimplexField, { degree, dofs, positions }: Samples, { dim, count }: SimplexMesh): Quantity {
  const { components } = field;
  if (field.dofs === dofs) return field;
  const values = new Float64Array((positions.length / 3) * components).fill(NaN);
  const { width, barycentric } = referenceSimplex(dim, degree);
  const source = referenceSimplex(dim, field.degree);
  const basis = new Float64Array(source.width);
  for (let node = 0; node < width; node++) {
    source.basis(barycentric, node * (dim + 1), basis);
    for (let cell = 0; cell < count; cell++) {
      const to = dofs[cell * width + node] * components;
      if (Number.isNaN(values[to])) evaluate(field, cell, basis, values, to);
    }
  }
  return { components, values };
}
