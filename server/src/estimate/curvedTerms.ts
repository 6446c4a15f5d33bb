import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { monomials } from "../numeric/polynomial.js";
import { Ellipsoid } from "./ellipsoid.js";
import { LogSimplex } from "./logSimplex.js";
import { termsPerComponent, type Derivatives } from "./recovery.js";
import type { Sites } from "./sites.js";

const RELAXATION = 0.1;
const ITERATIONS = 60;
/** Slopes are averaged over so many more rings. The finer a ripple is, the more the iteration amplifies it. */
const smoothingRings = (cells: number): number => Math.max(4, Math.min(16, cells / 1000));
/** A site has converged if its sizes change by less than the first share, and diverged if they stray by the factor. */
const [SETTLED, ASTRAY] = [0.005, 4];
/** The map S = M^(-1/2) has the entries xx, xy and yy; its slopes are those along x, then those along y. */
const [ROOT, SLOPES] = [3, 6];

/**
 * The fixed point of Bawin (2024, 6.2). A quadratic triangle that is unit in a varying metric bends as that metric's
 * root does, which adds to the leading term of its error, which in turn sets the metric. `series` holds each
 * component's Taylor series up to the leading degree. Where this does not converge, the terms stay the straight ones.
 */
export function curvedTerms(
  cells: SimplexMesh,
  sites: Sites,
  straight: Derivatives,
  series: Float64Array,
): { derivatives: Derivatives; failed: number } {
  const iteration = new FixedPoint(sites, straight, series);
  const roots = new Float64Array(ROOT * sites.count).fill(NaN);
  const slopes = new Float64Array(SLOPES * sites.count);
  for (let site = 0; site < sites.count; site++) iteration.bound(site, roots);
  const first = roots.slice();
  const active = new Set([...sites.vertices.keys()].filter((site) => !Number.isNaN(roots[ROOT * site])));
  const changes = new Float64Array(sites.count).fill(Infinity);
  const giveUp = (site: number): void => {
    active.delete(site);
    iteration.straighten(site);
    roots.set(first.subarray(ROOT * site, ROOT * (site + 1)), ROOT * site);
  };
  const total = active.size;
  for (let step = 0; step < ITERATIONS && [...active].some((site) => changes[site] > RELAXATION * SETTLED); step++) {
    const [before, fresh] = [roots.slice(), slopesOf(cells, sites, roots)];
    for (let k = 0; k < slopes.length; k++) slopes[k] += RELAXATION * (fresh[k] - slopes[k]);
    for (const site of active) {
      iteration.bend(site, roots, slopes);
      const found = iteration.bound(site, roots);
      changes[site] = distance(before, roots, ROOT * site);
      if (!found || !(distance(first, roots, ROOT * site) < Math.log(ASTRAY))) giveUp(site);
    }
  }
  for (const site of active) if (changes[site] > SETTLED) giveUp(site);
  return { derivatives: { ...straight, terms: iteration.terms }, failed: total ? 1 - active.size / total : 0 };
}

class FixedPoint {
  readonly terms: Float64Array;
  private readonly degree: number;
  private readonly stride: number;
  private readonly solver: LogSimplex;
  private readonly cell = new Ellipsoid(2);
  private readonly leading: Float64Array;

  constructor(
    private readonly sites: Sites,
    private readonly straight: Derivatives,
    private readonly series: Float64Array,
  ) {
    this.terms = straight.terms.slice();
    this.degree = straight.order + 1;
    this.stride = termsPerComponent(2, straight.order);
    this.solver = new LogSimplex(2, this.degree);
    this.leading = new Float64Array(straight.components * (this.degree + 1));
  }

  straighten(site: number): void {
    const size = this.straight.components * this.stride;
    this.terms.set(this.straight.terms.subarray(site * size, (site + 1) * size), site * size);
  }

  /** Writes the root that the site's present terms ask for, unless they are zero. */
  bound(site: number, roots: Float64Array): boolean {
    const { cell, leading, degree } = this;
    const { components } = this.straight;
    const { axes, sizes } = this.sites;
    leading.forEach(
      (_, k) =>
        (leading[k] =
          this.terms[(site * components + Math.floor(k / (degree + 1))) * this.stride + (k % (degree + 1))]),
    );
    cell.setRound(sizes[3 * site]);
    if (!this.solver.fit(leading, components, cell)) return false;
    roots.fill(0, ROOT * site, ROOT * (site + 1));
    for (let i = 0; i < 2; i++) {
      const [x, y] = [0, 1].map(
        (j) => cell.axes[3 * i] * axes[9 * site + j] + cell.axes[3 * i + 1] * axes[9 * site + 3 + j],
      );
      [x * x, x * y, y * y].forEach((entry, k) => (roots[ROOT * site + k] += cell.sizes[i] * entry));
    }
    return true;
  }

  /** Sets the leading terms to those of f(x + a(x)), where a(x) = (x . grad S) S^-1 x / 2 is the bend of the edges. */
  bend(site: number, roots: Float64Array, slopes: Float64Array): void {
    const { degree, series } = this;
    const { components } = this.straight;
    const [ux, uy, , vx, vy] = this.sites.axes.subarray(9 * site);
    const [xx, xy, yy] = roots.subarray(ROOT * site);
    const bendAt = (u: number, v: number): number[] => {
      const [x, y] = [u * ux + v * vx, u * uy + v * vy];
      const [p, q] = [yy * x - xy * y, xx * y - xy * x].map((entry) => entry / (2 * (xx * yy - xy * xy)));
      const [a, b, c] = [0, 1, 2].map((k) => x * slopes[SLOPES * site + k] + y * slopes[SLOPES * site + ROOT + k]);
      return [ux * (a * p + b * q) + uy * (b * p + c * q), vx * (a * p + b * q) + vy * (b * p + c * q)];
    };
    const [onU, onBoth, onV] = [bendAt(1, 0), bendAt(1, 1), bendAt(0, 1)];
    const bends = [0, 1].map((j) => [onU[j], onBoth[j] - onU[j] - onV[j], onV[j]]);
    const { starts, count } = monomials(2, degree);
    this.straighten(site);
    for (let own = site * components; own < (site + 1) * components; own++) {
      // Each time that the bend is put in place of a variable, a term rises by one degree.
      for (let lower = Math.ceil(degree / 2); lower < degree; lower++) {
        const part = [...series.subarray(own * count + starts[lower], own * count + starts[lower + 1])];
        for (let alongU = 0; alongU <= degree - lower; alongU++) {
          const counts = [alongU, degree - lower - alongU];
          let term = part;
          counts.forEach((times, axis) => {
            for (let n = 1; n <= times; n++) term = derivative(term, axis).map((entry) => entry / n);
          });
          counts.forEach((times, axis) => {
            for (let n = 0; n < times; n++) term = product(term, bends[axis]);
          });
          term.forEach((entry, i) => (this.terms[own * this.stride + i] += entry));
        }
      }
    }
  }
}

// Homogeneous polynomials in two variables, by rising power of the second.
function derivative(p: number[], axis: number): number[] {
  return axis
    ? p.slice(1).map((entry, i) => (i + 1) * entry)
    : p.slice(0, -1).map((entry, i) => (p.length - 1 - i) * entry);
}

function product(p: number[], q: number[]): number[] {
  const result = new Array<number>(p.length + q.length - 1).fill(0);
  p.forEach((a, i) => q.forEach((b, j) => (result[i + j] += a * b)));
  return result;
}

/** The logarithm of the largest factor by which two roots differ in some direction. */
function distance(a: Float64Array, b: Float64Array, at: number): number {
  const determinant = a[at] * a[at + 2] - a[at + 1] ** 2;
  const mean = (a[at] * b[at + 2] + a[at + 2] * b[at] - 2 * a[at + 1] * b[at + 1]) / (2 * determinant);
  const spread = Math.sqrt(Math.max(0, mean * mean - (b[at] * b[at + 2] - b[at + 1] ** 2) / determinant));
  return Math.max(Math.log(mean + spread), -Math.log(mean - spread));
}

/** The cells' own slopes, averaged by area at the sites (6.47), and then over further rings. */
function slopesOf(
  { count, width, nodes, points }: SimplexMesh,
  { ofCorner }: Sites,
  roots: Float64Array,
): Float64Array {
  const [onCells, areas] = [new Float64Array(SLOPES * count), new Float64Array(count)];
  for (let cell = 0; cell < count; cell++) {
    const [a, b, c] = [3 * nodes[cell * width], 3 * nodes[cell * width + 1], 3 * nodes[cell * width + 2]];
    const [ux, uy, vx, vy] = [
      points[b] - points[a],
      points[b + 1] - points[a + 1],
      points[c] - points[a],
      points[c + 1] - points[a + 1],
    ];
    const area = ux * vy - uy * vx;
    for (let k = 0; k < ROOT; k++) {
      const du = roots[ROOT * ofCorner[3 * cell + 1] + k] - roots[ROOT * ofCorner[3 * cell] + k];
      const dv = roots[ROOT * ofCorner[3 * cell + 2] + k] - roots[ROOT * ofCorner[3 * cell] + k];
      onCells[SLOPES * cell + k] = (du * vy - dv * uy) / area || 0;
      onCells[SLOPES * cell + ROOT + k] = (dv * ux - du * vx) / area || 0;
    }
    areas[cell] = Math.abs(area);
  }
  const [slopes, totals] = [new Float64Array((SLOPES * roots.length) / ROOT), new Float64Array(roots.length / ROOT)];
  ofCorner.forEach((site, corner) => (totals[site] += areas[Math.floor(corner / 3)]));
  for (let ring = 0; ring <= smoothingRings(count); ring++) {
    slopes.fill(0);
    ofCorner.forEach((site, corner) => {
      const cell = Math.floor(corner / 3);
      for (let k = 0; k < SLOPES; k++)
        slopes[SLOPES * site + k] += (areas[cell] / totals[site]) * onCells[SLOPES * cell + k];
    });
    onCells.fill(0);
    ofCorner.forEach((site, corner) => {
      for (let k = 0; k < SLOPES; k++) onCells[SLOPES * Math.floor(corner / 3) + k] += slopes[SLOPES * site + k] / 3;
    });
  }
  return slopes;
}
