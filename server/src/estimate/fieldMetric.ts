import { UNIT_MEASURE } from "../metric/count.js";
import { levelForCount } from "../metric/level.js";
import type { SizeLimits } from "../metric/limits.js";
import type { Crew } from "../support/crew.js";
import type { ErrorModel } from "./cellError.js";
import { Demand, SHAPE, sizeCell, type Earlier, type Scaling } from "./demand.js";
import { Ellipsoid } from "./ellipsoid.js";
import { isocontourShapes } from "./isocontour.js";
import { LeastError } from "./leastError.js";
import type { Method } from "./method.js";
import { combineErrors } from "./norm.js";
import { termsPerComponent } from "./recovery.js";
import { CLOSED_FORM_SHAPES, LEAST_ERROR_SHAPES, LOG_SIMPLEX_SHAPES, mendShapes, type ShapeTask } from "./shapes.js";
import { runOnSites } from "./siteTask.js";

/** Shapes found for one number of elements serve for any within this factor. */
const SAME_SHAPES = 1.5;

/** The metric that lowers the error of the fields most, for any number of elements. */
export class FieldMetric {
  private elements: number | undefined;

  private constructor(
    private readonly model: ErrorModel,
    private readonly task: ShapeTask,
    private demand: Demand,
    /** Where the shapes change with the size of the cells, this finds better ones. */
    private readonly improve?: (earlier: Earlier) => Float64Array,
  ) {}

  /** `series` is for the isocontour method, which alone needs the fields' lower terms. */
  static async of(
    model: ErrorModel,
    method: Method,
    limits: SizeLimits,
    crew: Crew,
    series: () => Float64Array[],
  ): Promise<FieldMetric> {
    const { sites, norm } = model;
    const { order, components, terms, guide = terms } = model.derivatives;
    const scaling: Scaling = { dim: sites.dim, order, norm, limits };
    const task = { scaling, derivatives: { order, components, terms: guide }, sizes: sites.sizes };
    if (method === "log-simplex") {
      const shapes = runOnSites(crew, LOG_SIMPLEX_SHAPES, task, sites.count);
      await mendShapes(task, shapes);
      return new FieldMetric(model, task, new Demand(sites, scaling, shapes));
    }
    const shaping = method === "closed-form" ? CLOSED_FORM_SHAPES : LEAST_ERROR_SHAPES;
    const whole = method === "isocontour" ? series() : undefined;
    const find = (earlier?: Earlier): Float64Array =>
      whole
        ? isocontourShapes(scaling, sites, whole, earlier)
        : runOnSites(crew, shaping, { ...task, earlier }, sites.count);
    return new FieldMetric(model, task, new Demand(sites, scaling, find()), find);
  }

  /** The level that makes about so many elements, before gradation. */
  levelFor(elements: number): number {
    const { sites } = this.model;
    const stale = this.elements === undefined || Math.abs(Math.log(elements / this.elements)) > Math.log(SAME_SHAPES);
    for (let round = 0; this.improve && stale && round < 2; round++) {
      const earlier = { shapes: this.demand.shapes, level: this.demand.levelFor(elements) };
      this.demand = new Demand(sites, this.task.scaling, this.improve(earlier));
      this.elements = elements;
    }
    return this.demand.levelFor(elements);
  }

  metricAt(level: number): Float64Array {
    return this.demand.metricAt(level, this.model.cells.points.length / 3);
  }

  /** How many perfect unit simplices would have this error. */
  elementsForError(error: number): number {
    const { dim, order, norm } = this.task.scaling;
    const rate = order + 1 - norm.derivatives;
    const fewest =
      this.model.sites.measures.reduce((a, b) => a + b) / UNIT_MEASURE[dim] / this.task.scaling.limits.hmax ** dim;
    const within = (logCount: number): number => Math.max(Math.exp(logCount), fewest, 1);
    const errorAt = (logCount: number): number => this.errorAtLevel(this.levelFor(within(logCount)));
    return Math.ceil(within(levelForCount(errorAt, error, rate / dim, Math.log(this.model.cells.count))));
  }

  private errorAtLevel(level: number): number {
    const { sites, norm } = this.model;
    const { scaling, derivatives } = this.task;
    const { shapes } = this.demand;
    const unit = new LeastError(scaling, derivatives.components, 1);
    const stride = derivatives.components * termsPerComponent(sites.dim, derivatives.order);
    const cell = new Ellipsoid(sites.dim);
    const errors = sites.measures.map((measure, site) => {
      sizeCell(scaling, shapes, SHAPE * site, level, cell);
      return Math.sqrt(unit.meanSquare(derivatives.terms, site * stride, cell)) * measure ** (1 / norm.power);
    });
    return combineErrors(errors, norm);
  }
}
