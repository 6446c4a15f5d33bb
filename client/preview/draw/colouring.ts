import type { Batch, Scene, SceneField } from "../../../server/src/protocol/index.js";
import { formatValue } from "../numbers.js";
import type { View } from "../state.js";
import { eachFace, totalOver } from "./tessellate.js";
import { shownGroups, type FaceList } from "./visibility.js";

export interface Scale {
  title: string;
  low: number;
  high: number;
  logarithmic: boolean;
}

/** Writes the value at each sample of one face to `out[to ..]`. `owner` is the element that the face stands for. */
export type Sampler = (batch: Batch, index: number, side: number, owner: number, out: Float32Array, to: number) => void;

/** What the colours mean. One serves before and after, so that they can be compared. */
export interface Colouring {
  /** Without a scale, values are the numbers of group colours. */
  scale?: Scale;
  samplerFor(scene: Scene): Sampler;
}

export const FIELD = "field:";
/** Of a logarithmic scale whose values reach down to nothing. */
const DECADES = 4;
const COMPONENT_NAMES: Record<number, string[]> = { 3: [..."xyz"], 9: "xx xy xz yx yy yz zx zy zz".split(" ") };

export const componentName = (components: number, component: number): string =>
  component < 0 ? "magnitude" : (COMPONENT_NAMES[components]?.[component] ?? String(component + 1));

export function fieldNames(scenes: Scene[]): string[] {
  return [...new Set(scenes.flatMap(({ fields }) => fields.map(({ name }) => name)))];
}

export function groupKeys(scenes: Scene[]): string[] {
  return [...new Set(scenes.flatMap(({ groups }) => groups.map(({ key }) => key)))];
}

/** The user's choice while it is there to be had, else the first field, else the groups. */
export function colourInUse(scenes: Scene[], { colour }: View): string {
  const fields = fieldNames(scenes).map((name) => FIELD + name);
  return colour && (!colour.startsWith(FIELD) || fields.includes(colour)) ? colour : (fields[0] ?? "group");
}

export const fieldOf = (scene: Scene, colour: string): SceneField | undefined =>
  scene.fields.find(({ name }) => FIELD + name === colour);

export function colouringOf(scenes: Scene[], view: View): Colouring {
  const colour = colourInUse(scenes, view);
  const { scale, samplerFor } = automaticColouring(scenes, colour, view);
  if (!scale || view.range?.colour !== colour) return { scale, samplerFor };
  const { low = scale.low, high = scale.high, logarithmic = scale.logarithmic } = view.range;
  if (!(high > low) || (logarithmic && high <= 0)) return { scale, samplerFor };
  return {
    scale: { ...scale, low: logarithmic && low <= 0 ? high / 10 ** DECADES : low, high, logarithmic },
    samplerFor,
  };
}

function automaticColouring(scenes: Scene[], colour: string, view: View): Colouring {
  if (colour.startsWith(FIELD)) return byField(scenes, colour, view);
  if (colour === "group") return { samplerFor: (scene) => byOwner(groupColourOf(scene, scenes, view)) };
  if (colour === "none") return { samplerFor: () => byOwner(() => NaN) };
  const key = colour === "error" ? "errors" : (colour as "quality" | "anisotropy");
  const [least, high] = rangeOf(scenes.map(({ measures }) => measures[key]));
  const scales = {
    quality: { title: scenes[0]?.measures.qualityName ?? "", low: 0, high: 1, logarithmic: false },
    anisotropy: { title: "Anisotropy", low: 1, high: Math.max(high, 2), logarithmic: true },
    errors: { title: "Estimated error", low: Math.max(least, high / 10 ** DECADES), high, logarithmic: true },
  };
  return {
    scale: scales[key],
    samplerFor: ({ measures }) => byOwner((element) => measures[key]?.[element] ?? NaN),
  };
}

export function groupColourOf(scene: Scene, scenes: Scene[], { hidden }: View): (element: number) => number {
  const places = new Map(groupKeys(scenes).map((key, place) => [key, place]));
  const colours = shownGroups(scene, hidden).map((group) => places.get(scene.groups[group]?.key) ?? 0);
  return (element) => colours[scene.entities[element]];
}

export function sampleValues(lists: FaceList[], sampler: Sampler): Float32Array {
  const values = new Float32Array(totalOver(lists, (face) => face.samples));
  eachFace(lists, ({ batch }, index, side, owner, first) => sampler(batch, index, side, owner, values, first));
  return values;
}

/** Where a value lies on the scale, from 0 to 1, and the value that lies there. */
export function shareOf({ low, high, logarithmic }: Omit<Scale, "title">, value: number): number {
  if (!(high > low)) return Number.isNaN(value) ? NaN : 0.5;
  return logarithmic ? Math.log(Math.max(value, low) / low) / Math.log(high / low) : (value - low) / (high - low);
}

export function valueAt({ low, high, logarithmic }: Omit<Scale, "title">, share: number): number {
  return logarithmic ? low * (high / low) ** share : low + share * (high - low);
}

function byOwner(valueOf: (element: number) => number): Sampler {
  return (batch, _, side, owner, out, to) => void out.fill(valueOf(owner), to, to + batch.faces[side].samples);
}

function byField(scenes: Scene[], colour: string, view: View): Colouring {
  const fields = scenes.flatMap((scene) => fieldOf(scene, colour) ?? []);
  const { name, components, steps } = fields[0];
  const component = components === 1 ? 0 : view.component < components ? view.component : -1;
  const stepOf = (field: SceneField): SceneField["steps"][0] =>
    field.steps[Math.max(0, field.steps.length - 1 - view.stepsBack)];
  const [low, high] = rangeOf(
    fields.flatMap((field) => stepOf(field).values),
    components,
    component,
  );
  const title = [
    name,
    components > 1 && componentName(components, component),
    steps.length > 1 && `t = ${formatValue(stepOf(fields[0]).time, 5)}`,
  ];
  return {
    scale: { title: title.filter(Boolean).join(", "), low, high, logarithmic: false },
    samplerFor(scene) {
      const field = fieldOf(scene, colour);
      return field ? fieldSampler(scene, field, stepOf(field).values, component) : byOwner(() => NaN);
    },
  };
}

function fieldSampler(
  scene: Scene,
  field: SceneField,
  arrays: (Float32Array | undefined)[],
  component: number,
): Sampler {
  const { components, nodal } = field;
  const [from, end] = component < 0 ? [0, components] : [component, component + 1];
  return (batch, index, side, _, out, to) => {
    const place = scene.batches.indexOf(batch);
    const basis = field.bases[place];
    const values = arrays[nodal ? 0 : place];
    if (!basis || !values) return void out.fill(NaN, to, to + batch.faces[side].samples);
    const { samples, nodes, weights } = basis.faces[side];
    for (let sample = 0; sample < samples; sample++) {
      let squares = 0;
      let value = 0;
      for (let c = from; c < end; c++) {
        value = 0;
        for (let n = 0; n < nodes.length; n++) {
          const at = nodal ? batch.nodes[index * batch.width + nodes[n]] : index * basis.width + nodes[n];
          value += weights[sample * nodes.length + n] * values[at * components + c];
        }
        squares += value * value;
      }
      out[to + sample] = component < 0 ? Math.sqrt(squares) : value;
    }
  };
}

function rangeOf(arrays: (Float32Array | undefined)[], components = 1, component = 0): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (const values of arrays) {
    for (let at = 0; values && at < values.length; at += components) {
      let squares = 0;
      for (let c = 0; component < 0 && c < components; c++) squares += values[at + c] ** 2;
      const value = component < 0 ? Math.sqrt(squares) : values[at + component];
      if (!Number.isFinite(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}
