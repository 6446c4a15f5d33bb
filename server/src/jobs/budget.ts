import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { countDofs, countSides } from "../mesh/topology.js";
import { InputError } from "../support/errors.js";
import type { MetricPlan } from "./metricPlan.js";
import type { AdaptSettings } from "./options/index.js";

/** For each cell of a large, regular mesh: its vertices, edges, faces and cells, by dimension. */
const SIDES_PER_CELL = [[], [], [0.5, 1.5, 1], [0.18, 1.18, 2, 1]];
/** Beyond this, the nodes of the cells no longer fit in arrays with 32-bit indices. */
const MOST_ELEMENTS = 2e8;

/**
 * The number of elements that the settings ask for; none if the metric decides. `--factor` counts from `inputCount`. The
 * answers for `--dofs` and `--error` are forecasts, which the mesh that is made can correct.
 */
export function wantedElements(
  { elements, dofs, factor, error }: AdaptSettings,
  cells: SimplexMesh,
  plan: MetricPlan,
  inputCount = cells.count,
): number | undefined {
  let wanted = elements ?? (plan.asGiven ? undefined : plan.usualElements);
  if (factor !== undefined) wanted = factor * inputCount;
  if (dofs !== undefined) wanted = elementsForDofs(cells, dofs, plan.order);
  if (error !== undefined) wanted = plan.elementsForError(error);
  if (wanted === undefined) return undefined;
  if (wanted > MOST_ELEMENTS)
    throw new InputError(`that takes about ${wanted.toPrecision(2)} elements, which is out of reach`);
  return Math.max(1, Math.round(wanted));
}

/** The boundary adds nodes to those of an endless mesh; their number is scaled from that of the present one. */
export function elementsForDofs(cells: SimplexMesh, dofs: number, order: number): number {
  const { dim, count } = cells;
  const perCell = countDofs(SIDES_PER_CELL[dim], order);
  const extra = Math.max(0, countDofs(countSides(cells, order - 1), order) - perCell * count);
  let elements = dofs / perCell;
  for (let step = 0; step < 20; step++)
    elements *= dofs / (perCell * elements + extra * (elements / count) ** (1 - 1 / dim));
  return elements;
}
