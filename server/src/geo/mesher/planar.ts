import { simplexType } from "../../mesh/elementTypes.js";
import { consecutiveTags, type ElementBlock, type Mesh, type PeriodicLink } from "../../mesh/mesh.js";
import { SILENT, type Progress } from "../../support/progress.js";
import { groupMembers } from "../evaluate/groups.js";
import { optionOf } from "../evaluate/options.js";
import type { Remark, Script } from "../evaluate/script.js";
import { boundaryOf, endOf, forward, pathOf, signedTag, startOf, type Entity } from "../model/entities.js";
import { difference, distance, matrixOf, translation } from "../model/space.js";
import { requireCountWithin } from "./count.js";
import { CurveDivider, masterOf } from "./curves.js";
import { fieldObstacle } from "./fields.js";
import { edgesOf, Nodes } from "./nodes.js";
import { Plane } from "./plane.js";
import { refuse } from "./refusal.js";
import { Region } from "./region.js";
import { Sizes } from "./sizes.js";
import { structuredTriangles } from "./structured.js";

export interface PlanarSettings {
  mostElements: number;
  /** At least so many edges to a full turn of a curve. */
  edgesToACircle?: number;
}

const MOST_REFINEMENTS = 6;

/** What keeps us from knowing the script's shape exactly, as curves and planes. */
export function shapeObstacle(script: Script): Remark | undefined {
  const bent = (): Entity | undefined => script.model.all(2).find((surface) => !new Plane(surface).flat);
  const surface = script.unknown || script.inexact ? undefined : bent();
  return (
    script.unknown ??
    script.inexact ??
    (surface && { what: `${surface.label}, which is not planar,`, span: surface.origin })
  );
}

/** What keeps the built-in mesher from a script. */
export function meshObstacle(script: Script): Remark | undefined {
  const [volume] = script.model.all(3);
  return (
    script.unknown ??
    (volume && { what: volume.label, span: volume.origin }) ??
    shapeObstacle(script) ??
    script.obstacles[0] ??
    fieldObstacle(script)
  );
}

/** Meshes every curve and surface of a script that has no error and no obstacle, with elements of order 1. */
export function meshPlanar(script: Script, { mostElements, edgesToACircle }: PlanarSettings, progress: Progress): Mesh {
  const { model } = script;
  const sizes = new Sizes(script, edgesToACircle);
  requireCountWithin(script, sizes, mostElements);
  const { nodes, surfaces } = outlineSurfaces(script, sizes);
  const elements = new Map<Entity, Int32Array>();
  for (const curve of model.all(1)) elements.set(curve, Int32Array.from(edgesOf(nodes.on(curve))));
  let done = 0;
  for (const [surface, start] of surfaces) {
    const advance = (share: number): void => progress.advance((done + share) / surfaces.size, surface.label);
    if (surface.structure && start instanceof Region)
      progress.warn(`${surface.label} is meshed freely: only Gmsh structures a surface without four corners`);
    elements.set(
      surface,
      start instanceof Region ? start.fill(mostElements / 2 - nodes.count, { ...SILENT, advance }) : start,
    );
    done++;
  }
  return assembleMesh(script, nodes, elements);
}

/** Cuts the curves into edges, more finely wherever a curved one's edges cross others. */
function outlineSurfaces(script: Script, sizes: Sizes): { nodes: Nodes; surfaces: Map<Entity, Region | Int32Array> } {
  const divider = new CurveDivider(script, sizes);
  for (let attempt = 0; ; attempt++) {
    const nodes = new Nodes(divider);
    const surfaces = new Map(
      script.model
        .all(2)
        .map((surface) => [surface, structuredTriangles(surface, nodes) ?? new Region(surface, nodes, sizes)]),
    );
    const failed = [...surfaces].flatMap(([surface, start]) =>
      start instanceof Region && !start.start ? [surface] : [],
    );
    if (!failed.length) return { nodes, surfaces };
    for (const surface of failed) {
      const curves = [...surface.parts.map((part) => part.entity), ...(surface.embedded ?? [])].filter(
        (entity) => entity.dim === 1,
      );
      const free = curves
        .map((curve) => divider.rootOf(curve).entity)
        .filter((curve) => !curve.division && !pathOf(curve).straight);
      if (!free.length || attempt === MOST_REFINEMENTS) {
        refuse(
          surface.origin,
          "crossing",
          `${surface.label} cannot be meshed: its curves cross, overlap or touch between their ends, or what is embedded lies outside`,
        );
      }
      for (const curve of free) divider.leastEdges.set(curve, 2 * (nodes.on(curve).length - 1));
    }
  }
}

function assembleMesh(script: Script, nodes: Nodes, elements: Map<Entity, Int32Array>): Mesh {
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
    periodic: periodicLinks(script, nodes),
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
