import { Substitution } from "../numeric/substitution.js";
import { Eigensystem, TENSOR } from "../numeric/tensor.js";
import { Ellipsoid } from "./ellipsoid.js";
import { LogSimplex } from "./logSimplex.js";

/** A discriminant of exactly zero is moved by this share, as its formulas are the limit of the others. */
const NUDGE = 1e-9;
const BISECTIONS = 40;
const TIGHTENING = 1.5;
const MOST_TIGHTENINGS = 12;

/**
 * The largest ellipse in the level set of a quadratic or a cubic in two variables, with a bound on its diameter, and
 * the forms for their gradients (Mirebeau's solution, as in Bawin 2024, 5.2.2 and 5.4.1).
 */
export class ClosedForm {
  private readonly q = new Float64Array(TENSOR);
  private readonly eigen = new Eigensystem();
  private readonly substitution = new Substitution(2, 2, 3);
  /** Only to measure how far the cubic reaches on an ellipse. */
  private readonly gauge = new LogSimplex(2, 3);
  private readonly nextGauge = new LogSimplex(2, 4);
  private readonly trial = new Ellipsoid(2);
  private readonly gauged = new Ellipsoid(2);

  constructor(
    private readonly order: number,
    private readonly ofGradient: boolean,
    private readonly anisotropy: number,
  ) {}

  /**
   * Makes `cell` the ellipse of the polynomial `terms[at ..]`. False if that is zero. Where a cubic's would have a
   * size above `longest`, another shape is the best; that of a quadratic is simply cut short later.
   */
  fit(terms: Float64Array, at: number, cell: Ellipsoid, longest = Infinity): boolean {
    const p = terms.slice(at, at + this.order + 2);
    const size = Math.hypot(...p);
    if (!(size > 0)) return false;
    for (let i = 0; i < p.length; i++) p[i] /= size;
    if (this.order === 1) this.absolute(p[0], p[1] / 2, p[2], this.ofGradient ? 4 : 1, this.ofGradient ? 2 : 1, cell);
    else if (this.ofGradient) {
      const [a, b, c, d] = [p[0], p[1] / 3, p[2] / 3, p[3]];
      this.absolute(a * a + 2 * b * b + c * c, a * b + 2 * b * c + c * d, b * b + 2 * c * c + d * d, 3, 0.5, cell);
    } else this.cubic(p, longest * Math.cbrt(size), cell);
    cell.scale(size ** (-1 / (this.order + (this.ofGradient ? 0 : 1))));
    return true;
  }

  /**
   * As `fit`, for a cell that will be scaled by `scale`. Near a degenerate cubic the ellipse is longer than the cubic
   * holds, so the bound on its diameter is tightened for as long as the term that follows in `terms` falls by more
   * than the cubic grows.
   */
  fitWithin(terms: Float64Array, at: number, cell: Ellipsoid, longest: number, scale: number): boolean {
    if (!this.fit(terms, at, cell, longest)) return false;
    if (this.order === 1 || this.ofGradient) return true;
    const { trial, gauged } = this;
    const area = cell.volume();
    /** The two terms in squares, on a cell of this shape and of the first one's area. */
    const errorOf = (shape: Ellipsoid): number => {
      gauged.copy(shape);
      this.nextGauge.touch(terms.subarray(at + 4, at + 9), 1, gauged);
      const [growth, next] = [area / shape.volume(), scale * (shape.sizes[0] / gauged.sizes[0]) ** 4];
      return growth ** 3 + growth ** 4 * next * next;
    };
    for (let tries = 0, least = errorOf(cell); tries < MOST_TIGHTENINGS && least > 1.05; tries++) {
      this.fit(terms, at, trial, Math.max(cell.sizes[0], cell.sizes[1]) / TIGHTENING);
      const error = errorOf(trial);
      if (!(error < 0.99 * least)) break;
      least = error;
      cell.copy(trial);
    }
    return true;
  }

  /** Q = factor |T|^power, within the limit of anisotropy. */
  private absolute(xx: number, xy: number, yy: number, factor: number, power: number, cell: Ellipsoid): void {
    this.q.set([xx, xy, yy]);
    const { values, vectors } = this.eigen.decompose(this.q, 0);
    cell.axes.set(vectors);
    for (let i = 0; i < 2; i++) cell.sizes[i] = (factor * Math.abs(values[i]) ** power) ** -0.5;
    cell.limitAnisotropy(this.anisotropy);
  }

  private cubic(p: Float64Array, longest: number, cell: Ellipsoid): void {
    const { angle, peak } = peakOf(p);
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const turned = new Float64Array(4);
    this.substitution.set(Float64Array.of(c, s, 0, -s, c, 0));
    this.substitution.apply(3, p, 0, turned, 0);
    // At its peak the cubic is +-peak (x³ + u x y² + v y³).
    const [u, v] = [turned[2] / turned[0], turned[3] / turned[0]];
    const scale = peak ** (2 / 3);
    const forms = candidates(u, v, Math.max(this.anisotropy ** -2, longest ** -2 / scale));
    let best = { volume: 0, axes: cell.axes, sizes: cell.sizes };
    for (const [xx, xy, yy] of forms) {
      const form = [
        c * c * xx - 2 * c * s * xy + s * s * yy,
        c * s * (xx - yy) + (c * c - s * s) * xy,
        s * s * xx + 2 * c * s * xy + c * c * yy,
      ];
      this.absolute(form[0], form[1], form[2], scale, 1, cell);
      if (forms.length === 1) return;
      this.gauge.touch(p, 1, cell);
      if (cell.volume() > best.volume)
        best = { volume: cell.volume(), axes: cell.axes.slice(), sizes: cell.sizes.slice() };
    }
    cell.axes.set(best.axes);
    cell.sizes.set(best.sizes);
  }
}

/** The direction in which a cubic is largest, and its size there: by sampling, then Newton's method. */
function peakOf([a, b, c, d]: Float64Array): { angle: number; peak: number } {
  const [c1, s1, c3, s3] = [(3 * a + c) / 4, (b + 3 * d) / 4, (a - c) / 4, (b - d) / 4];
  const first = (t: number): number => c1 * Math.cos(t) + s1 * Math.sin(t);
  const third = (t: number): number => c3 * Math.cos(3 * t) + s3 * Math.sin(3 * t);
  let angle = 0;
  for (let k = 1, most = first(0) + third(0); k < 24; k++) {
    const value = first((k * Math.PI) / 12) + third((k * Math.PI) / 12);
    if (value > most) [angle, most] = [(k * Math.PI) / 12, value];
  }
  for (let step = 0; step < 8; step++) {
    const bend = first(angle) + 9 * third(angle);
    if (bend > 1e-6) angle += (first(angle + Math.PI / 2) + 3 * third(angle + Math.PI / 6)) / bend;
  }
  return { angle, peak: first(angle) + third(angle) };
}

/**
 * The forms xx, xy, yy among which the best for x³ + u x y² + v y³ lies, with no eigenvalue below `least`: the free
 * optimum if it is round enough; else the ellipses of that diameter that touch the level set twice or four times.
 */
function candidates(u: number, v: number, least: number): number[][] {
  if (least >= 1) return [[1, 0, 1]];
  if (u === 0 && v === 0) return [[1, 0, least]];
  const realRoots = -4 * u ** 3 - 27 * v * v > 0;
  const maps = realRoots ? mapsToSaddle(u, v) : [mapToBowl(u, v)];
  const family = ([a, b, c, d]: number[], lambda: number): number[] => {
    const along = (4 + (realRoots ? -1 : 1) * lambda ** 3) / (3 * lambda * lambda);
    // The determinant comes with the form, as the entries of a thin one cancel to noise.
    const determinant = along * lambda * (a * d - b * c) ** 2;
    return [
      along * a * a + lambda * c * c,
      along * a * b + lambda * c * d,
      along * b * b + lambda * d * d,
      determinant,
    ];
  };
  const smaller = ([xx, xy, yy, determinant]: number[]): number =>
    determinant / ((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
  const free = realRoots ? 1 : Math.cbrt(2);
  if (smaller(family(maps[0], free)) >= least) return [family(maps[0], free)];
  const touchingFourTimes = maps.map((map) => {
    // The smaller eigenvalue rises as lambda falls from the free optimum, and then falls again.
    let [low, high] = [free, free];
    for (let k = 0; k < BISECTIONS && smaller(family(map, low)) < least; k++) [low, high] = [low / 1.5, low];
    for (let k = 0; k < BISECTIONS; k++) {
      const middle = (low + high) / 2;
      if (smaller(family(map, middle)) < least) high = middle;
      else low = middle;
    }
    return family(map, low);
  });
  return [[1, 0, least], ...touchingFourTimes.filter((form) => smaller(form) > 0.99 * least)];
}

/** By rows, the map (X, Y) in which a cubic with one real root r is X (X² + 3 Y²). */
function mapToBowl(u: number, v: number): number[] {
  const root = Math.sqrt(Math.max((v * v) / 4 + u ** 3 / 27, 0));
  const w = Math.cbrt(-v / 2 + (v > 0 ? -root : root));
  const r = w - u / (3 * w);
  // The other factor is x² + r x y + (r² + u) y².
  return mapFromFactors(r, 3 * r * r + u, 3 * r * r + 4 * u, 3);
}

/** The three maps in which a cubic with three real roots is X (X² - 3 Y²): one for each root. */
function mapsToSaddle(u: number, v: number): number[][] {
  const radius = 2 * Math.sqrt(-u / 3);
  const angle = Math.acos(Math.max(-1, Math.min(1, (3 * v) / (u * radius)))) / 3;
  return [0, 1, 2].map((k) => {
    const r = radius * Math.cos(angle - (2 * Math.PI * k) / 3);
    return mapFromFactors(r, 3 * r * r + u, 3 * r * r + 4 * u, -3);
  });
}

/**
 * With t = x - r y, the cubic is t (t² + 3 r t y + slope y²). Completing the square in y leaves t² times
 * rest / (4 slope), where rest = 4 slope - 9 r².
 */
function mapFromFactors(r: number, slope: number, rest: number, sign: number): number[] {
  const tiny = NUDGE * (r * r + Math.abs(slope));
  const safeSlope = Math.abs(slope) > tiny ? slope : -tiny;
  const k = Math.cbrt((Math.sign(sign) * Math.max(Math.abs(rest), tiny)) / (4 * safeSlope));
  const m = Math.sqrt(Math.abs(safeSlope / (sign * k)));
  const shear = (3 * r) / (2 * safeSlope);
  return [k, -k * r, m * shear, m * (1 - shear * r)];
}
