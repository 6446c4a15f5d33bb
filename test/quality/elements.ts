import { elementTypeById, type ElementType } from "../../server/src/mesh/elementTypes.js";
import { nodeLattice } from "../../server/src/quality/elementNodes.js";
import type { PointMap } from "../support/grids.js";

/** The reference element with its nodes moved by `map`. */
export function element(type: ElementType, map: PointMap): { points: Float64Array; nodes: Int32Array } {
  const places = nodeLattice(type).map((node) => node.map((step) => step / type.order));
  return {
    points: Float64Array.from(places.flatMap(([x, y = 0, z = 0]) => map(x, y, z))),
    nodes: Int32Array.from(places.keys()),
  };
}

/** All but the point, and but the large volumes whose tables take long to make. */
export function allTypes(): ElementType[] {
  return Array.from({ length: 140 }, (_, id) => elementTypeById(id)).filter(
    (type): type is ElementType => !!type && type.dim > 0 && (type.dim < 3 || type.order < 5 || type.id === 75),
  );
}
