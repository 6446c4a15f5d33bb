import { DerivedQuantity } from "../estimate/derived.js";
import { samplesOf, type Samples } from "../estimate/patchFit.js";
import type { Sites } from "../estimate/sites.js";
import type { Field, SimplexField } from "../field/field.js";
import { simplexField } from "../field/simplexField.js";
import type { Mesh } from "../mesh/mesh.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { InputError } from "../support/errors.js";
import type { AdaptSettings } from "./options/index.js";

/** A field or a formula whose error is to be lowered. */
export interface Followed {
  name: string;
  weight: number;
  /** The highest degree of the fields in it; none for a formula in the coordinates alone. */
  degree?: number;
  /** Its values at each chosen time step, one after the other. */
  samples(sites: Sites, order: number): Iterable<Samples>;
}

type FollowSettings = Pick<AdaptSettings, "field" | "function" | "metric" | "weight" | "steps">;

/** The names that Mmg and `anisomesh metric` give to a view that is a metric. */
const METRIC_NAME = /(^|:)metric$|:metric\b/;

function fieldNamed(mesh: Mesh, name: string, flag: string): Field {
  const field = mesh.fields.findLast((known) => known.name === name);
  if (field) return field;
  const known = [...new Set(mesh.fields.map((other) => other.name))].join(", ");
  throw new InputError(`${flag}: there is no field ${name}; ${known ? `there are ${known}` : "the mesh has none"}`);
}

/** One step of a field on the cells that adapt. */
type OnCells = (field: Field, step: number) => SimplexField;

/** What the settings name, or else, unless `othersGiven`, every field of the mesh. */
export function chooseFollowed(
  mesh: Mesh,
  cells: SimplexMesh,
  cellElements: Int32Array,
  settings: FollowSettings,
  othersGiven: boolean,
): { followed: Followed[]; metrics: Field[] } {
  const everything = !othersGiven && settings.field.length + settings.function.length + settings.metric.length === 0;
  const isMetric = (field: Field): boolean => field.kind === "node" && METRIC_NAME.test(field.name);
  const hasValues = (field: Field): boolean =>
    field.steps.length > 0 && !!simplexField(mesh, field, field.steps.length - 1, cells, cellElements);
  const onCells: OnCells = (field, step) => {
    const values = simplexField(mesh, field, step, cells, cellElements);
    if (values) return values;
    throw new InputError(
      `the field ${field.name} has no values on the ${cells.dim === 3 ? "tetrahedra" : "triangles"}`,
    );
  };

  const fields = everything
    ? mesh.fields.filter((field) => !isMetric(field) && hasValues(field))
    : [...new Set(settings.field)].map((name) => fieldNamed(mesh, name, "--field"));
  const followed = [
    ...fields.map((field) => followField(field, cells, onCells, settings.steps)),
    ...[...new Set(settings.function)].map((text) => followFormula(text, mesh.fields, cells, onCells, settings.steps)),
  ];
  for (const text of settings.weight) setWeight(followed, text);
  const metrics = everything
    ? mesh.fields.filter(isMetric)
    : settings.metric.map((name) => fieldNamed(mesh, name, "--metric"));
  return { followed, metrics };
}

function followField(field: Field, cells: SimplexMesh, onCells: OnCells, steps: string): Followed {
  return {
    name: field.name,
    weight: 1,
    degree: onCells(field, field.steps.length - 1).degree,
    *samples() {
      for (const step of chosenSteps(field, steps)) yield samplesOf(cells, onCells(field, step));
    },
  };
}

/** Of the fields in a formula, the one with the most steps is its clock. The others hold their latest values. */
function followFormula(text: string, known: Field[], cells: SimplexMesh, onCells: OnCells, steps: string): Followed {
  const quantity = new DerivedQuantity(text, known);
  const { fields } = quantity;
  const clock = fields.toSorted((a, b) => b.steps.length - a.steps.length).at(0);
  const valuesAt = (field: Field, index: number): SimplexField => {
    const latest = field.steps.findLastIndex((step) => step.index <= index);
    return onCells(field, Math.max(0, latest));
  };
  return {
    name: text,
    weight: 1,
    degree: clock && Math.max(...fields.map((field) => onCells(field, field.steps.length - 1).degree)),
    *samples(sites, order) {
      const moments = clock
        ? chosenSteps(clock, steps).map((step) => clock.steps[step])
        : [known[0]?.steps.at(-1) ?? { index: 0, time: 0 }];
      for (const { index, time } of moments) {
        const given = fields.map((field) => valuesAt(field, index));
        yield quantity.sample(cells, sites, given, order, time);
      }
    },
  };
}

/** The positions of the steps in the field. One that does not change in time serves every range. */
function chosenSteps({ name, steps }: Field, choice: string): number[] {
  const positions = [...steps.keys()];
  if (choice === "last") return positions.slice(-1);
  if (choice === "all" || steps.length === 1) return positions;
  const [first, last = first] = choice.split(":");
  const chosen = positions.filter((i) => steps[i].index >= Number(first) && steps[i].index <= Number(last || Infinity));
  if (chosen.length) return chosen;
  throw new InputError(`--steps: ${name} has no step in ${choice}; it has ${steps[0].index} to ${steps.at(-1)?.index}`);
}

function setWeight(followed: Followed[], text: string): void {
  const [, name, number] = /^(.*)=\s*([^=\s]+)$/s.exec(text) ?? [];
  const weight = Number(number);
  if (!(weight >= 0 && weight < Infinity))
    throw new InputError(`--weight: ${text} is not NAME=W with a W of at least 0`);
  const named = followed.find((other) => other.name.trim() === name.trim());
  if (!named) throw new InputError(`--weight: ${name} is not among the fields and formulas that are followed`);
  named.weight = weight;
}
