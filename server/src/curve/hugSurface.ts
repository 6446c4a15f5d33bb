import { triangleWeights } from "../mesh/barycentric.js";
import type { Shape } from "../mesh/complex.js";
import { referenceSimplex } from "../mesh/reference.js";
import { facetDirection, selectPatches, straightMeasure, type SimplexMesh } from "../mesh/simplexMesh.js";
import { simplexQuadrature, type Quadrature } from "../numeric/quadrature.js";
import { addScaled, between, dot, frameAround, load, vector, type Vector } from "../numeric/vector.js";
import type { CurvedComplex } from "./curvedComplex.js";

const ROUNDS = 3;
const SWEEPS = 8;
/** What it costs to move a node by the size of its triangle, in that triangle's first mean square distance. */
const RESISTANCE = 1;

/**
 * Slides the high-order nodes along their curved surfaces until the triangles between them lie nearest to it. That
 * changes how each triangle is parametrised, which can take up most of the leading term of the distance.
 */
export function hugSurface(curved: CurvedComplex, shape: Shape): void {
  const surface = selectPatches(curved.complex.simplices[2], (patch) => curved.isCurved(patch), false);
  const { width, nodes, points } = surface;
  const slotsOf = new Map<number, number[]>();
  nodes.forEach((node, slot) => {
    if (slot % width >= 3 && curved.movable[node]) slotsOf.set(node, [...(slotsOf.get(node) ?? []), slot]);
  });
  const start = points.slice();
  const gaps = new Gaps(surface, shape);
  const [normal, u, v] = [vector(), vector(), vector()];
  for (let round = 0; round < ROUNDS; round++) {
    gaps.measure();
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const [node, slots] of slotsOf) {
        frameAround(load(curved.normals, node, normal), u, v);
        gaps.slide(slots, u, v, start);
      }
    }
    for (const node of slotsOf.keys()) curved.settle(node);
  }
}

/** The signed distances from the triangles' quadrature points to the shape, to first order in the nodes' steps. */
class Gaps {
  private readonly rule: Quadrature;
  private readonly basis: Float64Array;
  private readonly distances: Float64Array;
  private readonly normals: Float64Array;
  private readonly hints: Int32Array;
  private resistances: Float64Array | undefined;
  private readonly normal = vector();
  private readonly offset = vector();
  private readonly corners = new Float64Array(9);
  private readonly changes = [vector(), vector(), vector()];

  constructor(
    private readonly surface: SimplexMesh,
    private readonly shape: Shape,
  ) {
    const { order, count, width } = surface;
    const rule = (this.rule = simplexQuadrature(2, 2 * order + 2));
    this.basis = new Float64Array(rule.count * width);
    for (let q = 0; q < rule.count; q++)
      referenceSimplex(2, order).basis(rule.points, 3 * q, this.basis.subarray(q * width));
    this.distances = new Float64Array(count * rule.count);
    this.normals = new Float64Array(3 * count * rule.count);
    this.hints = new Int32Array(count).fill(-1);
  }

  measure(): void {
    const { rule, basis, distances, hints, normal, offset } = this;
    const { count, width, nodes, labels, points } = this.surface;
    const [place, foot] = [vector(), vector()];
    const squares = new Float64Array(count);
    for (let triangle = 0, at = 0; triangle < count; triangle++, at += width) {
      for (let q = 0, k = triangle * rule.count; q < rule.count; q++, k++) {
        load(points, nodes[at], place);
        for (let i = 1; i < width; i++)
          addScaled(place, basis[q * width + i], between(points, nodes[at], nodes[at + i], offset));
        foot.set(place);
        facetDirection(this.surface, triangle, normal);
        hints[triangle] = this.shape.project(labels[triangle], foot, normal, hints[triangle]);
        distances[k] = dot(addScaled(place, -1, foot), normal);
        this.normals.set(normal, 3 * k);
        squares[triangle] += rule.weights[q] * distances[k] ** 2;
      }
    }
    this.resistances ??= squares.map((square) => RESISTANCE * square);
  }

  /** Takes the best step along `u` and `v` for the node in these slots of the triangles, which began at `start`. */
  slide(slots: number[], u: Vector, v: Vector, start: Float64Array): void {
    const { rule, basis, distances, normals, normal, offset, changes } = this;
    const { width, nodes, points } = this.surface;
    const node = nodes[slots[0]];
    let [uu, uv, vv, pullU, pullV] = [0, 0, 0, 0, 0];
    const add = (weight: number, value: number, alongU: number, alongV: number): void => {
      uu += weight * alongU * alongU;
      uv += weight * alongU * alongV;
      vv += weight * alongV * alongV;
      pullU -= weight * value * alongU;
      pullV -= weight * value * alongV;
    };
    addScaled(load(points, node, offset), -1, load(start, node, normal));
    for (const slot of slots) {
      const triangle = (slot / width) | 0;
      const area = straightMeasure(points, 2, nodes, triangle * width);
      for (let q = 0, k = triangle * rule.count; q < rule.count; q++, k++) {
        const share = basis[q * width + (slot % width)];
        load(normals, k, normal);
        add(area * rule.weights[q], distances[k], share * dot(normal, u), share * dot(normal, v));
      }
      [offset, u, v].forEach((step, i) => this.weightChange(triangle, step, changes[i]));
      const resistance = area * (this.resistances?.[triangle] ?? 0);
      for (let i = 0; i < 3; i++) add(resistance, changes[0][i], changes[1][i], changes[2][i]);
    }
    const determinant = uu * vv - uv * uv;
    if (!(determinant > 1e-12 * uu * vv)) return;
    addScaled(offset.fill(0), (pullU * vv - pullV * uv) / determinant, u);
    addScaled(offset, (pullV * uu - pullU * uv) / determinant, v);
    for (let axis = 0; axis < 3; axis++) points[3 * node + axis] += offset[axis];
    for (const slot of slots) {
      for (let q = 0, k = ((slot / width) | 0) * rule.count; q < rule.count; q++, k++)
        distances[k] += basis[q * width + (slot % width)] * dot(load(normals, k, normal), offset);
    }
  }

  /** How a step changes the barycentric weights in the straight triangle. */
  private weightChange(triangle: number, step: Vector, out: Vector): void {
    const { width, nodes, points } = this.surface;
    for (let k = 3; k < 9; k++)
      this.corners[k] =
        points[3 * nodes[triangle * width + ((k / 3) | 0)] + (k % 3)] - points[3 * nodes[triangle * width] + (k % 3)];
    triangleWeights(this.corners, 0, 1, 2, step, out);
    out[0] -= 1;
  }
}
