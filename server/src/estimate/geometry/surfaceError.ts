import type { Complex, Shape } from "../../mesh/complex.js";
import { facetDirection, selectPatches, type SimplexMesh } from "../../mesh/simplexMesh.js";
import { solvePositive } from "../../numeric/cholesky.js";
import { PolynomialFit } from "../../numeric/polynomialFit.js";
import { addScaled, cross, dot, load, normalize, reject, vector } from "../../numeric/vector.js";
import type { ErrorModel } from "../cellError.js";
import type { Norm } from "../norm.js";
import { termsPerComponent } from "../recovery.js";
import { findSites, type Sites } from "../sites.js";

/** The shape is probed on a square lattice of this many points a side, which reaches this many cells from the site. */
const LATTICE = 7;
const REACH = 0.8;
/** The reach is shortened until the normal turns by no more than this: a surface is a graph only near its tangent. */
const MOST_TURN = 0.5;
/** What a bend of the parameters by a whole reach costs, in squares of the terms that it is to cancel. */
const RESISTANCE = 0.2;

/**
 * The distance between the curved surfaces and triangles of this order, as the error of a field: the surface's height
 * over its tangent plane at each site (Feuillet, Coulaud and Loseille 2019). Undefined if every surface is flat.
 */
export function surfaceErrorModel(complex: Complex, shape: Shape, order: number, norm: Norm): ErrorModel | undefined {
  const free = (patch: number): boolean => !shape.isFlat(patch) && !complex.patches[patch].frozen;
  const cells = selectPatches(complex.simplices[2], free, true);
  if (cells.count === 0) return undefined;
  const sites = findSites(cells);
  const width = termsPerComponent(2, order);
  const terms = new Float64Array(sites.count * width);
  const probe = new HeightProbe(cells, sites, shape, order);
  for (let site = 0; site < sites.count; site++) probe.expand(site, terms.subarray(site * width));
  return { cells, sites, norm, derivatives: { order, components: 1, terms } };
}

class HeightProbe {
  private readonly fit: PolynomialFit;
  private readonly places = new Float64Array(3 * LATTICE ** 2);
  private readonly heights = new Float64Array(LATTICE ** 2);
  private readonly weights = new Float64Array(LATTICE ** 2).fill(1);
  private readonly coefficients: Float64Array;
  private readonly frame = [vector(), vector(), vector()];
  private readonly origin = vector();
  private readonly point = vector();
  private readonly normal = vector();
  private patch = -1;
  private hint = -1;

  constructor(
    private readonly cells: SimplexMesh,
    private readonly sites: Sites,
    private readonly shape: Shape,
    private readonly order: number,
  ) {
    this.fit = new PolynomialFit(2, order + 2);
    this.coefficients = new Float64Array(this.fit.basis.count);
  }

  /** Turns the site's axes into the true tangent plane, and writes the height's terms along them. */
  expand(site: number, terms: Float64Array): void {
    const { fit, places, heights, coefficients, frame, point } = this;
    this.standAt(site);
    const [reachU, reachV] = [0, 1].map((axis) => this.reachAlong(axis, REACH * this.sites.sizes[3 * site + axis]));
    const half = (LATTICE - 1) / 2;
    for (let k = 0; k < heights.length; k++) {
      this.look((reachU * ((k % LATTICE) - half)) / half, (reachV * (Math.floor(k / LATTICE) - half)) / half);
      places[3 * k] = dot(point, frame[0]) / reachU;
      places[3 * k + 1] = dot(point, frame[1]) / reachV;
      heights[k] = dot(point, frame[2]);
    }
    fit.setPoints(places, this.weights, heights.length);
    fit.solve(heights, coefficients);
    if (this.order === 2) this.reparametrise();
    const { starts, exponents, count } = fit.basis;
    for (let i = starts[this.order + 1], to = 0; i < count; i++)
      terms[to++] = coefficients[i] / (reachU ** exponents[3 * i] * reachV ** exponents[3 * i + 1]);
  }

  /**
   * A quadratic triangle whose middle nodes may slide follows the height at u + q(u), for any quadratic q. This takes
   * the q that best cancels the cubic term, short of distorting the triangle, and expands the height again.
   */
  private reparametrise(): void {
    const { fit, places, heights, coefficients: c } = this;
    const { starts, count } = fit.basis;
    const [xx, xy, yy] = c.subarray(starts[2]);
    // The gradient of the quadratic term, times q, as a cubic: a row for each monomial of each component of q.
    const rows = [
      [2 * xx, xy],
      [xy, 2 * yy],
    ].flatMap(([a, b]) => [
      [a, b, 0, 0],
      [0, a, b, 0],
      [0, 0, a, b],
    ]);
    const inner = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
      a[0] * b[0] + a[3] * b[3] + (a[1] * b[1] + a[2] * b[2]) / 3;
    const cubic = c.subarray(starts[3], starts[4]);
    const resistance = RESISTANCE * c.subarray(starts[3]).reduce((sum, term) => sum + term * term, 0);
    const matrix = Float64Array.from(rows.flatMap((a) => rows.map((b) => inner(a, b) + (a === b ? resistance : 0))));
    const q = Float64Array.from(rows, (row) => -inner(row, cubic));
    if (!solvePositive(matrix, rows.length, q)) return;
    const values = new Float64Array(count);
    for (let k = 0; k < heights.length; k++) {
      const [x, y] = places.subarray(3 * k);
      for (let i = 0; i < 2; i++)
        this.point[i] = places[3 * k + i] + q[3 * i] * x * x + q[3 * i + 1] * x * y + q[3 * i + 2] * y * y;
      fit.basis.evaluate(this.point, 0, 1, values);
      heights[k] = values.reduce((sum, value, i) => sum + value * c[i], 0);
    }
    fit.solve(heights, c);
  }

  private standAt(site: number): void {
    const { cells, sites, origin, frame } = this;
    const [u, v, normal] = frame;
    const { starts, items } = sites.cells;
    this.patch = cells.labels[items[starts[site]]];
    normal.fill(0);
    for (let k = starts[site]; k < starts[site + 1]; k++) addScaled(normal, 1, facetDirection(cells, items[k], u));
    this.hint = this.shape.project(this.patch, load(cells.points, sites.vertices[site], origin), normal, this.hint);
    normalize(reject(load(sites.axes, 3 * site, u), normal));
    cross(normal, u, v);
    frame.forEach((axis, i) => sites.axes.set(axis, 9 * site + 3 * i));
  }

  private reachAlong(axis: number, wanted: number): number {
    let turn = 0;
    for (const step of [wanted, -wanted]) {
      this.look(axis ? 0 : step, axis ? step : 0);
      turn = Math.max(turn, Math.acos(Math.min(1, dot(this.normal, this.frame[2]))));
    }
    return turn > MOST_TURN ? (wanted * MOST_TURN) / Math.tan(Math.min(turn, 1.5)) : wanted;
  }

  /** Leaves in `point` the offset from the site of the shape's place below this one of the tangent plane. */
  private look(x: number, y: number): void {
    const { point, normal, origin, frame } = this;
    point.set(origin);
    normal.set(frame[2]);
    this.shape.project(this.patch, addScaled(addScaled(point, x, frame[0]), y, frame[1]), normal, this.hint);
    addScaled(point, -1, origin);
  }
}
