import { simplexType } from "../mesh/elementTypes.js";
import type { ElementBlock } from "../mesh/mesh.js";
import { figure } from "../support/words.js";
import { edgeNodes, integralsOf } from "./curved.js";
import { isLagrangeSimplex, type NodalMetric } from "./nodalMetric.js";

/** How a simplex, straight or curved, fits a metric that covers it. */
export function describeInMetric(
  points: Float64Array,
  { type, nodes }: ElementBlock,
  at: number,
  metric: NodalMetric,
): string | undefined {
  if (!isLagrangeSimplex(type) || type.dim === 0) return undefined;
  const line = integralsOf(simplexType(1, type.order));
  const lengths = edgeNodes(type).map((edge) =>
    line.length(
      points,
      edge.map((i) => nodes[at + i]),
      0,
      metric,
    ),
  );
  if (type.dim === 1) return `length ${figure(lengths[0], 3)}`;
  const quality = integralsOf(type).quality(points, nodes, at, metric);
  return `quality ${figure(quality, 3)}, edge lengths ${figure(Math.min(...lengths), 3)} to ${figure(Math.max(...lengths), 3)}`;
}
