import { compileFormula } from "../../field/formula.js";
import { Locator } from "../../mesh/locator.js";
import { linearSimplices } from "../../mesh/simplexMesh.js";
import { addScaled, dot, vector, type Vector } from "../../numeric/vector.js";
import { InputError } from "../../support/errors.js";
import { ENTITY_LISTS, FIELD_DEFAULTS } from "../evaluate/options.js";
import type { Remark, Script, SizeField } from "../evaluate/script.js";
import { boundingEntities, pathOf, type Entity } from "../model/entities.js";
import { polylineOf } from "../model/paths.js";
import { distance, vectorOf } from "../model/space.js";
import { refuse } from "./refusal.js";

/** The size at a place on an entity. */
export type SizeAt = (position: Vector, entity: Entity) => number;

export const ANY_SIZE = 1e22;
const MOST_SAMPLES = 2e6;
const MOST_FIELDS = 10_000;
const MOST_DEPTH = 200;

/** A field's options, with their defaults. */
class Options {
  constructor(readonly field: SizeField) {}

  numbers(name: string): number[] {
    return [this.field.options.get(name)?.value ?? FIELD_DEFAULTS[this.field.kind][name] ?? []].flat().map(Number);
  }

  /** The first number of each of these options. */
  each(names: string): number[] {
    return names.split(" ").map((name) => this.numbers(name)[0]);
  }

  get formula(): string {
    return String(this.field.options.get("F")?.value ?? "");
  }

  /** The tags of the fields that this one reads. */
  inputs(): number[] {
    const named = [...this.formula.matchAll(/\bF(\d+)\b/g)].map((match) => Number(match[1]));
    return [...new Set([...this.numbers("InField"), ...this.numbers("FieldsList"), ...named])];
  }
}

/** What the background field needs that only Gmsh has. */
export function fieldObstacle({ backgroundField, fields }: Script): Remark | undefined {
  const reached = new Set([backgroundField?.tag ?? NaN]);
  for (const tag of reached) {
    const field = fields.get(tag);
    if (!field) continue;
    if (!Object.hasOwn(FIELD_DEFAULTS, field.kind)) return { what: `a ${field.kind} field`, span: field.origin };
    const toSurfaces = (name: string): boolean => name === "SurfacesList" && "Sampling" in FIELD_DEFAULTS[field.kind];
    const [name, option] =
      [...field.options].find(([name]) => !(name in FIELD_DEFAULTS[field.kind]) || toSurfaces(name)) ?? [];
    if (option) return { what: `${name} in a ${field.kind} field`, span: option.origin };
    for (const input of new Options(field).inputs()) reached.add(input);
  }
  return undefined;
}

/** The background field, which `fieldObstacle` must have passed. One that is not defined asks for no size. */
export function compileBackground(script: Script): SizeAt | undefined {
  const open = new Set<SizeField>();
  let count = 0;
  const compile = (tag: number): SizeAt => {
    const field = script.fields.get(tag);
    if (!field) return () => ANY_SIZE;
    if (open.has(field)) refuse(field.origin, "field", `Field ${tag} depends on itself`);
    if (++count > MOST_FIELDS || open.size > MOST_DEPTH)
      refuse(field.origin, "limit", "the size depends on too many fields");
    open.add(field);
    const options = new Options(field);
    const compiled = KINDS[field.kind](options, options.inputs().map(compile), script);
    open.delete(field);
    return compiled;
  };
  return script.backgroundField && compile(script.backgroundField.tag);
}

type Compiler = (options: Options, inputs: SizeAt[], script: Script) => SizeAt;

/** From VIn within a region to VOut beyond its Thickness. `gap` is the distance to the region. */
function region(options: Options, gap: (position: Vector) => number): SizeAt {
  const [inside, outside, thickness] = options.each("VIn VOut Thickness");
  return (position) => {
    const beyond = gap(position);
    return beyond <= 0 ? inside : beyond < thickness ? inside + (beyond / thickness) * (outside - inside) : outside;
  };
}

function listed(options: Options, { model }: Script, dim: number): Entity[] {
  return options.numbers(ENTITY_LISTS[dim]).flatMap((tag) => model.find(dim, Math.abs(tag)) ?? []);
}

function chosenEntities(options: Options, script: Script): Set<Entity> {
  const chosen = ENTITY_LISTS.flatMap((_, dim) => listed(options, script, dim));
  const dims = options.numbers("IncludeBoundary")[0] ? [0, 1, 2] : [];
  return new Set([...chosen, ...dims.flatMap((dim) => [...boundingEntities(chosen, dim)])]);
}

/** As in Gmsh, this is the distance to samples of the curves, which leave out their ends. */
const distanceField: Compiler = (options, _inputs, script) => {
  const curves = listed(options, script, 1);
  const steps = Math.max(1, Math.trunc(options.numbers("Sampling")[0]) - 1 || 1);
  if (curves.length * steps > MOST_SAMPLES)
    refuse(options.field.origin, "limit", `a field may have ${MOST_SAMPLES} samples`);
  const points = Float64Array.from([
    ...listed(options, script, 0).flatMap((point) => [...point.position]),
    ...curves.flatMap((curve) => [...polylineOf(pathOf(curve), steps).subarray(3, -3)]),
  ]);
  const samples = new Locator(
    linearSimplices(
      0,
      new Int32Array(points.length / 3).map((_, i) => i),
      points,
    ),
  );
  let hint = -1;
  return (position) => {
    hint = samples.locate(position[0], position[1], position[2], hint);
    return Math.min(samples.distance, ANY_SIZE);
  };
};

const extreme =
  (pick: (a: number, b: number) => number, start: number): Compiler =>
  (_options, inputs) =>
  (position, entity) => {
    let size = start;
    for (const input of inputs) size = pick(size, input(position, entity));
    return size;
  };

const KINDS: Record<string, Compiler> = {
  Distance: distanceField,
  Attractor: distanceField,
  Min: extreme(Math.min, ANY_SIZE),
  Max: extreme(Math.max, -ANY_SIZE),

  MathEval(options, inputs) {
    const values = new Float64Array(3 + inputs.length);
    try {
      const formula = compileFormula(options.formula, ["x", "y", "z", ...options.inputs().map((tag) => `F${tag}`)]);
      return (position, entity) => {
        values.set(position);
        for (let i = 0; i < inputs.length; i++) values[3 + i] = inputs[i](position, entity);
        return formula(values);
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return refuse(options.field.options.get("F")?.origin ?? options.field.origin, "field", error.reason);
    }
  },

  Threshold(options, [input]) {
    const [near, far, least, most, sigmoid, stops] = options.each(
      "DistMin DistMax SizeMin SizeMax Sigmoid StopAtDistMax",
    );
    return (position, entity) => {
      const share = Math.max(0, Math.min(1, (input(position, entity) - near) / (far - near) || 0));
      if (stops && share === 1) return ANY_SIZE;
      const blend = sigmoid ? 1 / (1 + Math.exp(6 - 12 * share)) : share;
      return (1 - blend) * least + blend * most;
    };
  },

  Box(options) {
    const [low, high] = [options.each("XMin YMin ZMin"), options.each("XMax YMax ZMax")];
    const beyond = (position: Vector, axis: number): number =>
      Math.max(0, low[axis] - position[axis], position[axis] - high[axis]);
    return region(options, (position) => Math.hypot(beyond(position, 0), beyond(position, 1), beyond(position, 2)));
  },

  Ball(options) {
    const [centre, [radius]] = [vectorOf(options.each("XCenter YCenter ZCenter")), options.numbers("Radius")];
    return region(options, (position) => distance(position, centre) - radius);
  },

  Cylinder(options) {
    const [centre, axis] = ["XCenter YCenter ZCenter", "XAxis YAxis ZAxis"].map((names) =>
      vectorOf(options.each(names)),
    );
    const [[radius], arm] = [options.numbers("Radius"), vector()];
    return region(options, (position) => {
      arm.set(position);
      const along = dot(addScaled(arm, -1, centre), axis) / dot(axis, axis);
      addScaled(arm, -along, axis);
      return Math.abs(along) < 1 && dot(arm, arm) < radius * radius ? 0 : Infinity;
    });
  },

  Restrict(options, [input], script) {
    const chosen = chosenEntities(options, script);
    return (position, entity) => (chosen.has(entity) ? input(position, entity) : ANY_SIZE);
  },

  Constant(options, _inputs, script) {
    const [chosen, [inside, outside]] = [chosenEntities(options, script), options.each("VIn VOut")];
    return (_position, entity) => (chosen.has(entity) ? inside : outside);
  },
};
