import { between, norm, normalize, reject, vector } from "../../numeric/vector.js";
import { cutAtSides } from "../classify/sides.js";
import { tableOf } from "../classify/sideTable.js";
import { flatTolerance } from "../classify/turns.js";
import type { Complex } from "../complex.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { facetNeighbours } from "../topology.js";

/** The dimensions in which a patch of this complex can be curved. */
export function curvedDimensions({ planar }: Complex): number[] {
  return planar ? [1] : [1, 2];
}

/** The neighbours of some of the complex's lines or triangles, cut at every feature. */
export function smoothNeighbours(mesh: SimplexMesh, complex: Complex): Int32Array {
  const neighbours = facetNeighbours(mesh);
  cutAtSides(mesh, neighbours, tableOf(complex.simplices[mesh.dim - 1]));
  return neighbours;
}

/** 1 for each patch that has a node off its line or plane. */
export function findCurvedPatches(complex: Complex): Uint8Array {
  const { patches } = complex;
  const curved = new Uint8Array(patches.length);
  const offset = vector();
  for (const dim of curvedDimensions(complex)) {
    const { count, width, nodes, labels, points } = complex.simplices[dim];
    const spans = new Map<number, { origin: number; axes: Float64Array[]; size: number }>();
    // Each round finds the node that is furthest from the span so far. It gives the next axis, or shows a bend.
    for (let round = 0; round <= dim; round++) {
      const furthest = new Float64Array(patches.length);
      for (let simplex = 0; simplex < count; simplex++) {
        const patch = labels[simplex];
        let span = spans.get(patch);
        if (!span) spans.set(patch, (span = { origin: nodes[simplex * width], axes: [], size: 0 }));
        span.axes[round] ??= vector();
        for (let i = 0; i < width; i++) {
          between(points, span.origin, nodes[simplex * width + i], offset);
          for (let axis = 0; axis < round; axis++) reject(offset, span.axes[axis]);
          const distance = norm(offset);
          if (distance <= furthest[patch]) continue;
          furthest[patch] = distance;
          span.axes[round].set(offset);
        }
      }
      for (const [patch, span] of spans) {
        span.size = Math.max(span.size, normalize(span.axes[round]));
        if (round === dim && furthest[patch] > 4 * flatTolerance(points, span.origin, span.size)) curved[patch] = 1;
      }
    }
  }
  return curved;
}
