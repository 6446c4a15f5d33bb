import { addScaled, between, load, normalize, vector } from "../../numeric/vector.js";
import { FanRings, findFans } from "../classify/fans.js";
import type { Complex, Shape } from "../complex.js";
import { facetDirection, selectPatches, type SimplexMesh } from "../simplexMesh.js";
import { smoothNeighbours } from "./pieces.js";

/** A vertex is sampled this far into its fan, so that one on a crease gets the direction of the fan's own side. */
const NUDGE = 1e-5;

/** Lines or triangles of a complex, with the shape's direction at each vertex on each smooth side of it. */
export interface ShapeSamples {
  mesh: SimplexMesh;
  rings: FanRings;
  /** For each fan, the unit tangent of a curve or normal of a surface. */
  directions: Float64Array;
}

export function sampleShape(
  complex: Complex,
  shape: Shape,
  dim: number,
  wanted: (patch: number) => boolean,
): ShapeSamples {
  const mesh = selectPatches(complex.simplices[dim], wanted, true);
  const fans = findFans(mesh, smoothNeighbours(mesh, complex));
  const rings = new FanRings(mesh, fans);
  const directions = new Float64Array(3 * fans.count);
  const hints = new Int32Array(fans.count).fill(-1);
  const [point, direction, edge, facet] = [vector(), vector(), vector(), vector()];
  for (let fan = 0; fan < fans.count; fan++) {
    const vertex = rings.vertexOf(fan);
    const near = rings.gather(fan, 1);
    let hint = -1;
    load(mesh.points, vertex, point);
    for (const other of rings.found.items.subarray(0, near)) {
      addScaled(point, NUDGE / near, between(mesh.points, vertex, rings.vertexOf(other), edge));
      hint = Math.max(hint, hints[other]);
    }
    direction.fill(0);
    for (let k = fans.starts[fan]; k < fans.starts[fan + 1]; k++)
      addScaled(direction, 1, facetDirection(mesh, (fans.slots[k] / (dim + 1)) | 0, facet));
    if (shape.isFlat(rings.labelOf(fan))) normalize(direction);
    else hints[fan] = shape.project(rings.labelOf(fan), point, direction, hint);
    directions.set(direction, 3 * fan);
  }
  return { mesh, rings, directions };
}
