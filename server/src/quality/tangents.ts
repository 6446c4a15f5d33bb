import type { ElementType } from "../mesh/elementTypes.js";
import { BernsteinBasis } from "./bernstein.js";
import { bezierForm } from "./elementBasis.js";

/** The derivative of an element's map along one reference axis: a column of its Jacobian matrix. */
export interface Tangent {
  basis: BernsteinBasis;
  /** For each Bernstein coefficient, the weight of each node. */
  fromNodes: Float64Array;
}

const tangentsByType = new Map<number, Tangent[]>();

/** A pyramid's first two are divided by the width of its section, so that they do not vanish at the apex. */
export function tangentsOf(type: ElementType): Tangent[] {
  let tangents = tangentsByType.get(type.id);
  if (!tangents) tangentsByType.set(type.id, (tangents = differentiate(type)));
  return tangents;
}

function differentiate(type: ElementType): Tangent[] {
  const { order, width } = type;
  const map = bezierForm(type);
  const { factors, degrees } = map.basis;
  const factorOfAxis = factors.flatMap((dim, factor) => new Array<number>(dim).fill(factor));
  return factorOfAxis.map((factor, axis) => {
    const shrinks = type.shape === "pyramid" && axis < 2;
    const basis = new BernsteinBasis(
      factors,
      degrees.map((degree, f) => (f === factor || (shrinks && f === 2) ? degree - 1 : degree)),
    );
    const fromNodes = new Float64Array(basis.size * width);
    basis.exponents.forEach((exponents, row) => {
      const [before, after] = [exponents, exponents.with(axis, exponents[axis] + 1)].map((at) => map.basis.indexOf(at));
      const scale = shrinks ? (order * order) / (order - exponents[2]) : order;
      for (let node = 0; node < width; node++)
        fromNodes[row * width + node] = scale * (map.fromNodes.get(after, node) - map.fromNodes.get(before, node));
    });
    return { basis, fromNodes };
  });
}

/** Sets `out` to the vectors that the rows of `weights` make of the nodes of one element. */
export function combineNodes(weights: Float64Array, offsets: Float64Array, out: Float64Array): void {
  for (let to = 0, k = 0; k < weights.length; to += 3) {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = 0; at < offsets.length; at += 3) {
      const weight = weights[k++];
      x += weight * offsets[at];
      y += weight * offsets[at + 1];
      z += weight * offsets[at + 2];
    }
    out[to] = x;
    out[to + 1] = y;
    out[to + 2] = z;
  }
}

/** Fills `offsets` with the element's nodes as seen from its first, which keeps the digits of a mesh far away. */
export function gatherOffsets(points: Float64Array, nodes: Int32Array, at: number, offsets: Float64Array): void {
  const origin = 3 * nodes[at];
  for (let to = 0; to < offsets.length; to += 3) {
    const point = 3 * nodes[at++];
    offsets[to] = points[point] - points[origin];
    offsets[to + 1] = points[point + 1] - points[origin + 1];
    offsets[to + 2] = points[point + 2] - points[origin + 2];
  }
}

/** The weights for `combineNodes` that give the columns of the Jacobian matrix at each of these reference places. */
export function jacobianWeights(type: ElementType, places: readonly number[][]): Float64Array {
  const { dim, width } = type;
  const weights = new Float64Array(places.length * dim * width);
  places.forEach((place, p) =>
    tangentsOf(type).forEach(({ basis, fromNodes }, axis) =>
      basis.valuesAt(place).forEach((value, row) => {
        for (let node = 0; node < width; node++)
          weights[(p * dim + axis) * width + node] += value * fromNodes[row * width + node];
      }),
    ),
  );
  return weights;
}

/** The length, area or signed volume that the `dim` columns at `columns[at ..]` span. */
export function spannedMeasure(columns: Float64Array, at: number, dim: number): number {
  const ux = columns[at];
  const uy = columns[at + 1];
  const uz = columns[at + 2];
  if (dim === 1) return Math.sqrt(ux * ux + uy * uy + uz * uz);
  const nx = uy * columns[at + 5] - uz * columns[at + 4];
  const ny = uz * columns[at + 3] - ux * columns[at + 5];
  const nz = ux * columns[at + 4] - uy * columns[at + 3];
  if (dim === 2) return Math.sqrt(nx * nx + ny * ny + nz * nz);
  return nx * columns[at + 6] + ny * columns[at + 7] + nz * columns[at + 8];
}
