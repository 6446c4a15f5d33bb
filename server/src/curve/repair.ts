import type { CellJacobians } from "./jacobians.js";
import type { Relaxation } from "./relaxation.js";

/** Jacobians are shares of the straight cell's. A cell above this is left alone. */
export const SOUND = 0.2;
/** Below this a cell is valid in name only. */
const USABLE = 0.01;

/** Ever more modest goals with ever more freedom, each for the cells that are still below `wanted`. */
const ATTEMPTS = [
  { wanted: SOUND, goal: 0.4, cornersMove: false, steps: 100 },
  { wanted: SOUND / 2, goal: 0.3, cornersMove: true, steps: 400 },
  { wanted: USABLE, goal: 0.15, cornersMove: true, steps: 400 },
  { wanted: USABLE, goal: 0.05, cornersMove: true, steps: 400 },
];

export interface RepairRules {
  cornersMove: boolean;
  /** Called for each node that has moved. */
  settle?(node: number): void;
}

/** Moves what may move until these cells are sound. Returns the cells, of these and their neighbours, not yet usable. */
export function repairCells(
  relaxation: Relaxation,
  jacobians: CellJacobians,
  suspects: Iterable<number>,
  rules: RepairRules,
): number[] {
  const watched = new Set(suspects);
  for (const { wanted, goal, cornersMove, steps } of ATTEMPTS) {
    const effort = { steps, tolerance: 0.02, enough: (goal - wanted) ** 2 / 4, firstStep: 0.05 };
    const energy = jacobians.shortfall(goal);
    const tried = new Set<number>();
    for (const cell of [...watched]) {
      if (tried.has(cell) || jacobians.staysAbove(cell, wanted)) continue;
      relaxation.run([cell], energy, cornersMove && rules.cornersMove, effort);
      for (const node of relaxation.nodes.toArray()) rules.settle?.(node);
      for (const other of relaxation.cells.toArray()) {
        watched.add(other);
        if (!jacobians.staysAbove(other, goal)) tried.add(other);
      }
    }
  }
  return [...watched].filter((cell) => !jacobians.staysAbove(cell, USABLE));
}
