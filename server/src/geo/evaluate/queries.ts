import { boundingBox } from "../../mesh/mesh.js";
import { pathOf, withParts, type Entity } from "../model/entities.js";
import { polylineOf } from "../model/paths.js";
import type { QUERIES } from "../syntax/forms.js";
import { queryGroups } from "./groups.js";
import { meansAll, unevaluated, UNKNOWN, type Handler, type Machine } from "./machine.js";
import { defineStruct, parameterValue } from "./parameters.js";
import type { Value } from "./script.js";

/** The box round what is straight. That round a curved entity depends on how the kernel samples it. */
function boxOf(machine: Machine, entities: Entity[]): number[] {
  const all = [...withParts(entities)];
  machine.spend(4 * all.length);
  const paths = all.flatMap((entity) => (entity.dim === 1 ? [pathOf(entity)] : []));
  if (paths.some((path) => !path.straight)) throw UNKNOWN;
  const corners = [...paths.map((path) => polylineOf(path)), ...all.flatMap((entity) => entity.position ?? [])];
  const { low, high } = boundingBox(Float64Array.from(corners.flatMap((positions) => [...positions])));
  return all.length ? [...low, ...high] : [];
}

/** The forms that are values, and change no entity. */
export const QUERY: Record<keyof typeof QUERIES, Handler<Value>> = {
  entities(machine, [dimNode, list]) {
    const dim = machine.dim(dimNode);
    if (meansAll(list)) return machine.all(dim).map((entity) => entity.tag);
    // Otherwise this is the entity's name, which only Gmsh's interface sets.
    if (dim > 0) throw UNKNOWN;
    return machine.uses(0, list).flatMap((use) => [...use.entity.position]);
  },

  inBox(machine, [dim, corners]) {
    const box = machine.tuple(corners, 6, Infinity, "{xmin, ymin, zmin, xmax, ymax, zmax}");
    const inside = (entity: Entity): boolean =>
      boxOf(machine, [entity]).every((value, i) => (i < 3 ? value >= box[i] : value <= box[i]));
    return machine
      .all(machine.dim(dim))
      .filter(inside)
      .map((entity) => entity.tag);
  },

  boundingBox: (machine, [dim, list]) =>
    boxOf(
      machine,
      machine.uses(machine.dim(dim), list, "warning").map((use) => use.entity),
    ),

  members: queryGroups,
  struct: defineStruct,
  defineValue: (machine, [, fallback, attributes]) => parameterValue(machine, machine.value(fallback), attributes.args),
  otherQuery: unevaluated,
};
