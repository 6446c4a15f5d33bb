import { costOfQuality } from "./metricFit.js";
import type { Pass } from "./pass.js";

export const T: Record<string, number> = {};

export interface Schedule {
  rough: Pass;
  balance(density: number): Pass;
  settle: Pass;
  polish: Pass;
}

/** The passes that fit a mesh to a metric. Limits are loose while it is far off, and tighten as it settles. */
export function schedule(dim: number): Schedule {
  const cost = (quality: number): number => costOfQuality(quality, dim);
  const v = (name: string, two: number, three = two): number => T[name] ?? (dim === 2 ? two : three);
  const swap = {
    swapAbove: cost(v("swapAbove", 0.9, 0.7)),
    poorCost: cost(v("poor", 0.6, 0.45)),
    longest: v("swapLongest", 1.6, 1.45),
    cellCredit: v("credit", 0, 3),
  };
  const move = {
    fairCost: cost(v("moveFair", 0.75, 0.6)),
    descendAbove: cost(v("descend", 0.7, 0.55)),
    leastStep: v("leastStep", 0.02, 0.025),
    bandStiffness: v("band", 4),
  };
  const collapse = {
    shortest: v("shortest", 0.7),
    longest: v("collapseLongest", 1.7, 1.6),
    fairCost: cost(v("collapseFair", 0.4, 0.35)),
  };
  const split = {
    longest: v("longest", Math.SQRT2),
    leastBulk: 0,
    nearest: v("nearest", 0.55, 0.6),
    fairCost: cost(v("splitFair", 0.4, 0.3)),
    worsening: 1,
  };
  return {
    rough: {
      collapse: { shortest: v("roughShortest", 0.6), longest: v("roughLongest", 1.8), fairCost: cost(0.2) },
      split: {
        ...split,
        longest: v("roughSplit", Math.SQRT2),
        leastBulk: v("leastBulk", 1.3),
        nearest: 0.4,
        fairCost: cost(0.2),
        worsening: 1e4,
      },
      rounds: 1,
      swap: { ...swap, swapAbove: cost(v("roughSwap", 0.8, 0.6)), longest: Infinity },
      move: { ...move, fairCost: cost(0.5), descendAbove: 1e70, leastStep: v("roughStep", 0.06), bandStiffness: 0 },
    },
    balance: (density) => ({
      balance: {
        density,
        split: { ...split, longest: 1.05, nearest: 0.4 },
        collapse: { ...collapse, shortest: 0.98, longest: 1.9 },
      },
      collapse: { ...collapse, shortest: v("balShortest", 0.62) },
      split: { ...split, longest: v("balLongest", 1.55) },
      rounds: v("balRounds", 2),
      swap,
      move: {
        ...move,
        descendAbove: cost(v("balDescend", 0.4, 0.3)),
        bandStiffness: v("balBand", 0),
        leastStep: v("balStep", 0.03),
      },
    }),
    settle: { collapse, split, rounds: v("settleRounds", 2), swap, move },
    polish: { rounds: v("polishRounds", 2), swap, move },
  };
}
