import { intersectTensor } from "../metric/intersect.js";
import type { ProgramSolver } from "../numeric/dualSimplex.js";
import { highsSolver } from "../numeric/highsSolver.js";
import { monomials, termCount } from "../numeric/polynomial.js";
import { TENSOR } from "../numeric/tensor.js";
import { ClosedForm } from "./closedForm.js";
import { earlierScale, SHAPE, sizeCell, storeShape, type Earlier, type Scaling } from "./demand.js";
import { Ellipsoid } from "./ellipsoid.js";
import { LeastError } from "./leastError.js";
import { LogSimplex, logSimplexProgram } from "./logSimplex.js";
import { termsPerComponent, type Derivatives } from "./recovery.js";
import { defineSiteTask } from "./siteTask.js";

export interface ShapeTask {
  scaling: Scaling;
  derivatives: Derivatives;
  /** Three for each site: the present sizes. */
  sizes: Float64Array;
  /** Where the shapes depend on the size of the cells: a first guess has none. */
  earlier?: Earlier;
}

/** The shapes of the sites from `first` up to `end`. With no fallback, one whose program failed starts with NaN. */
function logSimplexRange(task: ShapeTask, first: number, end: number, fallback?: ProgramSolver): Float64Array {
  const { dim, order, norm, limits } = task.scaling;
  const solver = new LogSimplex(dim, order + 1 - norm.derivatives, limits.anisotropy);
  solver.fallback = fallback;
  const bounded = new BoundedPolynomials(task);
  const cell = new Ellipsoid(dim);
  const shapes = new Float64Array(SHAPE * (end - first));
  for (let site = first; site < end; site++) {
    cell.setRound(task.sizes[3 * site]);
    const found = solver.fit(bounded.at(site), bounded.count, cell);
    storeShape(found ? cell : undefined, shapes, SHAPE * (site - first));
    if (solver.failed && !fallback) shapes[SHAPE * (site - first)] = NaN;
  }
  return shapes;
}

export const LOG_SIMPLEX_SHAPES = defineSiteTask("log-simplex-shapes", logSimplexRange);
export const CLOSED_FORM_SHAPES = defineSiteTask("closed-form-shapes", closedFormShapes);
export const LEAST_ERROR_SHAPES = defineSiteTask("least-error-shapes", leastErrorShapes);

/** Has HiGHS find the shapes that the dual simplex could not. */
export async function mendShapes(task: ShapeTask, shapes: Float64Array): Promise<void> {
  const { dim, order, norm } = task.scaling;
  let fallback: ProgramSolver | undefined;
  for (let site = 0; SHAPE * site < shapes.length; site++) {
    if (!Number.isNaN(shapes[SHAPE * site])) continue;
    fallback ??= await highsSolver(logSimplexProgram(dim, order + 1 - norm.derivatives));
    shapes.set(logSimplexRange(task, site, site + 1, fallback), SHAPE * site);
  }
}

/** The shapes by the closed forms. Those of several components are intersected. */
function closedFormShapes({ scaling, derivatives, earlier }: ShapeTask, first: number, end: number): Float64Array {
  const { order, norm, limits } = scaling;
  const solver = new ClosedForm(order, norm.derivatives === 1, limits.anisotropy);
  const cell = new Ellipsoid(2);
  const [all, own] = [new Float64Array(TENSOR), new Float64Array(TENSOR)];
  const shapes = new Float64Array(SHAPE * (end - first));
  for (let site = first; site < end; site++) {
    const scale = earlier ? earlierScale(scaling, earlier, site, cell) : 0;
    let found = 0;
    for (let k = site * derivatives.components; k < (site + 1) * derivatives.components; k++) {
      if (!solver.fitWithin(derivatives.terms, k * termsPerComponent(2, order), cell, limits.hmax / scale, scale))
        continue;
      cell.toTensor(found++ ? own : all, 0);
      if (found > 1) intersectTensor(all, 0, own, 0);
    }
    if (found) cell.setTensor(all, 0);
    storeShape(found ? cell : undefined, shapes, SHAPE * (site - first));
  }
  return shapes;
}

/** The shapes of least error at a level, found from earlier ones; with neither, a first guess. */
function leastErrorShapes(
  { scaling, derivatives, sizes, earlier }: ShapeTask,
  first: number,
  end: number,
): Float64Array {
  const { dim, order } = scaling;
  const solver = new LeastError(scaling, derivatives.components);
  const stride = derivatives.components * termsPerComponent(dim, order);
  const cell = new Ellipsoid(dim);
  const shapes = new Float64Array(SHAPE * (end - first));
  for (let site = first; site < end; site++) {
    if (earlier) sizeCell(scaling, earlier.shapes, SHAPE * site, earlier.level, cell);
    else {
      cell.sizes.set(sizes.subarray(3 * site, 3 * site + 3));
      cell.setRound(cell.volume() ** (1 / dim));
    }
    const found = solver.fit(derivatives.terms, site * stride, earlier?.level, cell);
    storeShape(found ? cell : undefined, shapes, SHAPE * (site - first));
  }
  return shapes;
}

/** What a pointwise method bounds at a site: each component's leading term, or that term's partial derivatives. */
class BoundedPolynomials {
  readonly count: number;
  private readonly polynomials: Float64Array;

  constructor(private readonly task: ShapeTask) {
    const { dim, order, norm } = task.scaling;
    this.count = task.derivatives.components * (norm.derivatives ? dim : 1);
    this.polynomials = new Float64Array(this.count * termCount(dim, order + 1 - norm.derivatives));
  }

  at(site: number): Float64Array {
    const { polynomials } = this;
    const { dim, order, norm } = this.task.scaling;
    const { components, terms } = this.task.derivatives;
    const size = polynomials.length / this.count;
    const table = monomials(dim, order + 1);
    for (let component = 0; component < components; component++) {
      const at = (site * components + component) * termsPerComponent(dim, order);
      if (!norm.derivatives) for (let i = 0; i < size; i++) polynomials[component * size + i] = terms[at + i];
      else
        for (let i = 0; i < dim; i++)
          table.differentiate(order + 1, terms, at, i, polynomials, (component * dim + i) * size);
    }
    return polynomials;
  }
}
