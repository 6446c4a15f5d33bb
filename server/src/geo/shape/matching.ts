import { ANY_LABEL } from "../../mesh/locator.js";
import { Projector } from "../../mesh/shape/projector.js";
import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { addScaled, between, cross, dot, load, norm, vector, type Vector } from "../../numeric/vector.js";
import { distance } from "../model/space.js";

/** Shares of a simplex's size: how near its corners must be to an entity to settle the matter, and to the geometry at all. */
const ON_ENTITY = 1e-3;
const ON_GEOMETRY = 0.1;

/** The entities that a patch lies on, by tag. The vote is positive where the patch runs as the entity does. */
export type Votes = Map<number, number>;

/**
 * Finds the entities of the guide under each patch. It goes by place, since a mesh need not label its boundary, or may
 * label it otherwise. A patch with a corner off the geometry is left out.
 */
export function matchPatches(
  sides: SimplexMesh,
  guide: SimplexMesh,
  likelyTag: (patch: number) => number | undefined,
): Map<number, Votes> {
  const { dim, count, width, nodes, labels, points } = sides;
  const projector = new Projector(guide);
  const tags = new Set(guide.labels);
  const corners = Array.from({ length: dim + 1 }, vector);
  const [centre, facing, other, foot, direction] = Array.from({ length: 5 }, vector);
  let hint = -1;
  const gapTo = (tag: number, place: Vector): number => {
    foot.set(place);
    hint = projector.project(tag, foot, direction.fill(0), hint);
    return distance(foot, place);
  };
  const misfit = (tag: number): number => Math.max(...corners.map((corner) => gapTo(tag, corner)));
  const nearestTag = (place: Vector): number => {
    hint = -1;
    gapTo(ANY_LABEL, place);
    return guide.labels[hint];
  };

  const matches = new Map<number, Votes>();
  const strays = new Set<number>();
  const lastTags = new Map<number, number>();
  for (let simplex = 0; simplex < count; simplex++) {
    const patch = labels[simplex];
    if (strays.has(patch)) continue;
    const at = simplex * width;
    centre.fill(0);
    corners.forEach((corner, i) => addScaled(centre, 1 / (dim + 1), load(points, nodes[at + i], corner)));
    const size = Math.max(
      norm(between(points, nodes[at], nodes[at + 1], facing)),
      norm(between(points, nodes[at], nodes[at + dim], other)),
    );
    if (dim === 2) cross(facing, other, facing);

    const likely = lastTags.get(patch) ?? likelyTag(patch);
    let found = likely !== undefined && tags.has(likely) && misfit(likely) <= ON_ENTITY * size ? [likely] : [];
    if (!found.length) {
      const near = [...new Set([centre, ...corners].map(nearestTag))];
      const holder = near.find((tag) => misfit(tag) <= ON_ENTITY * size);
      // The corners may lie on different entities.
      found = holder === undefined ? near : [holder];
      if (holder === undefined && misfit(ANY_LABEL) > ON_GEOMETRY * size) strays.add(patch);
    }
    lastTags.set(patch, found[0]);
    const votes = matches.get(patch) ?? new Map<number, number>();
    for (const tag of found) {
      gapTo(tag, centre);
      votes.set(tag, (votes.get(tag) ?? 0) + dot(direction, facing));
    }
    matches.set(patch, votes);
  }
  for (const patch of strays) matches.delete(patch);
  return matches;
}
