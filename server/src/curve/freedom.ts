import type { SimplexMesh } from "../mesh/simplexMesh.js";
import type { Incidence } from "../mesh/topology.js";
import { TENSOR, tensorPower } from "../numeric/tensor.js";
import { between, cross, dot, load, normalize, reject, scale, vector, type Vector } from "../numeric/vector.js";

/** How the nodes of a mesh may move. */
export interface Freedom {
  movable: Uint8Array;
  /** For a node that must slide, the unit vector that it may not move along; otherwise zero. */
  normals: Float64Array;
}

/** For each column of a tensor, where its entries are. */
const COLUMNS = [
  [0, 1, 3],
  [1, 2, 4],
  [3, 4, 5],
];

/** Gives a node three axes along which a unit step deforms its cells about equally, however they are stretched. */
export class NodeFrames {
  private readonly sum = new Float64Array(TENSOR);
  private readonly edges = [vector(), vector(), vector()];
  private readonly slope = vector();
  private readonly lastSlope = vector();
  private readonly normal = vector();

  constructor(
    private readonly straight: SimplexMesh,
    private readonly around: Incidence,
    private readonly normals: Float64Array,
    private readonly stiffness?: Float64Array,
  ) {}

  /** A 3 by 3 matrix, by rows, whose columns are the axes. */
  write(node: number, out: Float64Array, to: number): void {
    const { sum, slope, normal, around } = this;
    load(this.normals, node, normal);
    sum.fill(0);
    for (let k = around.starts[node]; k < around.starts[node + 1]; k++) this.addCell(around.items[k]);
    // Directions that are barred get any stiffness, to make the sum positive.
    const size = sum[0] + sum[2] + sum[5];
    addSquare(sum, normal, size);
    if (this.straight.dim === 2) addSquare(sum, this.edges[2], size);
    tensorPower(sum, 0, -0.5, sum, 0);
    COLUMNS.forEach((entries, column) => {
      entries.forEach((entry, axis) => (slope[axis] = Number.isFinite(sum[entry]) ? sum[entry] : 0));
      reject(slope, normal).forEach((value, axis) => (out[to + 3 * axis + column] = value));
    });
  }

  /** Adds the squares of the gradients of the cell's barycentric weights. */
  private addCell(cell: number): void {
    const { dim, width, nodes, points } = this.straight;
    const { edges, slope, lastSlope } = this;
    for (let j = 0; j < dim; j++) between(points, nodes[cell * width], nodes[cell * width + j + 1], edges[j]);
    if (dim === 2) normalize(cross(edges[0], edges[1], edges[2]));
    const determinant = dot(cross(edges[0], edges[1], slope), edges[2]);
    if (determinant === 0) return;
    const weight = this.stiffness?.[cell] ?? 1;
    lastSlope.fill(0);
    for (let j = 0; j < dim; j++) {
      reject(scale(cross(edges[(j + 1) % 3], edges[(j + 2) % 3], slope), 1 / determinant), this.normal);
      addSquare(this.sum, slope, weight);
      for (let axis = 0; axis < 3; axis++) lastSlope[axis] -= slope[axis];
    }
    addSquare(this.sum, lastSlope, weight);
  }
}

function addSquare(tensor: Float64Array, v: Vector, factor: number): void {
  for (let i = 0, k = 0; i < 3; i++) for (let j = 0; j <= i; j++) tensor[k++] += factor * v[i] * v[j];
}
