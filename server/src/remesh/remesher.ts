import type { Complex, Shape } from "../mesh/complex.js";
import { shareAcrossGluings } from "../metric/periodic.js";
import { ALONE, type Crew } from "../support/crew.js";
import { createBackground, logarithmsOf, MetricSampler, type Background } from "./background.js";
import { complexOf, fabricOf } from "./convert.js";
import { forEachSimplex, NONE, SEAM, type Fabric } from "./fabric.js";
import { METRIC_FIT, type Goal } from "./goal.js";
import { cellBulk } from "./lengths.js";
import { pack } from "./pack.js";
import { runPassOnZone, sumChanges, type Changes, type Pass } from "./pass.js";
import { inUse, VERTEX_POOL } from "./pool.js";
import type { Tools } from "./workshop.js";
import { Marks, TO_DO_ALL } from "./zone.js";
import { markZones } from "./zoning.js";

export interface RemesherSettings {
  /** How far the straight sides may lie from the shape. */
  hausdorff?: number;
  crew?: Crew;
}

/** The count may drift by this factor before the mesh is put in order again. */
const DRIFT = 1.35;

/** A mesh under change, which runs passes on itself and keeps itself in order. */
export class Remesher {
  fabric: Fabric;
  /** The count once the cells that are too large have been split, as far as the last packing saw ahead. */
  forecast = 0;
  private background: Background;
  private sampler: MetricSampler;
  private goal: Goal<unknown> = METRIC_FIT;
  private dataFor?: (fabric: Fabric) => unknown;
  private data: unknown;
  private tools!: Tools;
  private packedCount = 0;
  private mostBeforePacking = 0;
  private slack = 1;

  constructor(
    private readonly input: Complex,
    private readonly shape: Shape,
    metric: Float64Array,
    private readonly settings: RemesherSettings = {},
  ) {
    shareAcrossGluings(input, metric);
    this.background = createBackground(input.simplices[input.dim], metric);
    this.sampler = new MetricSampler(this.background);
    this.fabric = fabricOf(input, shape, metric);
    this.restart();
  }

  get crew(): Crew {
    return this.settings.crew ?? ALONE;
  }

  get cellCount(): number {
    return inUse(this.fabric, this.fabric.dim);
  }

  get vertexCount(): number {
    return inUse(this.fabric, VERTEX_POOL);
  }

  /** Takes another metric on the input's points. */
  changeMetric(metric: Float64Array): void {
    const { fabric } = this;
    shareAcrossGluings(this.input, metric);
    this.background = { ...this.background, logarithms: logarithmsOf(this.background.cells, metric) };
    this.sampler = new MetricSampler(this.background);
    fabric.stores[fabric.dim].first.forEach(
      (link, vertex) => link !== NONE && this.sampler.sample(fabric, vertex, vertex),
    );
    this.restart();
  }

  /** From now on, passes lower this goal's objective. Its data is asked for anew whenever the vertices are renumbered. */
  pursue<Data>(goal: Goal<Data>, dataFor: (fabric: Fabric) => Data): void {
    this.goal = goal;
    this.dataFor = dataFor;
    this.restart();
  }

  /** Has these operators look at every vertex, as they must after their rules have changed. */
  revisit(operators = TO_DO_ALL): void {
    const { pending } = this.fabric;
    for (let vertex = 0; vertex < pending.length; vertex++) pending[vertex] |= operators;
  }

  /** Runs the pass on the parts, side by side, then on the seams between pairs of them, and so on upwards. */
  run(pass: Pass): Changes {
    const { fabric, background, goal, data, crew } = this;
    const inTiers: Changes[] = [];
    for (let width = fabric.parts; width > 1; width /= 2)
      inTiers.push(...crew.run(goal, { fabric, background, pass, firstZone: width - 1, data }, width));
    const changes = sumChanges([...inTiers, runPassOnZone(fabric, SEAM, pass, this.tools)]);
    const drifted = this.cellCount > DRIFT * this.mostBeforePacking || DRIFT * this.cellCount < this.packedCount;
    if (changes.starved && this.cellCount < DRIFT * this.packedCount) this.slack *= 1.5;
    if (changes.starved || drifted) this.repack();
    else markZones(fabric, crew);
    if (changes.starved) this.revisit();
    return changes;
  }

  /** How many cells are frozen, and how many unit cells would fill the rest. */
  bulk(): { frozen: number; free: number } {
    const { fabric } = this;
    const cells = fabric.stores[fabric.dim];
    const bulk = { frozen: 0, free: 0 };
    forEachSimplex(cells, (cell) => {
      if (fabric.frozenPatches[cells.labels[cell]]) bulk.frozen++;
      else bulk.free += cellBulk(fabric, cells.corners, 4 * cell);
    });
    return bulk;
  }

  result(): { complex: Complex; metric: Float64Array } {
    return complexOf(this.fabric, this.input);
  }

  private restart(): void {
    this.repack();
    this.reprice();
    this.revisit();
  }

  private repack(): void {
    const { shape, sampler, settings } = this;
    const { fabric, growth, finalGrowth } = pack(this.fabric, this.slack, this.crew);
    this.fabric = fabric;
    this.data = this.dataFor?.(this.fabric);
    this.packedCount = this.cellCount;
    this.forecast = finalGrowth * this.packedCount;
    // Where growth goes on beyond what the parts were cut for, they are cut again soon.
    this.mostBeforePacking = (finalGrowth < 1.1 * growth ? growth : 1) * this.packedCount;
    this.tools = {
      shape,
      sampler,
      hausdorff: settings.hausdorff ?? Infinity,
      objective: this.goal.objective(this.fabric, this.data),
      marks: new Marks(this.fabric.ranks.length),
    };
  }

  private reprice(): void {
    const { dim, stores, costs } = this.fabric;
    const { corners } = stores[dim];
    forEachSimplex(stores[dim], (cell) => {
      const at = 4 * cell;
      costs[cell] = this.tools.objective.cost(corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
    });
  }
}
