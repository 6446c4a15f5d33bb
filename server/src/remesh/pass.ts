import { balanceDensity, type BalanceRules } from "./balance.js";
import { collapseShortEdges, type CollapseRules } from "./collapse.js";
import { splitEars } from "./ears.js";
import { collapseCheapCells, splitDearCells, type EqualizeRules } from "./equalize.js";
import { SEAM, type Fabric } from "./fabric.js";
import { mendPoorCells, type MendRules } from "./mend.js";
import { moveVertices, type MoveRules } from "./move.js";
import { splitLongEdges, type SplitRules } from "./split.js";
import { swapEdges, type SwapRules } from "./swap.js";
import { openWorkshop, type Tools } from "./workshop.js";

/** What one pass does, in this order. */
export interface Pass {
  collapse?: CollapseRules;
  split?: SplitRules;
  equalize?: EqualizeRules;
  /** Whether to split the cells that could not be bent to the shape. */
  ears?: boolean;
  balance?: BalanceRules;
  mend?: MendRules;
  /** Swaps and moves take turns this many times. */
  rounds: number;
  swap?: SwapRules;
  move?: MoveRules;
}

export interface Changes {
  balanced: number;
  mended: number;
  collapses: number;
  splits: number;
  swaps: number;
  moves: number;
  /** How many zones ran out of room. */
  starved: number;
}

export function runPassOnZone(fabric: Fabric, zone: number, given: Pass, tools: Tools): Changes {
  const pass = inSteadyLayout(given);
  const shop = openWorkshop(fabric, zone, tools);
  let collapses = pass.collapse ? collapseShortEdges(shop, pass.collapse) : 0;
  let splits = pass.split ? splitLongEdges(shop, pass.split) : 0;
  if (pass.equalize) {
    collapses += collapseCheapCells(shop, pass.equalize);
    splits += splitDearCells(shop, pass.equalize);
  }
  if (pass.ears && zone === SEAM) splits += splitEars(shop);
  const balanced = pass.balance ? balanceDensity(shop, pass.balance) : 0;
  const mended = pass.mend ? mendPoorCells(shop, pass.mend) : 0;
  let swaps = 0;
  let moves = 0;
  for (let round = 0; round < pass.rounds; round++) {
    if (pass.swap) swaps += swapEdges(shop, pass.swap);
    if (pass.move) moves += moveVertices(shop, pass.move);
  }
  shop.zone.close();
  return { balanced, mended, collapses, splits, swaps, moves, starved: Number(shop.zone.starved) };
}

/**
 * A copy whose layout depends on its keys alone: not on their order, nor on which numbers happen to be whole. Each new
 * layout would have the operators compiled again, on every thread.
 */
function inSteadyLayout<Rules extends object>(rules: Rules): Rules {
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(rules).sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (typeof value === "number") copy[key] = NaN;
    copy[key] = typeof value === "object" ? inSteadyLayout(value) : value;
  }
  return copy as Rules;
}

export function sumChanges(all: Changes[]): Changes {
  const sum = { ...all[0] };
  for (const changes of all.slice(1)) for (const key of Object.keys(sum) as (keyof Changes)[]) sum[key] += changes[key];
  return sum;
}
