import type { Complex, Shape } from "../mesh/complex.js";
import type { Progress } from "../support/progress.js";
import type { Changes, Pass } from "./pass.js";
import { Remesher, type RemesherSettings } from "./remesher.js";
import { schedule, type Schedule } from "./schedule.js";
import { TO_MOVE } from "./zone.js";

/** The count to end with. */
export interface Budget {
  /** It may depend on the mesh, as it does where degrees of freedom are counted. */
  elements(mesh: Remesher): number;
  /** The metric on the input for this many times the first count. Without it, the count is steered within limits. */
  rescaled?(factor: number): Float64Array;
}

const MOST_WALL_PASSES = 4;
const MOST_ROUGH_PASSES = 40;
const MOST_BALANCING_PASSES = 7;
const MOST_SETTLING_PASSES = 5;
const MOST_POLISHING_PASSES = 4;
/** The shares of the vertices that still come or go when those stages end. */
const ROUGHED_IN = 0.06;
const BALANCED = 0.02;
const SETTLED = 2e-4;
/** A refined mesh with this share of the forecast count needs no pass to show that it is done. */
const FULL_GROWN = 0.95;
const MOST_RESCALINGS = 4;
/** Cells for each unit cell that fits, by dimension: real tetrahedra are smaller than regular ones with the same edges. */
const NATURAL_DENSITY = [1, 1, 1, 1.1];
/** So many times the budget is no longer an overshoot that the next pass takes back. */
const RUNAWAY = 2;
const MOST_STEERING = 1.2;
/** A metric whose count is off by more than this is rescaled rather than steered; so is a mesh that ends this far off. */
const STEERED_GAP = 0.06;
const FINAL_GAP = 0.03;

/** A mesh of the same model whose edges have unit length in the metric, with the metric at its points. */
export function remesh(
  input: Complex,
  shape: Shape,
  metric: Float64Array,
  { elements, ...settings }: RemesherSettings & { elements?: number },
  progress: Progress,
): { complex: Complex; metric: Float64Array } {
  const mesh = new Remesher(input, shape, metric, settings);
  fitMetric(mesh, elements === undefined ? undefined : { elements: () => elements }, progress);
  return mesh.result();
}

export function fitMetric(mesh: Remesher, budget: Budget | undefined, progress: Progress): void {
  new Fitting(mesh, budget, progress).fit();
}

/** Improves the worst cells, and leaves the sizes as they are. */
export function polish(mesh: Remesher): void {
  const rules = schedule(mesh.fabric.dim).polish;
  for (let pass = 0; pass < MOST_POLISHING_PASSES; pass++) if (!mesh.run(rules).mended && pass > 0) break;
}

/** Readies a mesh for elements of higher order. It comes last, as a swap could undo it. */
export function removeEars(mesh: Remesher): void {
  if (!mesh.fabric.curvedPatches.includes(1)) return;
  if (mesh.run({ ears: true, rounds: 0 }).starved) mesh.run({ ears: true, rounds: 0 });
}

class Fitting {
  private readonly passes: Schedule;
  private readonly natural: number;
  private readonly runaway: number;
  private share = 0;
  private scale = 1;
  private rescalings = 0;

  constructor(
    private readonly mesh: Remesher,
    private readonly budget: Budget | undefined,
    private readonly progress: Progress,
  ) {
    this.passes = schedule(mesh.fabric.dim);
    this.runaway = budget ? Math.max(RUNAWAY * budget.elements(mesh), mesh.cellCount) : Infinity;
    this.natural = NATURAL_DENSITY[mesh.fabric.dim];
  }

  fit(): void {
    const { mesh, budget } = this;
    let gap = Infinity;
    this.refineWalls();
    for (;;) {
      this.roughIn();
      const wanted = budget?.elements(mesh);
      const density = wanted === undefined ? this.natural : this.densityFor(wanted);
      if (gap === Infinity && this.rescale(density / this.natural, STEERED_GAP)) continue;
      this.balance(gap === Infinity ? density : this.natural, wanted);
      this.settle();
      if (!budget) break;
      // Frozen parts, corners and curved sides hold on to elements that the metric knows nothing of.
      const ratio = budget.elements(mesh) / mesh.cellCount;
      const lastGap = gap;
      gap = Math.abs(Math.log(ratio));
      if (gap > 0.8 * lastGap || !this.rescale(ratio, FINAL_GAP)) break;
    }
    polish(mesh);
  }

  private refineWalls(): void {
    const { mesh } = this;
    const { dim, planar, curvedPatches } = mesh.fabric;
    if (!curvedPatches.includes(1) || (dim === 2 && !planar)) return;
    for (let pass = 0; pass < MOST_WALL_PASSES; pass++) if (!this.run(this.passes.walls).turnover) break;
    mesh.revisit();
  }

  /** A metric that no mesh can fit keeps splits and collapses undoing each other, so stalling ends this too. */
  private roughIn(): void {
    let least = Infinity;
    for (let pass = 0, stalls = 0; pass < MOST_ROUGH_PASSES && stalls < 2; pass++) {
      const before = this.mesh.cellCount;
      const { turnover, splits, collapses, starved } = this.run(
        before > this.runaway ? this.passes.thrifty : this.passes.rough,
      );
      const onlyRefined = !starved && this.mesh.cellCount > 1.25 * before && collapses < 0.02 * splits;
      if (turnover < ROUGHED_IN || (onlyRefined && this.mesh.cellCount > FULL_GROWN * this.mesh.forecast)) return;
      const growing = Math.abs(this.mesh.cellCount / before - 1) > FINAL_GAP;
      stalls = growing || turnover < 0.9 * least ? 0 : stalls + 1;
      least = growing ? Infinity : Math.min(least, turnover);
    }
  }

  private densityFor(elements: number): number {
    const { frozen, free } = this.mesh.bulk();
    return free > 0 ? Math.max(elements - frozen, 0.05 * elements) / free : this.natural;
  }

  /** Whether the metric was changed for one with `factor` times the count. */
  private rescale(factor: number, tolerance: number): boolean {
    if (!this.budget?.rescaled || Math.abs(Math.log(factor)) < tolerance || this.rescalings === MOST_RESCALINGS)
      return false;
    this.rescalings++;
    this.scale *= Math.max(0.1, Math.min(10, factor));
    this.mesh.changeMetric(this.budget.rescaled(this.scale));
    return true;
  }

  /** Settling takes back a little of what balancing does, so once near the count it is part of the loop. */
  private balance(density: number, wanted?: number): void {
    const { natural, mesh } = this;
    for (let pass = 0, lastGap = Infinity; pass < MOST_BALANCING_PASSES; pass++) {
      density = Math.max(natural / MOST_STEERING, Math.min(natural * MOST_STEERING, density));
      const { balanced } = this.run(this.passes.balance(density));
      if (pass < (balanced < BALANCED * mesh.vertexCount ? 1 : 2)) continue;
      if (wanted === undefined) return;
      this.run(this.passes.settle);
      const gap = Math.abs(wanted / mesh.cellCount - 1);
      // Where steering is slow, rescaling the metric does better.
      if (gap < FINAL_GAP / 2 || (this.budget?.rescaled && gap > STEERED_GAP && gap > lastGap / 2)) return;
      lastGap = gap;
      density *= wanted / mesh.cellCount;
    }
  }

  private settle(): void {
    this.mesh.revisit(TO_MOVE);
    for (let pass = 0; pass < MOST_SETTLING_PASSES; pass++)
      if (this.run(this.passes.settle).turnover < SETTLED && pass > 0) break;
  }

  /** `turnover` is the share of the vertices that came or went. */
  private run(pass: Pass): Changes & { turnover: number } {
    const { mesh } = this;
    const changes = mesh.run(pass);
    this.share += 0.12 * (1 - this.share);
    this.progress.advance(this.share, `${mesh.cellCount} elements`);
    return { ...changes, turnover: changes.starved ? 1 : (changes.splits + changes.collapses) / mesh.vertexCount };
  }
}
