import { DerivedQuantity } from "../estimate/derived.js";
import { samplesOf, type Samples } from "../estimate/patchFit.js";
import type { Sites } from "../estimate/sites.js";
import type { Field } from "../field/field.js";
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

export function fieldNamed(mesh: Mesh, name: string, flag: string): Field {
  const field = mesh.fields.findLast((known) => known.name === name);
  if (field) return field;
  const known = [...new Set(mesh.fields.map((other) => other.name))].join(", ");
  throw new InputError(`${flag}: there is no field ${name}; ${known ? `there are ${known}` : "the mesh has none"}`);
}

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
  const onCells = (field: Field, step: number): ReturnType<typeof simplexField> =>
    simplexField(mesh, field, step, cells, cellElements);
  const required = (field: Field, step: number): NonNullable<ReturnType<typeof onCells>> => {
    const values = onCells(field, step);
    if (values) return values;
    throw new InputError(
      `the field ${field.name} has no values on the ${cells.dim === 3 ? "tetrahedra" : "triangles"}`,
    );
  };
  const lastDegree = (field: Field): number => required(field, field.steps.length - 1).degree;

  const fields = everything
    ? mesh.fields.filter((field) => !isMetric(field) && field.steps.length && onCells(field, field.steps.length - 1))
    : [...new Set(settings.field)].map((name) => fieldNamed(mesh, name, "--field"));
  const followed: Followed[] = fields.map((field) => ({
    name: field.name,
    weight: 1,
    degree: lastDegree(field),
    *samples() {
      for (const step of chosenSteps(field, settings.steps)) yield samplesOf(cells, required(field, step));
    },
  }));
  for (const text of new Set(settings.function)) {
    const quantity = new DerivedQuantity(text, mesh.fields);
    const named = quantity.fields;
    const clock = named.reduce(
      (most: Field | undefined, field) => (most && most.steps.length >= field.steps.length ? most : field),
      undefined,
    );
    followed.push({
      name: text,
      weight: 1,
      degree: clock && Math.max(...named.map(lastDegree)),
      *samples(sites, order) {
        if (!clock) yield quantity.sample(cells, sites, [], order, mesh.fields[0]?.steps.at(-1)?.time ?? 0);
        for (const step of clock ? chosenSteps(clock, settings.steps) : []) {
          const { index, time } = clock!.steps[step];
          const given = named.map((field) =>
            required(
              field,
              Math.max(
                0,
                field.steps.findLastIndex((other) => other.index <= index),
              ),
            ),
          );
          yield quantity.sample(cells, sites, given, order, time);
        }
      },
    });
  }
  for (const text of settings.weight) setWeight(followed, text);
  const metrics = everything
    ? mesh.fields.filter(isMetric)
    : settings.metric.map((name) => fieldNamed(mesh, name, "--metric"));
  return { followed, metrics };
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
