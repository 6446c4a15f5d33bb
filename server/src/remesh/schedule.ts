import type { CollapseRules } from "./collapse.js";
import { costOfQuality } from "./metricFit.js";
import type { MoveRules } from "./move.js";
import { INVERTED } from "./objective.js";
import type { Pass } from "./pass.js";
import type { SplitRules } from "./split.js";
import type { SwapRules } from "./swap.js";

/** The passes that fit a mesh to a metric. Limits are loose while it is far off, and tighten as it settles. */
export interface Schedule {
  /** Refines curved walls while the cells beside them are still thick enough to let them bulge. */
  walls: Pass;
  /** Gets the sizes roughly right, and lets shapes suffer for it. */
  rough: Pass;
  /** The same for a mesh far above its budget, as a metric that turns within one element can drive it. */
  thrifty: Pass;
  /** Gets the count right in each block. */
  balance(density: number): Pass;
  /** Brings every edge into the unit band. */
  settle: Pass;
  /** Mends the worst cells. */
  polish: Pass;
}

/** Mean ratios, by dimension: tetrahedra cannot all be as good as triangles. */
const QUALITY = {
  /** No swap is tried round a better cell. */
  good: [0, 0, 0.9, 0.77],
  /** A worse cell's vertices move for its sake alone. */
  fair: [0, 0, 0.78, 0.6],
  /** A worse one is worth a vertex more or less. */
  stuck: [0, 0, 0.74, 0.56],
  poor: [0, 0, 0.6, 0.45],
  /** A split or a collapse may leave this, for swaps and moves to mend. */
  passing: [0, 0, 0.4, 0.33],
  rough: [0, 0, 0.2, 0.2],
};

export function schedule(dim: number): Schedule {
  const cost = (grade: keyof typeof QUALITY): number => costOfQuality(QUALITY[grade][dim], dim);
  const swap: SwapRules = {
    swapAbove: cost("good"),
    ringFactor: 1.6,
    poorCost: cost("poor"),
    longest: dim === 2 ? 1.6 : 1.45,
    cellCredit: 3,
  };
  const move: MoveRules = {
    fairCost: cost("fair"),
    descendAbove: cost("fair"),
    leastStep: 0.03,
    rest: 1,
    bandStiffness: 4,
  };
  const collapse: CollapseRules = { shortest: 0.7, longest: 1.65, fairCost: cost("passing") };
  const split: SplitRules = {
    longest: Math.SQRT2,
    leastBulk: 0,
    nearest: 0.58,
    fairCost: cost("passing"),
    worsening: 1,
    curvedOnly: false,
    evicts: false,
    thrifty: false,
  };
  const rough = {
    collapse: { shortest: 0.6, longest: 1.8, fairCost: cost("rough") },
    split: { ...split, leastBulk: 1.25, nearest: 0.4, fairCost: cost("rough"), worsening: 1e4, evicts: true },
    rounds: 1,
    swap: { ...swap, swapAbove: cost("fair"), longest: Infinity },
    move: { ...move, fairCost: cost("poor"), descendAbove: INVERTED, leastStep: 0.08, bandStiffness: 0 },
  };
  return {
    walls: { ...rough, collapse: undefined, split: { ...rough.split, longest: 2, leastBulk: 0, curvedOnly: true } },
    rough,
    thrifty: { ...rough, split: { ...rough.split, thrifty: true } },
    balance: (density) => ({
      collapse: { ...collapse, shortest: 0.55 },
      split: { ...split, longest: 1.55 },
      balance: {
        density,
        split: { ...split, longest: 1.05, nearest: 0.4 },
        collapse: { shortest: 1.02, longest: dim === 2 ? 2.3 : 1.9, fairCost: cost("rough") },
      },
      rounds: 1,
      swap,
      move: { ...move, descendAbove: cost("passing"), leastStep: 0.04, rest: 0.9, bandStiffness: 0 },
    }),
    settle: { collapse, split, rounds: 1, swap, move },
    polish: { mend: { mendAbove: cost("stuck"), longest: 1.6 }, rounds: 2, swap, move },
  };
}
