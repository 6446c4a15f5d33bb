import { scale } from "../../numeric/vector.js";
import type { Span } from "../syntax/source.js";
import { byTag, controlsOf, endOf, forward, startOf, withParts, type Entity, type Use } from "./entities.js";
import type { Model } from "./model.js";
import { Z_AXIS, type Motion } from "./space.js";

/**
 * Copies an entity with all its parts, taking tags in the order that Gmsh does. As there, a part is copied each time
 * that it is met, and it is left to coherence to merge the copies.
 */
export function duplicate(model: Model, use: Use, origin: Span): Entity {
  const { entity, sign } = use;
  const copy = model.create(entity.dim, model.newTag(entity.dim), entity.kind, origin);
  const copyOf = (part: Use): Use => forward(duplicate(model, part, origin));
  if (entity.dim === 0) return Object.assign(copy, { position: entity.position, size: entity.size });
  if (entity.dim === 2) return copy.setParts(entity.parts.map(copyOf));
  if (entity.dim === 3) return copy.setParts(entity.parts.map((part) => ({ ...copyOf(part), sign: part.sign })));
  const controls = controlsOf(use).map(forward).map(copyOf);
  copy.normal = scale((entity.normal ?? Z_AXIS).slice(), sign);
  copy.knots = sign > 0 ? entity.knots : entity.knots?.map((knot) => -knot).reverse();
  return copy.setParts([...[startOf(use), endOf(use)].map(forward).map(copyOf), ...controls]);
}

export function move(model: Model, entities: Entity[], motion: Motion): void {
  for (const entity of withParts(entities)) {
    model.spend(8);
    if (entity.dim !== 0) continue;
    entity.position = motion(entity.position);
    model.touched.add(entity);
  }
}

/** As in Gmsh, an entity that another still needs is left alone. */
export function removeUnused(model: Model, entity: Entity, recursive: boolean): void {
  if (entity.users.size || !model.holds(entity)) return;
  model.remove(entity);
  if (entity.occ) model.rewind(entity.dim);
  else if (entity.tag === model.highestTag(entity.dim)) model.setHighestTag(entity.dim, entity.tag - 1);
  if (!recursive) return;
  const parts = [...withParts([entity])].sort((a, b) => b.dim - a.dim || byTag(a, b));
  for (const part of parts) removeUnused(model, part, false);
}
