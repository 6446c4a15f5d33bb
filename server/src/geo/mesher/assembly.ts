import { simplexType } from "../../mesh/elementTypes.js";
import { consecutiveTags, type ElementBlock, type Mesh, type PeriodicLink } from "../../mesh/mesh.js";
import { scaledLink } from "../../mesh/periodic/scaling.js";
import { groupMembers } from "../evaluate/groups.js";
import { optionOf } from "../evaluate/options.js";
import type { Script } from "../evaluate/script.js";
import { boundaryOf, endOf, forward, signedTag, startOf, type Entity } from "../model/entities.js";
import { difference, distance, matrixOf, translation } from "../model/space.js";
import { masterOf } from "./curves.js";
import type { Nodes } from "./nodes.js";

/** The mesh of these elements, with the script's entities, groups and periodic links. */
export function assembleMesh(script: Script, nodes: Nodes, elements: Map<Entity, Int32Array>): Mesh {
  const groups = new Map<Entity, Set<number>>();
  for (const group of script.groups) {
    for (const { entity } of groupMembers(script.model, group))
      groups.set(entity, (groups.get(entity) ?? new Set()).add(group.tag));
  }
  // A point that only steers a curve is no part of the mesh.
  const points = script.model.all(0).filter((point) => nodes.ofEntities.has(point) || groups.has(point));
  const parts = [...points.map((point) => [point, Int32Array.from(nodes.on(point))] as const), ...elements];
  let firstTag = 1;
  const blocks = parts.map(([{ dim, meshReversed }, own], entity): ElementBlock => {
    const tags = consecutiveTags(own.length / (dim + 1), firstTag);
    firstTag += tags.length;
    return { type: simplexType(dim, 1), entity, nodes: meshReversed ? own.reverse() : own, tags };
  });
  const scale = optionOf(script, "Mesh.ScalingFactor");
  return {
    points: nodes.points.map((value) => scale * value),
    nodeTags: consecutiveTags(nodes.count),
    blocks,
    entities: parts.map(([entity]) => ({
      dim: entity.dim,
      tag: entity.tag,
      groups: [...(groups.get(entity) ?? [])],
      bounds: boundaryOf(entity).map((part, i) => (entity.dim === 1 && i === 1 ? -part.entity.tag : signedTag(part))),
    })),
    groupNames: script.groupNames.filter(({ dim, tag }) =>
      script.groups.some((group) => group.dim === dim && group.tag === tag),
    ),
    periodic: periodicLinks(script, nodes).map((link) => scaledLink(link, scale)),
    fields: [],
  };
}

function periodicLinks(script: Script, nodes: Nodes): PeriodicLink[] {
  const links = new Map<Entity, PeriodicLink>();
  for (const curve of script.model.all(1)) {
    const { division } = curve;
    if (division?.kind !== "copy" || !division.periodic) continue;
    const master = masterOf(curve)!;
    const ends = [startOf, endOf].map((end) => [end(forward(curve)), end(master)]);
    const [shift, other] = ends.map(([copy, original]) => difference(copy.position, original.position));
    const motion =
      division.motion ?? (distance(shift, other) <= 1e-9 * script.model.extent ? translation(shift) : undefined);
    const link = (copy: Entity, original: Entity, originals: number[]): void => {
      const pairs = Int32Array.from(nodes.on(copy).flatMap((node, i) => [node, originals[i]]));
      links.set(copy, {
        dim: copy.dim,
        tag: copy.tag,
        masterTag: original.tag,
        affine: motion && matrixOf(motion),
        pairs,
      });
    };
    link(curve, master.entity, nodes.along(master));
    for (const [copy, original] of ends)
      if (copy !== original && !links.has(copy)) link(copy, original, nodes.on(original));
  }
  return [...links.values()].sort((a, b) => a.dim - b.dim || a.tag - b.tag);
}
