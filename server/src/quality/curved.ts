import { SideTable } from "../mesh/classify/sideTable.js";
import { SHAPES, simplexType, type ElementType } from "../mesh/elementTypes.js";
import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { simplexQuadrature } from "../numeric/quadrature.js";
import { positiveDeterminant } from "../numeric/tensor.js";
import { IntList } from "../support/arrays.js";
import { NodalMetric } from "./nodalMetric.js";
import { combineNodes, gatherOffsets, jacobianWeights } from "./tangents.js";

const gram = new Float64Array(6);

/** Integrates over one Lagrange simplex at a time, in a metric that varies along it (Bawin 2024, 4.3). */
class MetricIntegrals {
  private readonly weights: Float64Array;
  /** At each point of the rule, the values of the basis of the corners and of all nodes. */
  private readonly cornerBasis: Float64Array;
  private readonly fullBasis: Float64Array;
  private readonly toColumns: Float64Array;
  private readonly offsets: Float64Array;
  private readonly columns: Float64Array;

  constructor(private readonly type: ElementType) {
    const { dim, order, width } = type;
    const rule = simplexQuadrature(dim, dim === 1 ? 2 * order + 3 : order === 1 ? 0 : 2 * order);
    // The mean ratio of a straight simplex is taken at its centre.
    const points = dim > 1 && order === 1 ? new Float64Array(dim + 1).fill(1 / (dim + 1)) : rule.points;
    this.weights = points === rule.points ? rule.weights : Float64Array.of(1);
    this.cornerBasis = points;
    this.fullBasis = new Float64Array(this.weights.length * width);
    const places = Array.from(this.weights, (_, q) => {
      referenceSimplex(dim, order).basis(points, q * (dim + 1), this.fullBasis.subarray(q * width));
      return [...points.subarray(q * (dim + 1) + 1, (q + 1) * (dim + 1))];
    });
    this.toColumns = jacobianWeights(type, places);
    this.offsets = new Float64Array(3 * width);
    this.columns = new Float64Array(3 * dim * places.length);
  }

  /** The length of a line. */
  length(points: Float64Array, nodes: Int32Array, at: number, metric: NodalMetric): number {
    return this.integrate(points, nodes, at, metric, speed);
  }

  /** Equation 4.48: 1 where the map from the regular simplex is conformal, and the mean ratio for a straight one. */
  quality(points: Float64Array, nodes: Int32Array, at: number, metric: NodalMetric): number {
    const { dim } = this.type;
    return (
      this.integrate(points, nodes, at, metric, dim === 2 ? distortionSquared : distortionCubed) ** (-1 / dim) || 0
    );
  }

  /** Hands the integrand the products, in the metric, of the Jacobian's columns. */
  private integrate(
    points: Float64Array,
    nodes: Int32Array,
    at: number,
    metric: NodalMetric,
    integrand: (gram: Float64Array) => number,
  ): number {
    const { columns, weights } = this;
    const { dim, width, corners } = this.type;
    const count = metric.covers(nodes, at, width) ? width : corners;
    gatherOffsets(points, nodes, at, this.offsets);
    combineNodes(this.toColumns, this.offsets, columns);
    let sum = 0;
    for (let q = 0; q < weights.length; q++) {
      const tensor = metric.blend(nodes, at, count, count === width ? this.fullBasis : this.cornerBasis, q * count);
      for (let i = 0, k = 0; i < dim; i++)
        for (let j = 0; j <= i; j++) gram[k++] = product(tensor, columns, 3 * (dim * q + i), 3 * (dim * q + j));
      sum += weights[q] * integrand(gram);
    }
    return sum;
  }
}

const integralsByType: MetricIntegrals[] = [];

export function integralsOf(type: ElementType): MetricIntegrals {
  return (integralsByType[type.id] ??= new MetricIntegrals(type));
}

/** The quality of each cell. The metric has a tensor for each point, of which those of the corners must be set. */
export function curvedQualities(
  { dim, order, count, width, nodes, points }: SimplexMesh,
  tensors: Float64Array,
): Float64Array {
  const [integrals, metric] = [integralsOf(simplexType(dim, order)), new NodalMetric(tensors)];
  return Float64Array.from({ length: count }, (_, cell) => integrals.quality(points, nodes, cell * width, metric));
}

/** The length of each distinct edge, along its curve. */
export function curvedEdgeLengths({ dim, order, nodes, points }: SimplexMesh, tensors: Float64Array): Float64Array {
  const [integrals, metric] = [integralsOf(simplexType(1, order)), new NodalMetric(tensors)];
  const edges = distinctEdges(simplexType(dim, order), nodes);
  return Float64Array.from({ length: edges.length / (order + 1) }, (_, edge) =>
    integrals.length(points, edges, edge * (order + 1), metric),
  );
}

/** Which of a simplex's nodes each of its edges has, in a line's order. */
export function edgeNodes({ dim, order, shape }: ElementType): Int32Array[] {
  return SHAPES[shape].edges.map((corners) => referenceSimplex(dim, order).sideNodes(corners));
}

function distinctEdges(type: ElementType, nodes: Int32Array): Int32Array {
  const sides = edgeNodes(type);
  const [seen, ends, edges] = [new SideTable(1), new Int32Array(2), new IntList()];
  for (let at = 0; at < nodes.length; at += type.width) {
    for (const side of sides) {
      for (let i = 0; i < 2; i++) ends[i] = nodes[at + side[i]];
      const known = seen.count;
      if (seen.add(ends) === known) for (const node of side) edges.push(nodes[at + node]);
    }
  }
  return edges.toArray();
}

/** a' T b, for the vectors at `v[a ..]` and `v[b ..]`. */
function product(t: Float64Array, v: Float64Array, a: number, b: number): number {
  return (
    v[a] * (t[0] * v[b] + t[1] * v[b + 1] + t[3] * v[b + 2]) +
    v[a + 1] * (t[1] * v[b] + t[2] * v[b + 1] + t[4] * v[b + 2]) +
    v[a + 2] * (t[3] * v[b] + t[4] * v[b + 1] + t[5] * v[b + 2])
  );
}

function speed(g: Float64Array): number {
  return Math.sqrt(g[0]);
}

// Each is the sum of the squared edges of the tangent simplex against its measure, raised to the dimension.
function distortionSquared(g: Float64Array): number {
  return (g[0] + g[2] - g[1]) ** 2 / (3 * Math.max(g[0] * g[2] - g[1] * g[1], 0));
}

function distortionCubed(g: Float64Array): number {
  return (3 * (g[0] + g[2] + g[5]) - 2 * (g[1] + g[3] + g[4])) ** 3 / (432 * Math.max(positiveDeterminant(g, 0), 0));
}
