import type { Problem } from "../../formats/parsed.js";
import { boundingEntities, pathOf, type Entity } from "../../geo/model/entities.js";
import { polylineOf } from "../../geo/model/paths.js";
import { lineOf, problemOf } from "../../geo/syntax/source.js";
import type { Mesh } from "../../mesh/mesh.js";
import { addScaled, vector } from "../../numeric/vector.js";
import { includedFiles, readScript, type ScriptOptions } from "./script.js";
import { tryMeshing } from "./trial.js";

/** An entity, with the line (from 1) of the statement that made it, or of the Include that leads there. */
export interface Drawn {
  tag: number;
  line: number;
  /** Where to put its tag. */
  position: [number, number, number];
}

/** What a preview shows of a .geo, as plain data. */
export interface GeometryPicture {
  points: Drawn[];
  /** `polyline` has x, y and z of each vertex. */
  curves: (Drawn & { polyline: Float64Array })[];
  surfaces: Drawn[];
  /** The built-in mesher's, of all entities. */
  mesh?: Mesh;
  /** Why there is no mesh. */
  note?: string;
  problems: Problem[];
  included: string[];
}

/** This runs no program and writes nothing. */
export function previewGeometry(path: string, text?: string, reading?: ScriptOptions): GeometryPicture {
  const script = readScript(path, text, reading);
  const { mesh, note, findings } = tryMeshing(script);
  const draw = (entity: Entity): Drawn => {
    const [x, y, z] = middleOf(entity);
    return {
      tag: entity.tag,
      line: lineOf(script.inclusions.get(entity.origin.source) ?? entity.origin),
      position: [x, y, z],
    };
  };
  return {
    points: script.model.all(0).map(draw),
    curves: script.model.all(1).map((curve) => ({ ...draw(curve), polyline: polylineOf(pathOf(curve)) })),
    surfaces: script.model.all(2).map(draw),
    mesh,
    note,
    problems: [...script.findings, ...findings].map(problemOf),
    included: includedFiles(script),
  };
}

function middleOf(entity: Entity): Float64Array {
  if (entity.dim === 0) return entity.position;
  if (entity.dim === 1) return pathOf(entity).at(0.5, vector());
  const places = [...boundingEntities([entity], 1)].flatMap((curve) =>
    [0.25, 0.75].map((t) => pathOf(curve).at(t, vector())),
  );
  return places.reduce((mean, place) => addScaled(mean, 1 / places.length, place), vector());
}
