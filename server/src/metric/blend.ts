import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { pointNeighbours, type Incidence } from "../mesh/topology.js";
import { elementCount } from "./count.js";
import { grade, type GradationSpace } from "./gradation.js";
import { intersectMetrics } from "./intersect.js";
import { levelForCount } from "./level.js";
import { limitMetric, type SizeLimits } from "./limits.js";

/** Metrics whose sizes grow about as exp(level). */
export interface MetricFamily {
  /** The level at which it alone makes about so many elements. */
  levelFor(elements: number): number;
  /** A new array at each call. */
  metricAt(level: number): Float64Array;
}

export interface Constraints {
  limits: SizeLimits;
  bounds?: Float64Array;
  gradation?: { ratio: number; space: GradationSpace };
}

/** Intersects metrics, limits and grades the result, and scales them together until it has the wanted count. */
export class Blend {
  private neighbours: Incidence | undefined;
  /** How much coarser than alone the families had to be at the last call. */
  private shift = 0;

  constructor(
    private readonly cells: SimplexMesh,
    private readonly families: MetricFamily[],
    private readonly constraints: Constraints,
  ) {}

  unscaled(): Float64Array {
    return this.at(this.families.map(() => 0));
  }

  forCount(elements: number): Float64Array {
    const levels = this.families.map((family) => family.levelFor(elements));
    let metric: Float64Array = new Float64Array(0);
    let count = 0;
    const countAt = (shift: number): number => {
      metric = this.at(levels.map((level) => level + shift));
      return (count = elementCount(this.cells, metric));
    };
    const shift = levelForCount(countAt, elements, this.cells.dim, this.shift);
    if (Math.abs(count / elements - 1) < 0.05) this.shift = shift;
    return metric;
  }

  private at(levels: number[]): Float64Array {
    const { cells } = this;
    const { limits, bounds, gradation } = this.constraints;
    const metric = this.families
      .map((family, i) => family.metricAt(levels[i]))
      .reduce((all, next) => intersectMetrics(all, next));
    if (bounds) intersectMetrics(metric, bounds);
    limitMetric(metric, limits);
    if (!gradation) return metric;
    return grade(cells, metric, gradation.ratio, gradation.space, (this.neighbours ??= pointNeighbours(cells)));
  }
}
