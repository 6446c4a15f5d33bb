import type { Mesh } from "../../mesh/mesh.js";
import { SILENT, type Progress } from "../../support/progress.js";
import type { Script } from "../evaluate/script.js";
import { constraintsOf, pathOf, type Entity } from "../model/entities.js";
import { assembleMesh } from "./assembly.js";
import { requireCountWithin } from "./count.js";
import { CurveDivider } from "./curves.js";
import { edgesOf, Nodes } from "./nodes.js";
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

/** Meshes every curve and surface of a script that has no error and no obstacle, with elements of order 1. */
export function meshPlanar(script: Script, { mostElements, edgesToACircle }: PlanarSettings, progress: Progress): Mesh {
  const { model } = script;
  const sizes = new Sizes(script, edgesToACircle);
  requireCountWithin(script, sizes, mostElements);
  const { nodes, surfaces } = outlineSurfaces(script, sizes);
  const elements = new Map<Entity, Int32Array>();
  for (const curve of model.all(1)) elements.set(curve, Int32Array.from(edgesOf(nodes.on(curve))));
  let done = 0;
  for (const [surface, outlined] of surfaces) {
    const advance = (share: number): void => progress.advance((done + share) / surfaces.size, surface.label);
    if (outlined instanceof Region) {
      if (surface.structure)
        progress.warn(`${surface.label} is meshed freely: only Gmsh structures a surface without four corners`);
      elements.set(surface, outlined.fill(mostElements / 2 - nodes.count, { ...SILENT, advance }));
    } else elements.set(surface, outlined);
    done++;
  }
  return assembleMesh(script, nodes, elements);
}

/** A surface that is structured has its triangles at once. Any other is a region still to be filled. */
type Outlined = Int32Array | Region;

/** Cuts the curves into edges, more finely wherever a curved one's edges cross others. */
function outlineSurfaces(script: Script, sizes: Sizes): { nodes: Nodes; surfaces: Map<Entity, Outlined> } {
  const divider = new CurveDivider(script, sizes);
  for (let attempt = 0; ; attempt++) {
    const nodes = new Nodes(divider);
    const surfaces = new Map(
      script.model
        .all(2)
        .map((surface) => [surface, structuredTriangles(surface, nodes) ?? new Region(surface, nodes, sizes)]),
    );
    const failed = [...surfaces].flatMap(([surface, outlined]) =>
      outlined instanceof Region && !outlined.coarse ? [surface] : [],
    );
    if (!failed.length) return { nodes, surfaces };
    for (const surface of failed) {
      const curves = constraintsOf(surface).filter((entity) => entity.dim === 1);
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
