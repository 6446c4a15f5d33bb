import { simplexType } from "../../server/src/mesh/elementTypes.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { jacobianOf, UPWARDS } from "../../server/src/quality/validity.js";

export function invalidCount({ dim, order, count, width, nodes, points }: SimplexMesh): number {
  const jacobian = jacobianOf(simplexType(dim, order));
  return Array.from({ length: count }).filter(
    (_, cell) => !jacobian.expand(points, nodes, cell * width, UPWARDS).exceeds(),
  ).length;
}
