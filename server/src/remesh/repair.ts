import { forEachSimplex, type Fabric } from "./fabric.js";
import { INVERTED } from "./objective.js";
import type { Remesher } from "./remesher.js";

const MOST_PASSES = 30;
const ONLY_INVERTED = 0.9 * INVERTED;

/** Whether swaps and moves, and then collapses, could undo every inverted or flat cell. */
export function repairInverted(mesh: Remesher): boolean {
  const swap = { swapAbove: ONLY_INVERTED, ringFactor: 1, poorCost: ONLY_INVERTED, longest: Infinity, cellCredit: 0 };
  const move = { fairCost: 0, descendAbove: ONLY_INVERTED, leastStep: Infinity, bandStiffness: 0, rest: 1 };
  for (let pass = 0; pass < MOST_PASSES && wakeInverted(mesh.fabric); pass++) {
    const collapse = pass % 5 === 4 ? { shortest: Infinity, longest: Infinity, fairCost: 0 } : undefined;
    mesh.run({ collapse, rounds: 2, swap, move });
  }
  const repaired = !wakeInverted(mesh.fabric);
  mesh.revisit();
  return repaired;
}

/** Leaves only the corners of inverted cells pending, and says whether there is any. */
function wakeInverted({ dim, stores, costs, pending }: Fabric): boolean {
  let any = false;
  pending.fill(0);
  forEachSimplex(stores[dim], (cell) => {
    if (costs[cell] < INVERTED) return;
    any = true;
    for (let i = 0; i <= dim; i++) pending[stores[dim].corners[4 * cell + i]] = 0xff;
  });
  return any;
}
