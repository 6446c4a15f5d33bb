import type { BoundarySettings } from "../classify/patches.js";
import { bentSimplices } from "../classify/turns.js";
import { FLAT_SHAPE, type Complex, type Shape } from "../complex.js";
import { selectPatches, type SimplexMesh } from "../simplexMesh.js";
import { curvedDimensions, findCurvedPatches } from "./pieces.js";
import { Projector } from "./projector.js";
import { rebuildAsCubics } from "./rebuild.js";

/** The shape that a complex stands for: its own elements if they are curved, else a smooth one through its vertices. */
export function shapeOf(complex: Complex, settings: Pick<BoundarySettings, "boundary">): Shape {
  const found = curvedElements(complex, settings);
  if (!found) return FLAT_SHAPE;
  const { curved, elements } = found;
  const projectors: Projector[] = [];
  return {
    isFlat: (patch) => !curved[patch],
    project(patch, point, direction, hint) {
      const { dim } = complex.patches[patch];
      // The lowest bit of a hint tells triangles from lines.
      const start = hint >= 0 && (hint & 1) === dim - 1 ? hint >> 1 : -1;
      const simplex = (projectors[dim] ??= new Projector(elements[dim])).project(patch, point, direction, start);
      return simplex < 0 ? -1 : 2 * simplex + dim - 1;
    },
  };
}

/** Which patches are curved, and by dimension the simplices that give them their shape. Nothing if all is flat. */
export function curvedElements(
  complex: Complex,
  { boundary }: Pick<BoundarySettings, "boundary">,
): { curved: Uint8Array; elements: SimplexMesh[] } | undefined {
  const { patches, simplices } = complex;
  const curved = findCurvedPatches(complex);
  if (!curved.includes(1)) return undefined;
  const asGiven =
    boundary === "exact" ||
    patches.every(({ frozen }, patch) => frozen || !curved[patch]) ||
    curvedDimensions(complex).some((dim) => bentSimplices(simplices[dim]).includes(1));
  const elements = asGiven
    ? simplices.slice(0, 3).map((all) => selectPatches(all, (patch) => curved[patch] === 1, false))
    : rebuildAsCubics(complex, curved);
  return { curved, elements };
}
