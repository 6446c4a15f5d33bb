import type { BoundarySettings } from "../classify/patches.js";
import { bentSimplices } from "../classify/turns.js";
import { FLAT_SHAPE, type Complex, type Shape } from "../complex.js";
import { curvedDimensions, findCurvedPatches, selectPatches } from "./pieces.js";
import { Projector } from "./projector.js";
import { rebuildAsCubics } from "./rebuild.js";

/** The shape that a complex stands for: its own elements if they are curved, else a smooth one through its vertices. */
export function shapeOf(complex: Complex, { boundary }: Pick<BoundarySettings, "boundary">): Shape {
  const { patches, simplices } = complex;
  const curved = findCurvedPatches(complex);
  if (!curved.includes(1)) return FLAT_SHAPE;

  const dimensions = curvedDimensions(complex);
  const asGiven =
    boundary === "exact" ||
    patches.every(({ frozen }, patch) => frozen || !curved[patch]) ||
    dimensions.some((dim) => bentSimplices(simplices[dim]).includes(1));
  const cubics = asGiven ? undefined : rebuildAsCubics(complex, curved);
  const projectors: Projector[] = [];
  const projectorOf = (dim: number): Projector =>
    new Projector(cubics?.[dim] ?? selectPatches(simplices[dim], (patch) => curved[patch] === 1, false));
  return {
    isFlat: (patch) => !curved[patch],
    project(patch, point, direction, hint) {
      const { dim } = patches[patch];
      // The lowest bit of a hint tells triangles from lines.
      const start = hint >= 0 && (hint & 1) === dim - 1 ? hint >> 1 : -1;
      const simplex = (projectors[dim] ??= projectorOf(dim)).project(patch, point, direction, start);
      return simplex < 0 ? -1 : 2 * simplex + dim - 1;
    },
  };
}
