import type { ElementType } from "../mesh/elementTypes.js";
import type { ElementBlock } from "../mesh/mesh.js";
import { straightMeasure } from "../mesh/simplexMesh.js";
import { simplexQuadrature } from "../numeric/quadrature.js";
import { SIMPLEX_FACTORS } from "./elementBasis.js";
import { combineNodes, gatherOffsets, jacobianWeights, spannedMeasure } from "./tangents.js";

/** The Jacobian of a higher order has so little in its last terms that a larger rule only costs time. */
const HIGHEST_DEGREE = 12;

/** The true length, area or volume of the element `nodes[at ..]`, whatever its orientation. A point counts 1. */
export function elementMeasure(points: Float64Array, type: ElementType, nodes: Int32Array, at: number): number {
  if (type.simplex && type.order === 1) return Math.abs(straightMeasure(points, type.dim, nodes, at));
  const { weights, toJacobians, offsets, jacobians } = ruleFor(type);
  gatherOffsets(points, nodes, at, offsets);
  combineNodes(toJacobians, offsets, jacobians);
  let sum = 0;
  for (let q = 0; q < weights.length; q++) sum += weights[q] * spannedMeasure(jacobians, 3 * type.dim * q, type.dim);
  return Math.abs(sum);
}

export function blockMeasure(points: Float64Array, { type, nodes }: Pick<ElementBlock, "type" | "nodes">): number {
  let sum = 0;
  for (let at = 0; at < nodes.length; at += type.width) sum += elementMeasure(points, type, nodes, at);
  return sum;
}

interface Rule {
  weights: Float64Array;
  toJacobians: Float64Array;
  offsets: Float64Array;
  jacobians: Float64Array;
}

const rules = new Map<number, Rule>();

function ruleFor(type: ElementType): Rule {
  let rule = rules.get(type.id);
  if (!rule) rules.set(type.id, (rule = productRule(type)));
  return rule;
}

function productRule(type: ElementType): Rule {
  const { dim, order, shape, simplex, width } = type;
  // In space, a length or an area is the root of a polynomial, which needs a few points more.
  const exactDegree = dim < 3 ? 2 * order + 3 : simplex ? 3 * order - 3 : 3 * order - 1;
  let samples = [{ place: [] as number[], weight: 1 }];
  for (const factor of SIMPLEX_FACTORS[shape]) {
    const { points, weights } = simplexQuadrature(factor, Math.min(exactDegree, HIGHEST_DEGREE));
    samples = samples.flatMap(({ place, weight }) =>
      Array.from(weights, (own, q) => ({
        place: [...place, ...points.subarray(q * (factor + 1) + 1, (q + 1) * (factor + 1))],
        weight: (weight * own) / [1, 1, 2, 6][factor],
      })),
    );
  }
  return {
    weights: Float64Array.from(
      samples,
      ({ place, weight }) => weight * (shape === "pyramid" ? (1 - place[2]) ** 2 : 1),
    ),
    toJacobians: jacobianWeights(
      type,
      samples.map(({ place }) => place),
    ),
    offsets: new Float64Array(3 * width),
    jacobians: new Float64Array(3 * dim * samples.length),
  };
}
