import { inverse, Matrix } from "ml-matrix";
import { referenceSimplex } from "../mesh/reference.js";

/** The nodes inside a triangle or tetrahedron, as sums of those on its boundary, which come first. */
const blends = new Map<string, { outer: number; weights: Float64Array }>();

/**
 * Places the inner nodes of the simplex whose nodes are `nodes[at + picks[..]]`. The bulge of each side fades inwards
 * as a polynomial of its own degree (Szabó and Babuška 1991), which keeps the full order of convergence.
 */
export function blendInside(
  points: Float64Array,
  dim: number,
  order: number,
  nodes: Int32Array,
  at: number,
  picks: Int32Array,
  isPlaced: (node: number) => boolean,
): void {
  if (order <= dim) return;
  const key = `${dim} ${order}`;
  const blend = blends.get(key) ?? blendOf(dim, order);
  blends.set(key, blend);
  const { outer, weights } = blend;
  for (let inner = outer; inner < picks.length; inner++) {
    const node = nodes[at + picks[inner]];
    for (let axis = 0; axis < 3 && !isPlaced(node); axis++) {
      const origin = points[3 * nodes[at + picks[0]] + axis];
      let offset = 0;
      for (let i = 1; i < outer; i++)
        offset += weights[(inner - outer) * outer + i] * (points[3 * nodes[at + picks[i]] + axis] - origin);
      points[3 * node + axis] = origin + offset;
    }
  }
}

function blendOf(dim: number, order: number): { outer: number; weights: Float64Array } {
  const { width, lattice } = referenceSimplex(dim, order);
  const steps = Array.from({ length: width }, (_, node) => [
    ...lattice.subarray(node * (dim + 1), (node + 1) * (dim + 1)),
  ]);
  const boundary = steps.filter((own) => own.includes(0));
  // Each boundary node names one function: the bubble of its side, times powers of differences of that side's weights.
  const values = steps.map((place) =>
    boundary.map((powers) => {
      const first = powers.findIndex((power) => power > 0);
      return powers.reduce((product, power, i) => {
        const difference = i === first ? 1 : (place[i] - place[first]) / order;
        return power ? ((product * place[i]) / order) * difference ** (power - 1) : product;
      }, 1);
    }),
  );
  const outer = boundary.length;
  const weights = new Matrix(values.slice(outer)).mmul(inverse(new Matrix(values.slice(0, outer))));
  return { outer, weights: Float64Array.from(weights.to1DArray()) };
}
