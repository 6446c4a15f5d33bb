import type { ElementBlock } from "../mesh/mesh.js";
import { extremeAngle, gamma } from "./corners.js";
import type { ElementIndex } from "./elementIndex.js";
import { gaugeOf, type Gauge } from "./gauge.js";
import { Neighbourhoods } from "./neighbourhood.js";
import { NodalMetric } from "./nodalMetric.js";

/** The measures that depend on the space in which an element is seen. */
export const SHAPE_MEASURES = {
  sicn: (gauge: Gauge): number => gauge.sicn(),
  icn: (gauge: Gauge): number => gauge.icn(),
  sige: (gauge: Gauge): number => gauge.sige(),
  gamma: ({ type, offsets }: Gauge): number => gamma(type, offsets),
  minAngle: ({ type, offsets }: Gauge): number => extremeAngle(type, offsets, -1),
  maxAngle: ({ type, offsets }: Gauge): number => extremeAngle(type, offsets, 1),
  anisotropy: (gauge: Gauge): number => gauge.anisotropy(),
};

export type ShapeMeasure = keyof typeof SHAPE_MEASURES;

/** In which space an element was judged: as it stands, in the given metric, or stretched as its neighbours are. */
export type Setting = "plain" | "metric" | "neighbours";

/** Chooses the space in which each surface or volume element is measured. */
export class Judge {
  /** That of the last element taken. */
  setting: Setting = "plain";
  readonly metric?: NodalMetric;
  private neighbourhoods?: Neighbourhoods;

  constructor(
    private readonly index: ElementIndex,
    tensors?: Float64Array,
  ) {
    this.metric = tensors && new NodalMetric(tensors);
  }

  /** The element in the metric if that covers it, and else as it stands. `sign` -1 takes a volume's mirror image. */
  take(block: ElementBlock, at: number, sign = 1): Gauge {
    const gauge = this.plain(block, at, sign);
    this.setting = this.metric?.covers(block.nodes, at, block.type.corners) ? "metric" : "plain";
    return this.setting === "metric" ? this.metric!.apply(gauge, block.nodes, at) : gauge;
  }

  /**
   * The same, but without a metric a cell may be stretched as its neighbours at one corner are: the corner that gives
   * it the best SICN, or the first that gives it `enough`.
   */
  takeLeniently(block: ElementBlock, at: number, sign = 1, enough = 1): Gauge {
    const gauge = this.take(block, at, sign);
    if (this.setting === "metric" || block.type.dim !== this.index.dim) return gauge;
    let best = gauge.sicn();
    if (best >= enough) return gauge;
    let bestCorner = -1;
    for (let corner = 0; corner < block.type.corners; corner++) {
      const sicn = this.amongNeighbours(block, at, sign, corner)?.sicn() ?? -Infinity;
      if (!(sicn > best)) continue;
      this.setting = "neighbours";
      if (sicn >= enough) return gauge;
      best = sicn;
      bestCorner = corner;
    }
    return (bestCorner >= 0 && this.amongNeighbours(block, at, sign, bestCorner)) || this.plain(block, at, sign);
  }

  plain({ type, nodes }: ElementBlock, at: number, sign = 1): Gauge {
    const gauge = gaugeOf(type).take(this.index.mesh.points, nodes, at);
    return type.dim === 3 && sign < 0 ? gauge.mirror() : gauge;
  }

  private amongNeighbours(block: ElementBlock, at: number, sign: number, corner: number): Gauge | undefined {
    const neighbourhoods = (this.neighbourhoods ??= new Neighbourhoods(this.index));
    const node = block.nodes[at + corner];
    neighbourhoods.gather(node);
    const gauge = this.plain(block, at, sign);
    if (!neighbourhoods.metricAt(gauge, corner, node)) return undefined;
    gauge.inMetric(neighbourhoods.tensor, 0);
    // Along a curved element the stretching turns, and the neighbours speak only for the corner that they share.
    return block.type.order > 1 ? gauge.only(corner) : gauge;
  }
}
