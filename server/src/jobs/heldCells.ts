import { CellJacobians } from "../curve/jacobians.js";
import { FrozenSideError } from "../curve/makeValid.js";
import { isCurved } from "../mesh/simplexMap.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";

/**
 * The remesher sees corners alone, and may leave no room beside a curved side that must stay. The input's own cells did
 * fit there, so this gives those to hold in a further attempt: the curved ones that share a facet's corners
 * with the trouble, then fewer corners, and in the end all. Any other error is thrown on, as is this one where the
 * input's cells are themselves invalid.
 */
export function cellsToHold(error: unknown, cells: SimplexMesh, held: readonly number[], attempt: number): number[] {
  if (!(error instanceof FrozenSideError) || attempt > cells.dim) throw error;
  const { dim, width, nodes, points, labels } = cells;
  const isInTrouble = (cell: number): boolean =>
    nodes.subarray(cell * width, cell * width + dim + 1).filter((node) => error.nodes.has(node)).length >=
    dim - attempt;
  const more = [...labels.keys()].filter((cell) => isInTrouble(cell) && isCurved(cells, cell));
  const jacobians = new CellJacobians(cells, points);
  if (!more.every((cell) => jacobians.staysAbove(cell, 0))) throw error;
  return [...new Set([...held, ...more])];
}
