import { SHAPES, SIMPLEX_SHAPES } from "./elementTypes.js";

/** The Lagrange simplex of one dimension and order, with nodes in Gmsh's order. Order 0 has one node, in the middle. */
export class ReferenceSimplex {
  /** The number of nodes. */
  readonly width: number;
  /** For each node, `dim + 1` whole barycentric coordinates that sum to the order. */
  readonly lattice: Int32Array;
  /** The same, divided by the order. */
  readonly barycentric: Float64Array;
  private readonly nodeByLattice = new Map<string, number>();
  private readonly factors: Float64Array;
  private readonly slopes: Float64Array;

  constructor(
    readonly dim: number,
    readonly order: number,
  ) {
    const nodes = latticeInGmshOrder(dim, order);
    nodes.forEach((node, index) => this.nodeByLattice.set(node.join(), index));
    this.width = nodes.length;
    this.lattice = Int32Array.from(nodes.flat());
    this.barycentric = Float64Array.from(this.lattice, (step) => (order ? step / order : 1 / (dim + 1)));
    this.factors = new Float64Array((dim + 1) * (order + 1));
    this.slopes = new Float64Array(this.factors.length);
  }

  /** The nodes of the side (or the turned copy) that has these corners, in the order of that side's own element. */
  sideNodes(corners: readonly number[]): Int32Array {
    return Int32Array.from(
      latticeInGmshOrder(corners.length - 1, this.order),
      (node) => this.nodeByLattice.get(embed(node, corners, this.dim, 0).join()) ?? -1,
    );
  }

  /** The value of each basis function at the barycentric point `point[at ..]`. */
  basis(point: ArrayLike<number>, at: number, out: Float64Array): void {
    const { dim, order, lattice, factors } = this;
    if (order <= 1) {
      for (let node = 0; node < this.width; node++) out[node] = order ? point[at + node] : 1;
      return;
    }
    this.tabulate(point, at);
    for (let node = 0, k = 0; node < this.width; node++) {
      let value = 1;
      for (let i = 0; i <= dim; i++) value *= factors[i * (order + 1) + lattice[k++]];
      out[node] = value;
    }
  }

  /** `out[node * dim + j]`: the derivative of each basis function along the edge from corner 0 to corner j + 1. */
  gradients(point: ArrayLike<number>, at: number, out: Float64Array): void {
    const { dim, order, lattice, factors, slopes } = this;
    this.tabulate(point, at);
    for (let node = 0; node < this.width; node++) {
      let alongFirst = 0;
      for (let j = 0; j <= dim; j++) {
        let partial = 1;
        for (let i = 0; i <= dim; i++)
          partial *= (i === j ? slopes : factors)[i * (order + 1) + lattice[node * (dim + 1) + i]];
        if (j === 0) alongFirst = partial;
        else out[node * dim + j - 1] = partial - alongFirst;
      }
    }
  }

  /** Each basis function is a product of one such factor for each coordinate (Silvester 1969). */
  private tabulate(point: ArrayLike<number>, at: number): void {
    const { dim, order, factors, slopes } = this;
    for (let i = 0; i <= dim; i++) {
      const row = i * (order + 1);
      factors[row] = 1;
      for (let n = 1; n <= order; n++) {
        const term = (order * point[at + i] - n + 1) / n;
        factors[row + n] = factors[row + n - 1] * term;
        slopes[row + n] = slopes[row + n - 1] * term + (factors[row + n - 1] * order) / n;
      }
    }
  }
}

const references: ReferenceSimplex[] = [];

export function referenceSimplex(dim: number, order: number): ReferenceSimplex {
  return (references[4 * order + dim] ??= new ReferenceSimplex(dim, order));
}

/** Corners, then the insides of the edges, the faces and the volume, each ordered as a smaller element. */
function latticeInGmshOrder(dim: number, order: number): number[][] {
  if (order < 0) return [];
  if (order === 0 || dim === 0) return [new Array<number>(dim + 1).fill(order)];
  const { edges, faces } = SHAPES[SIMPLEX_SHAPES[dim]];
  const nodes = Array.from({ length: dim + 1 }, (_, corner) => embed([order], [corner], dim, 0));
  for (const edge of edges) {
    for (let step = 1; step < order; step++) nodes.push(embed([order - step, step], edge, dim, 0));
  }
  for (const side of dim === 3 ? [...faces, [0, 1, 2, 3]] : faces) {
    for (const node of latticeInGmshOrder(side.length - 1, order - side.length)) nodes.push(embed(node, side, dim, 1));
  }
  return nodes;
}

function embed(node: readonly number[], corners: readonly number[], dim: number, inset: number): number[] {
  const whole = new Array<number>(dim + 1).fill(0);
  corners.forEach((corner, i) => (whole[corner] = node[i] + inset));
  return whole;
}
