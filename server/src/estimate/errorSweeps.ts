import type { Remesher } from "../remesh/remesher.js";
import type { EqualizeRules } from "../remesh/equalize.js";
import type { Progress } from "../support/progress.js";
import { cellErrors, type ErrorModel } from "./cellError.js";
import { LEAST_ERROR, pricedPower, type Leash } from "./errorObjective.js";
import { combineErrors, type Norm } from "./norm.js";
import { termField, type TermField } from "./termField.js";

/** The count that is wanted, which may depend on the mesh as it now is. */
export type WantedCount = () => number;

const MOST_ROUNDS = 40;
/** Equalizing ends this many rounds after the count has come near, by dimension. */
const SETTLING_ROUNDS = [0, 0, 8, 4];
/** A cell is left alone while its cost is within this many halvings of the wanted one. */
const BAND = 0.4;
/** By dimension, the cost from which a cell is worked on. Among tetrahedra, the cheaper half repays no effort. */
const SWAP_ABOVE = [0, 0, 0, 1.5];
const MOVE_ABOVE = [0, 0, 0, 2];
const NEAR = 0.25;
const MOST_TRIMS = 8;

/** Changes a mesh by its estimated error. Swaps and moves lower it; splits and collapses make it even. */
export class ErrorSweeps {
  private readonly field: TermField;
  private readonly dim: number;

  constructor(
    private readonly mesh: Remesher,
    private readonly model: ErrorModel,
    private readonly leash: Leash,
    private readonly progress: Progress,
  ) {
    this.field = termField(model);
    this.dim = model.cells.dim;
  }

  error(norm = this.model.norm): number {
    const cells = this.mesh.result().complex.simplices[this.dim];
    return combineErrors(cellErrors({ ...this.model, norm }, cells, this.mesh.crew), norm);
  }

  /** The count at which a mesh like this one has that error. */
  countForError(error: number): number {
    return this.mesh.cellCount * (this.error() / error) ** (this.dim / this.rateOf(this.model.norm));
  }

  /** Swaps edges and moves vertices wherever that lowers the error. */
  lower(sweeps: number, norm = this.model.norm): void {
    if (!this.pursue(norm)) return;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.mesh.revisit();
      this.sweep(norm);
      if (sweeps > 1) this.progress.advance((sweep + 1) / sweeps);
    }
  }

  /** Adds the vertices that gain most, or removes those that lose least, until the count is within the tolerance. */
  trim(wanted: WantedCount, tolerance: number): void {
    const { mesh } = this;
    for (let round = 0; round < MOST_TRIMS; round++) {
      const gap = wanted() / mesh.cellCount - 1;
      if (Math.abs(gap) <= tolerance || !this.pursue(this.model.norm)) return;
      mesh.fabric.pending.fill(0);
      if (!this.equalize(trimming(gap))) return;
      this.sweep(this.model.norm);
    }
  }

  /**
   * The method of Bois et al., which needs no metric: splits and collapses give every cell the error that the wanted
   * count allows, while swaps and moves lower the error of the gradient.
   */
  equalizeTo(wanted: WantedCount): void {
    const { mesh, dim } = this;
    const { norm } = this.model;
    // Halving a cell divides its cost by 2 to this power.
    const steepness = pricedPower(norm) * (this.rateOf(norm) / dim + 1 / norm.power);
    const band = 2 ** (steepness * BAND);
    const shaping: Norm = { power: 2, derivatives: 1 };
    for (let round = 0, settling = 0; round < MOST_ROUNDS && settling < SETTLING_ROUNDS[dim]; round++) {
      const [count, before] = [wanted(), mesh.cellCount];
      if (!this.pursue(norm, (mesh.cellCount / count) ** (steepness / pricedPower(norm)))) return;
      this.equalize({ splitAbove: band, collapseBelow: 1 / band, collapseTo: band, share: 1 });
      const gap = count / mesh.cellCount - 1;
      // A count that limits put out of reach comes no nearer, which ends it too.
      if (Math.abs(gap) < NEAR || Math.abs(mesh.cellCount / before - 1) < NEAR / 5) settling++;
      this.equalize(trimming(Math.max(-NEAR, Math.min(NEAR, gap))));
      this.lower(1, shaping);
      this.progress.advance(
        Math.max(round / MOST_ROUNDS, settling / SETTLING_ROUNDS[dim]),
        `${mesh.cellCount} elements`,
      );
    }
  }

  /** Makes the average cell's error, times `scale`, cost 1. False if there is no error. */
  private pursue(norm: Norm, scale = 1): boolean {
    const { field, leash, mesh } = this;
    const unitError = (scale * this.error(norm)) / mesh.cellCount ** (1 / norm.power);
    if (unitError > 0) mesh.pursue(LEAST_ERROR, () => ({ field, norm, unitError, leash }));
    return unitError > 0;
  }

  private sweep(norm: Norm): void {
    // One more cell lowers the sum of the costs by this much, so a swap that adds one must gain as much.
    const worth = (pricedPower(norm) * this.rateOf(norm)) / this.dim;
    this.mesh.run({
      rounds: 1,
      swap: { swapAbove: SWAP_ABOVE[this.dim], ringFactor: 1, poorCost: 0, longest: Infinity, cellCredit: -worth },
      move: { fairCost: 0, descendAbove: MOVE_ABOVE[this.dim], leastStep: Infinity, rest: 1, bandStiffness: 0 },
    });
  }

  /** Whether anything changed. */
  private equalize(equalize: EqualizeRules): boolean {
    const { splits, collapses, starved } = this.mesh.run({ equalize, rounds: 0 });
    return splits + collapses + starved > 0;
  }

  private rateOf(norm: Norm): number {
    return this.field.order + 1 - norm.derivatives;
  }
}

/** The rules that change the count by about this share. */
function trimming(gap: number): EqualizeRules {
  return gap > 0 ? { splitAbove: 0.5, share: gap } : { collapseBelow: 1.5, collapseTo: 20, share: -gap };
}
