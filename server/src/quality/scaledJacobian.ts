import { elementType, type ElementType } from "../mesh/elementTypes.js";
import { SIMPLEX_FACTORS } from "./elementBasis.js";
import { combineNodes, gatherOffsets, jacobianWeights, spannedMeasure } from "./tangents.js";
import { jacobianOf } from "./validity.js";

const atCentre: Record<string, { weights: Float64Array; offsets: Float64Array }> = {};
const columns = new Float64Array(9);

/**
 * The least Jacobian over that of the straight element at its centre. `sign` is -1 to measure a volume's mirror
 * image. Anything from `enough` up may be returned as `enough`, which is much quicker to prove.
 */
export function scaledJacobian(
  points: Float64Array,
  type: ElementType,
  nodes: Int32Array,
  at: number,
  sign = 1,
  enough = Infinity,
): number {
  if (type.simplex && type.order === 1) return 1;
  const straight = Math.abs(straightJacobian(points, type, nodes, at));
  const jacobian = jacobianOf(type).expand(points, nodes, at);
  if (enough < Infinity && (sign > 0 ? jacobian.exceeds(enough * straight) : jacobian.staysBelow(-enough * straight)))
    return enough;
  return (sign > 0 ? jacobian.minimum() : -jacobian.maximum()) / straight || 0;
}

function straightJacobian(
  points: Float64Array,
  { shape, dim, corners }: ElementType,
  nodes: Int32Array,
  at: number,
): number {
  const { weights, offsets } = (atCentre[shape] ??= {
    weights: jacobianWeights(elementType(shape, 1), [
      SIMPLEX_FACTORS[shape].flatMap((factor) => new Array<number>(factor).fill(1 / (factor + 1))),
    ]),
    offsets: new Float64Array(3 * corners),
  });
  gatherOffsets(points, nodes, at, offsets);
  combineNodes(weights, offsets, columns);
  return spannedMeasure(columns, 0, dim);
}
