import { quadraticForm, TENSOR } from "../numeric/tensor.js";
import { between, cross, load, norm, vector } from "../numeric/vector.js";
import type { Fabric } from "./fabric.js";
import { INVERTED, type Objective } from "./objective.js";

/** Beyond this cost, rounding might have decided the sign. */
const DOUBTFUL = 1e12;
/** A cell no thicker than this share of its coordinates is flat: rounding them could turn it over. */
const NOISE = 32 * Number.EPSILON;

export type Geometry = Pick<Fabric, "dim" | "planar" | "points" | "metric" | "densities">;

/**
 * How far each cell is from being equilateral in the metric of its finest corner: the mean ratio to the power -2 dim,
 * which needs no root and lets the worst cell of a cavity rule.
 */
export function metricFit(geometry: Geometry): Objective {
  if (geometry.dim === 3) return new TetrahedronFit(geometry);
  return geometry.planar ? new TriangleFit(geometry) : new SurfaceFit(geometry);
}

export const costOfQuality = (quality: number, dim: number): number => quality ** (-2 * dim);

export function qualityOfCost(cost: number, dim: number): number {
  return cost < INVERTED ? 1 / (dim === 2 ? Math.sqrt(Math.sqrt(cost)) : Math.cbrt(Math.sqrt(cost))) : 0;
}

const [u, v] = [vector(), vector()];

/** `fit` is the signed measure over that of an equilateral cell with the same sum of squared edges. */
function checkedCost(points: Float64Array, fit: number, determinant: number, ...corners: number[]): number {
  let magnitude = 0;
  let facets = 0;
  corners.forEach((corner, i) => {
    magnitude = Math.max(magnitude, norm(load(points, corner, u)));
    between(points, corner, corners[(i + 1) % corners.length], u);
    if (corners.length === 4) cross(u, between(points, corner, corners[(i + 2) % 4], v), u);
    facets = Math.max(facets, norm(u));
  });
  if (determinant > NOISE * magnitude * facets) return Math.min(1 / (fit * fit * fit * fit), INVERTED / 2);
  return foldedCost(0);
}

function foldedCost(fit: number): number {
  return INVERTED * (2 + 1000 * (fit < 0 ? -fit : 0));
}

/** By a mask, as a branch could not be guessed. */
function finer(densities: Float64Array, a: number, b: number): number {
  return a + ((b - a) & -(densities[b] > densities[a]));
}

abstract class Fit implements Objective {
  protected readonly points: Float64Array;
  protected readonly metric: Float64Array;
  protected readonly densities: Float64Array;

  constructor({ points, metric, densities }: Geometry) {
    this.points = points;
    this.metric = metric;
    this.densities = densities;
  }

  abstract cost(a: number, b: number, c: number, d: number): number;

  placed(): void {}
}

class TriangleFit extends Fit {
  cost(a: number, b: number, c: number): number {
    const { points, metric, densities } = this;
    const ux = points[3 * b] - points[3 * a];
    const uy = points[3 * b + 1] - points[3 * a + 1];
    const vx = points[3 * c] - points[3 * a];
    const vy = points[3 * c + 1] - points[3 * a + 1];
    const finest = finer(densities, finer(densities, a, b), c);
    const at = TENSOR * finest;
    const halfSquares =
      metric[at] * (ux * (ux - vx) + vx * vx) +
      metric[at + 1] * (ux * (2 * uy - vy) + vx * (2 * vy - uy)) +
      metric[at + 2] * (uy * (uy - vy) + vy * vy);
    const area = ux * vy - uy * vx;
    const inverse = halfSquares / (Math.sqrt(3) * area * densities[finest]);
    const cost = inverse * inverse * inverse * inverse;
    if (area > 0 && cost < DOUBTFUL) return cost;
    return area > 0 ? checkedCost(points, 1 / inverse, area, a, b, c) : foldedCost(1 / inverse);
  }
}

/** A triangle in space has no sign: `Fidelity` keeps it from folding. */
class SurfaceFit extends Fit {
  cost(a: number, b: number, c: number): number {
    const { points, metric, densities } = this;
    const ux = points[3 * b] - points[3 * a];
    const uy = points[3 * b + 1] - points[3 * a + 1];
    const uz = points[3 * b + 2] - points[3 * a + 2];
    const vx = points[3 * c] - points[3 * a];
    const vy = points[3 * c + 1] - points[3 * a + 1];
    const vz = points[3 * c + 2] - points[3 * a + 2];
    const finest = finer(densities, finer(densities, a, b), c);
    const uu = quadraticForm(metric, TENSOR * finest, ux, uy, uz);
    const vv = quadraticForm(metric, TENSOR * finest, vx, vy, vz);
    const ww = quadraticForm(metric, TENSOR * finest, vx - ux, vy - uy, vz - uz);
    const uv = (uu + vv - ww) / 2;
    const gram = uu * vv - uv * uv;
    const squares = uu + vv + ww;
    const inverse = (squares * squares) / (12 * gram);
    return gram > 1e-16 * uu * vv ? Math.min(inverse * inverse, INVERTED / 2) : 2 * INVERTED;
  }
}

class TetrahedronFit extends Fit {
  cost(a: number, b: number, c: number, d: number): number {
    const { points, metric, densities } = this;
    const x = points[3 * a];
    const y = points[3 * a + 1];
    const z = points[3 * a + 2];
    const ux = points[3 * b] - x;
    const uy = points[3 * b + 1] - y;
    const uz = points[3 * b + 2] - z;
    const vx = points[3 * c] - x;
    const vy = points[3 * c + 1] - y;
    const vz = points[3 * c + 2] - z;
    const wx = points[3 * d] - x;
    const wy = points[3 * d + 1] - y;
    const wz = points[3 * d + 2] - z;
    const volume = wx * (uy * vz - uz * vy) + wy * (uz * vx - ux * vz) + wz * (ux * vy - uy * vx);
    const finest = finer(densities, finer(densities, a, b), finer(densities, c, d));
    const at = TENSOR * finest;
    // The six squared edges sum to 4 (|u|² + |v|² + |w|²) - |u + v + w|².
    const sx = ux + vx + wx;
    const sy = uy + vy + wy;
    const sz = uz + vz + wz;
    const squares =
      metric[at] * (4 * (ux * ux + vx * vx + wx * wx) - sx * sx) +
      metric[at + 2] * (4 * (uy * uy + vy * vy + wy * wy) - sy * sy) +
      metric[at + 5] * (4 * (uz * uz + vz * vz + wz * wz) - sz * sz) +
      2 * metric[at + 1] * (4 * (ux * uy + vx * vy + wx * wy) - sx * sy) +
      2 * metric[at + 3] * (4 * (ux * uz + vx * vz + wx * wz) - sx * sz) +
      2 * metric[at + 4] * (4 * (uy * uz + vy * vz + wy * wz) - sy * sz);
    const size = volume * densities[finest];
    const inverse = (squares * squares * squares) / (432 * size * size);
    if (volume > 0 && inverse * inverse < DOUBTFUL) return inverse * inverse;
    const fit = Math.sign(volume) / Math.sqrt(inverse);
    return volume > 0 ? checkedCost(points, fit, volume, a, b, c, d) : foldedCost(fit);
  }
}
