import { UNIT_MEASURE } from "../metric/count.js";
import { intersectTensor } from "../metric/intersect.js";
import { levelForCount } from "../metric/level.js";
import type { SizeLimits } from "../metric/limits.js";
import { Eigensystem, setIsotropic, TENSOR } from "../numeric/tensor.js";
import type { Ellipsoid } from "./ellipsoid.js";
import type { Norm } from "./norm.js";
import type { Sites } from "./sites.js";

/** What a shape takes: three axes in the site's coordinates, and the logarithm of the size along each. */
export const SHAPE = 12;

/** Stores the cell on which the error is 1, or none where there is no error. */
export function storeShape(cell: Ellipsoid | undefined, shapes: Float64Array, at: number): void {
  for (let i = 0; i < 9; i++) shapes[at + i] = cell ? cell.axes[i] : Number(i % 4 === 0);
  for (let i = 0; i < 3; i++) shapes[at + 9 + i] = cell ? Math.log(cell.sizes[i]) : Infinity;
}

/** Shapes, and the level at which they make the wanted count. */
export interface Earlier {
  shapes: Float64Array;
  level: number;
}

/** How the shapes become sizes. */
export interface Scaling {
  dim: number;
  order: number;
  norm: Norm;
  limits: SizeLimits;
}

/**
 * Writes the logarithms of the sizes, within the limits, that give a cell of this shape the error that all cells have at
 * this level. Equal errors are the optimum for the norm; where no limit holds, the sizes go as exp(level), and the metric
 * is det(Q)^(-1 / (p (k + 1 - s) + d)) Q.
 */
function sizesAtLevel(scaling: Scaling, shapes: Float64Array, at: number, level: number, out: Float64Array): void {
  const { dim, order, norm, limits } = scaling;
  const [low, high] = [Math.log(limits.hmin), Math.log(limits.hmax)];
  out.fill(high);
  if (shapes[at + 9] === Infinity) return;
  const rate = order + 1 - norm.derivatives;
  const slope = rate + dim / norm.power;
  let scale = level;
  for (let i = 0; i < dim; i++) scale -= shapes[at + 9 + i] / norm.power / slope;
  for (let change = Infinity; Math.abs(change) > 1e-4; scale += change) {
    let volume = 0;
    for (let i = 0; i < dim; i++) volume += out[i] = Math.max(low, Math.min(high, shapes[at + 9 + i] + scale));
    change = level - (rate * scale + volume / norm.power) / slope;
  }
}

/** Makes `cell` that of a site at a level. */
export function sizeCell(scaling: Scaling, shapes: Float64Array, at: number, level: number, cell: Ellipsoid): void {
  for (let i = 0; i < 9; i++) cell.axes[i] = shapes[at + i];
  sizesAtLevel(scaling, shapes, at, level, cell.sizes);
  for (let i = 0; i < 3; i++) cell.sizes[i] = Math.exp(cell.sizes[i]);
}

/** By how much the earlier shape of a site is scaled at its level, where no limit holds. `cell` becomes that cell. */
export function earlierScale(scaling: Scaling, { shapes, level }: Earlier, site: number, cell: Ellipsoid): number {
  sizeCell(scaling, shapes, SHAPE * site, level, cell);
  let scale = 0;
  for (let i = 0; i < scaling.dim; i++) scale = Math.max(scale, cell.sizes[i] / Math.exp(shapes[SHAPE * site + 9 + i]));
  return scale;
}

/** What the fields ask of the cells at each site, for any number of elements. */
export class Demand {
  private readonly logSizes = new Float64Array(3);

  constructor(
    private readonly sites: Sites,
    private readonly scaling: Scaling,
    readonly shapes: Float64Array,
  ) {}

  /** The level that makes about so many elements, before gradation. */
  levelFor(elements: number): number {
    const { sites, scaling, shapes, logSizes } = this;
    const { dim, order, norm } = scaling;
    const rate = order + 1 - norm.derivatives;
    const count = (logVolume: (at: number) => number): number => {
      let total = 0;
      for (let site = 0; site < sites.count; site++) total += sites.measures[site] * Math.exp(-logVolume(SHAPE * site));
      return total / UNIT_MEASURE[dim];
    };
    const sum = (values: Float64Array, at: number): number =>
      values[at] + values[at + 1] + (dim === 3 ? values[at + 2] : 0);
    const unlimited = count((at) => (sum(shapes, at + 9) * rate) / (rate + dim / norm.power));
    const limited = (level: number): number =>
      count((at) => {
        sizesAtLevel(scaling, shapes, at, level, logSizes);
        return sum(logSizes, 0);
      });
    return levelForCount(limited, elements, dim, Math.log(unlimited / elements) / dim);
  }

  /** The metric at each of so many points. Where sites share a vertex, theirs are intersected. */
  metricAt(level: number, pointCount: number): Float64Array {
    const { sites, scaling, shapes, logSizes } = this;
    const metric = new Float64Array(TENSOR * pointCount);
    const loosest = scaling.limits.hmax ** -2;
    for (let at = 0; at < metric.length; at += TENSOR) setIsotropic(metric, at, loosest);
    const eigen = new Eigensystem();
    const own = new Float64Array(TENSOR);
    for (let site = 0; site < sites.count; site++) {
      const at = SHAPE * site;
      sizesAtLevel(scaling, shapes, at, level, logSizes);
      if (sites.dim === 2) logSizes[2] = Math.max(logSizes[0], logSizes[1]);
      for (let i = 0; i < 3; i++) {
        eigen.values[i] = Math.exp(-2 * logSizes[i]);
        for (let j = 0; j < 3; j++) {
          let sum = 0;
          for (let k = 0; k < 3; k++) sum += shapes[at + 3 * i + k] * sites.axes[9 * site + 3 * k + j];
          eigen.vectors[3 * i + j] = sum;
        }
      }
      const vertex = sites.vertices[site];
      if (vertex === sites.vertices[site - 1]) {
        eigen.compose(own, 0);
        intersectTensor(metric, TENSOR * vertex, own, 0);
      } else eigen.compose(metric, TENSOR * vertex);
    }
    return metric;
  }
}
