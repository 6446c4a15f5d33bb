import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { gaussLegendre, simplexQuadrature } from "../numeric/quadrature.js";
import { JET, type CellPolynomials } from "./cellPolynomials.js";
import { STATION, Stations, X, XU, XV, Y, YU, YV } from "./stations.js";

/**
 * A cost of the squared lengths, in the metric, of the three edges of the tangent triangle at a station: those opposite
 * corners 0, 1 and 2. It writes its derivatives by them to `slopes`.
 */
export type EdgeCost = (squares: Float64Array, slopes: Float64Array, cell: number, station: number) => number;

export interface MetricGoal {
  places: Float64Array;
  weights: Float64Array;
  cost: EdgeCost;
}

/** Where a triangle's quality falls below the first, it resists the edges' pull with this weight. */
const [FAIR, RESISTANCE] = [0.85, 2];

/**
 * The energy of each edge, which is least for a geodesic run at even speed (Bawin 2024, 7.2.2). Geodesics know nothing
 * of the triangles between them, so those that they would spoil hold them back.
 */
export function leastLength(order: number): MetricGoal {
  const { points, weights } = gaussLegendre(order + 2);
  const inside = simplexQuadrature(2, 2 * order - 2);
  const onEdge = (opposite: number): number[] =>
    [...points].flatMap((t) => [0, 1, 2].map((i) => [0, t, 1 - t][(i + 3 - opposite) % 3]));
  return {
    places: Float64Array.from([...[0, 1, 2].flatMap(onEdge), ...inside.points]),
    weights: Float64Array.from([...weights, ...weights, ...weights, ...inside.weights]),
    cost(squares, slopes, _, station) {
      const edge = Math.floor(station / points.length);
      if (edge < 3) {
        for (let i = 0; i < 3; i++) slopes[i] = Number(i === edge);
        return squares[edge];
      }
      const excess = Math.max(0, distortion(squares, slopes) - FAIR ** -2);
      const fade = 1 / (1 + excess);
      for (let i = 0; i < 3; i++) slopes[i] *= RESISTANCE * (1 - fade * fade);
      return RESISTANCE * excess * excess * fade;
    },
  };
}

/** The mean square of the distortion from an equilateral triangle, which is 1 over the squared quality (7.2.1). */
export function leastDistortion(order: number): MetricGoal {
  const { points, weights } = simplexQuadrature(2, 2 * order);
  return { places: points, weights, cost: distortion };
}

function distortion(squares: Float64Array, slopes: Float64Array): number {
  const sum = squares[0] + squares[1] + squares[2];
  // Heron's formula gives 16 times the squared area.
  const heron = sum * sum - 2 * (squares[0] ** 2 + squares[1] ** 2 + squares[2] ** 2);
  if (!(heron > 0)) return Infinity;
  const value = (sum * sum) / (3 * heron);
  for (let i = 0; i < 3; i++) slopes[i] = value * (2 / sum - (2 * sum - 4 * squares[i]) / heron);
  return value;
}

/** How far the lengths everywhere in a cell are from those of its reference triangle, whose squared edges are given (4.4). */
export function isometry(order: number, targets: Float64Array): MetricGoal {
  const { points, weights } = simplexQuadrature(2, 2 * order);
  return {
    places: points,
    weights,
    cost(squares, slopes, cell) {
      let sum = 0;
      for (let i = 0; i < 3; i++) {
        const gap = squares[i] / targets[3 * cell + i] - 1;
        slopes[i] = (2 * gap) / targets[3 * cell + i];
        sum += gap * gap;
      }
      return sum;
    },
  };
}

/** Each edge of the reference triangle, in steps along u and v. */
const EDGES = Float64Array.of(-1, 1, 0, 1, 1, 0);

/** Integrates a goal over planar cells, in the metric whose logarithm has the components xx, xy and yy. */
export class MetricEnergy {
  private readonly stations: Stations;
  /** The metric at a station, and its derivatives along x and along y. */
  private readonly metric = new Float64Array(9);
  private readonly squares = new Float64Array(3);
  private readonly slopes = new Float64Array(3);

  constructor(
    cells: SimplexMesh,
    private readonly logarithm: CellPolynomials,
    private readonly goal: MetricGoal,
  ) {
    this.stations = new Stations(cells, goal.places);
  }

  of(cell: number, gradient: Float64Array): number {
    const { stations, metric: m, squares, slopes } = this;
    const { state, pulls } = stations;
    const { weights, cost } = this.goal;
    stations.read(cell);
    let energy = 0;
    for (let q = 0, at = 0; q < weights.length; q++, at += STATION) {
      exponential(this.logarithm.evaluate(cell, state[at + X], state[at + Y]), m);
      for (let i = 0; i < 3; i++) {
        const x = EDGES[2 * i] * state[at + XU] + EDGES[2 * i + 1] * state[at + XV];
        const y = EDGES[2 * i] * state[at + YU] + EDGES[2 * i + 1] * state[at + YV];
        squares[i] = x * (m[0] * x + 2 * m[1] * y) + m[2] * y * y;
      }
      energy += weights[q] * cost(squares, slopes, cell, q);
      for (let i = 0; i < 3; i++) {
        const pull = weights[q] * slopes[i];
        const x = EDGES[2 * i] * state[at + XU] + EDGES[2 * i + 1] * state[at + XV];
        const y = EDGES[2 * i] * state[at + YU] + EDGES[2 * i + 1] * state[at + YV];
        for (let axis = 0, k = 3; axis < 2; axis++, k += 3) {
          const along = 2 * pull * (m[axis] * x + m[axis + 1] * y);
          pulls[at + X + axis] += pull * (x * (m[k] * x + 2 * m[k + 1] * y) + m[k + 2] * y * y);
          pulls[at + XU + axis] += EDGES[2 * i] * along;
          pulls[at + XV + axis] += EDGES[2 * i + 1] * along;
        }
      }
    }
    stations.spread(gradient);
    return energy;
  }
}

/** exp(t I + D) = exp(t) (cosh r I + sinh r / r D), where D has no trace and the eigenvalues r and -r. */
function exponential(jets: Float64Array, out: Float64Array): void {
  const a = (jets[0] - jets[2 * JET]) / 2;
  const b = jets[JET];
  const r = Math.max(Math.sqrt(a * a + b * b), 1e-5);
  const mean = (jets[0] + jets[2 * JET]) / 2;
  const high = Math.exp(mean + r);
  const low = Math.exp(mean - r);
  const even = (high + low) / 2;
  const odd = (high - low) / (2 * r);
  out[0] = even + odd * a;
  out[1] = odd * b;
  out[2] = even - odd * a;
  for (let axis = 1; axis <= 2; axis++) {
    const dMean = (jets[axis] + jets[2 * JET + axis]) / 2;
    const dA = (jets[axis] - jets[2 * JET + axis]) / 2;
    const dB = jets[JET + axis];
    const radial = a * dA + b * dB;
    const dEven = dMean * even + odd * radial;
    const dOdd = dMean * odd + ((even - odd) * radial) / (r * r);
    out[3 * axis] = dEven + dOdd * a + odd * dA;
    out[3 * axis + 1] = dOdd * b + odd * dB;
    out[3 * axis + 2] = dEven - dOdd * a - odd * dA;
  }
}
