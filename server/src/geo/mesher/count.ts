import { boundingBox } from "../../mesh/mesh.js";
import { load, vector } from "../../numeric/vector.js";
import { optionOf } from "../evaluate/options.js";
import type { Script } from "../evaluate/script.js";
import { pathOf, survivorOf, type Entity } from "../model/entities.js";
import { lengthOf, polylineOf } from "../model/paths.js";
import type { Span } from "../syntax/source.js";
import { Plane } from "./plane.js";
import { refuse } from "./refusal.js";
import type { Sizes } from "./sizes.js";

/** Elements in a unit of length, area and volume, at size 1. */
const DENSITY = [0, 1, 4 / Math.sqrt(3), 4.5];
const SAMPLES = 32;

/** What an entity's elements would be like. Both figures err towards a coarse mesh. */
interface Guess {
  count: number;
  coarsest: number;
  measure: number;
}

interface Total {
  count: number;
  /** The statement that has most to do with it. */
  cause(): Span | undefined;
}

/** Guesses the number of elements without making any, and refuses more than `most`. */
export function requireCountWithin(script: Script, sizes: Sizes, most: number): number {
  const { count, cause } = script.unknown ? guessFromOptions(script) : guessFromEntities(script, sizes);
  const span = count > most && cause();
  if (!span) return count;
  const message = `these sizes would make about ${count.toPrecision(1)} elements, and at most ${most.toPrecision(1)} are made`;
  return refuse(span, "too-fine", message);
}

/** For a model that only Gmsh can build, from the sizes that hold everywhere. */
function guessFromOptions(script: Script): Total {
  const option = (name: "Max" | "Min" | "Factor" | "FromPoints" | "ExtendFromBoundary"): number =>
    optionOf(script, `Mesh.MeshSize${name}`);
  const ofPoints = option("FromPoints") && option("ExtendFromBoundary") ? script.sizeOfAllPoints : undefined;
  const size = Math.min(option("Max"), Math.max(option("Min"), ofPoints?.value ?? Infinity)) * option("Factor");
  // Booleans may leave less than even the smallest solid or surface.
  const counts = [
    ...script.solidVolumes.map((volume) => (DENSITY[3] * volume) / size ** 3),
    ...script.model.all(2).map((surface) => (DENSITY[2] * new Plane(surface).area) / size ** 2),
  ];
  return {
    count: counts.reduce((a, b) => Math.min(a, b), counts[0] ?? 0),
    cause: () =>
      ofPoints && ofPoints.value < option("Max") ? ofPoints.origin : script.options.get("Mesh.MeshSizeMax")?.origin,
  };
}

function guessFromEntities({ model }: Script, sizes: Sizes): Total {
  const guesses = new Map<Entity, Guess>();
  let count = 0;
  for (const dim of [1, 2, 3]) {
    for (const entity of model.all(dim)) {
      const parts = entity.parts.flatMap((part) => guesses.get(part.entity) ?? []);
      const guess =
        dim === 1 ? guessCurve(entity, sizes) : dim === 2 ? guessSurface(entity, parts, sizes) : guessVolume(parts);
      guesses.set(entity, guess);
      count += guess.count || 0;
    }
  }
  const finest = (): Entity => [...guesses].reduce((a, b) => (b[1].count > a[1].count ? b : a))[0];
  return { count, cause: () => sizes.causeOn(finest()) };
}

function guessCurve(curve: Entity, sizes: Sizes): Guess {
  const path = pathOf(curve);
  const measure = lengthOf(path);
  const division = curve.division?.kind === "copy" ? survivorOf(curve.division.master).entity.division : curve.division;
  if (division && division.kind !== "copy") {
    const count = division.kind === "layers" ? division.counts.reduce((a, b) => a + b) : division.nodes - 1;
    return { count, coarsest: measure / count, measure };
  }
  const samples = [0.01, 0.3, 0.5, 0.7, 0.99].map((t) => sizes.onCurve(curve, path, t, path.at(t, vector())));
  const coarsest = Math.max(...samples);
  return { count: measure / coarsest, coarsest, measure };
}

function guessSurface(surface: Entity, sides: Guess[], sizes: Sizes): Guess {
  const plane = new Plane(surface);
  const measure = plane.area;
  const spread = sides.reduce((size, side) => Math.max(size, side.coarsest), 0);
  if (surface.structure && sides.length === 4)
    return { count: 2 * sides[0].count * sides[1].count, coarsest: spread, measure };
  const limit = sizes.extendsFromBoundary(surface) ? spread : Infinity;
  const found = plane.flat && sizes.varies ? sizesWithin(surface, plane, sizes) : [];
  const samples = (found.length ? found : [sizes.varies ? spread : sizes.at(plane.origin, surface)]).map((size) =>
    Math.min(size, limit),
  );
  const density = samples.reduce((sum, size) => sum + DENSITY[2] / size ** 2, 0) / samples.length;
  return { count: measure * density, coarsest: Math.max(...samples), measure };
}

/** The sizes on a grid. Each is the larger of two neighbours, since one may have hit a spot too small to count. */
function sizesWithin(surface: Entity, plane: Plane, sizes: Sizes): number[] {
  const polylines = surface.parts.map(({ entity }) => plane.flatten(polylineOf(pathOf(entity))));
  const { low, high } = boundingBox(Float64Array.from(polylines.flatMap((polyline) => [...polyline])));
  const grid = (axis: number): number[] =>
    Array.from({ length: SAMPLES }, (_, i) => low[axis] + ((i + 0.47) / SAMPLES) * (high[axis] - low[axis]));
  const [a, b] = [vector(), vector()];
  const rows = grid(1).map((y) => {
    const crossings: number[] = [];
    for (const polyline of polylines) {
      for (let i = 1; i < polyline.length / 3; i++) {
        load(polyline, i - 1, a);
        load(polyline, i, b);
        if (a[1] < y !== b[1] < y) crossings.push(a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]));
      }
    }
    const isInside = (x: number): boolean => crossings.filter((crossing) => crossing < x).length % 2 === 1;
    return grid(0).map((x) => (isInside(x) ? sizes.at(plane.lift(x, y, a), surface) : NaN));
  });
  return rows
    .slice(1)
    .flatMap((row, j) => row.slice(1).map((size, i) => Math.max(size, rows[j][i])))
    .filter((size) => size > 0);
}

/** A body is taken to be as thick as its smallest face is wide, which is exact for a cube. */
function guessVolume(faces: Guess[]): Guess {
  const area = faces.reduce((sum, face) => sum + face.measure, 0);
  const measure = (area * Math.sqrt(faces.reduce((least, face) => Math.min(least, face.measure), area))) / 6;
  const coarsest = faces.reduce((size, face) => Math.max(size, face.coarsest), 0);
  return { count: (DENSITY[3] * measure) / coarsest ** 3, coarsest, measure };
}
