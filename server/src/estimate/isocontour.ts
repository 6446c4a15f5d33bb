import { intersectTensor } from "../metric/intersect.js";
import { monomials } from "../numeric/polynomial.js";
import { TENSOR } from "../numeric/tensor.js";
import { earlierScale, SHAPE, storeShape, type Earlier, type Scaling } from "./demand.js";
import { Ellipsoid } from "./ellipsoid.js";
import type { Sites } from "./sites.js";

/**
 * The metric of Zhang et al. as improved by Bawin (2024, 6.1), for triangles: its axes follow the isocontour and the
 * gradient, and each size is where the Taylor remainder along that curve, or along its tangent, reaches the error.
 *
 * Each of `series` holds, for every site, the Taylor series of some components up to the leading term. The curved terms
 * depend on the size of the cells, which the earlier shapes give; a first guess leaves them out.
 */
export function isocontourShapes(
  scaling: Scaling,
  sites: Sites,
  series: Float64Array[],
  earlier?: Earlier,
): Float64Array {
  const degree = scaling.order + 1;
  const { count } = monomials(2, degree);
  const shapes = new Float64Array(SHAPE * sites.count);
  const cell = new Ellipsoid(2);
  const [all, own] = [new Float64Array(TENSOR), new Float64Array(TENSOR)];
  for (let site = 0; site < sites.count; site++) {
    const scale = earlier ? earlierScale(scaling, earlier, site, cell) : 0;
    const present = Math.min(sites.sizes[3 * site], sites.sizes[3 * site + 1]);
    let found = 0;
    for (const terms of series) {
      const stride = terms.length / sites.count;
      for (let at = site * stride; at < (site + 1) * stride; at += count) {
        if (!fitCell(terms.subarray(at, at + count), degree, present, scale, cell)) continue;
        cell.limitAnisotropy(scaling.limits.anisotropy);
        cell.toTensor(found++ ? own : all, 0);
        if (found > 1) intersectTensor(all, 0, own, 0);
      }
    }
    if (found) cell.setTensor(all, 0);
    storeShape(found ? cell : undefined, shapes, SHAPE * site);
  }
  return shapes;
}

/** The cell with the error `scale ** degree`, divided by `scale`. False if no error bounds it. */
function fitCell(f: Float64Array, degree: number, present: number, scale: number, cell: Ellipsoid): boolean {
  const [gx, gy, xx, xy, yy] = [f[1], f[2], 2 * f[3], f[4], 2 * f[5]];
  // The gradient's direction, averaged over a cell: near a critical point it turns into the Hessian's.
  const blur = present * present;
  const across = gx * gx - gy * gy + blur * (xx * xx - yy * yy);
  const angle = Math.atan2(2 * (gx * gy + blur * xy * (xx + yy)), across) / 2;
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const slope = gx * c + gy * s;
  const inverseSlope = slope / (slope * slope + blur * (xx * xx + 2 * xy * xy + yy * yy)) || 0;
  const contourBend = -(xx * s * s - 2 * xy * s * c + yy * c * c) * inverseSlope;
  const gradientBend = ((yy - xx) * s * c + xy * (c * c - s * s)) * inverseSlope;
  cell.axes.set([c, s, 0, -s, c, 0, 0, 0, 1]);
  const size = (tx: number, ty: number, bx: number, by: number): number => {
    const straight = Math.abs(alongParabola(f, degree, tx, ty, 0, 0)[degree]) ** (-1 / degree);
    return scale ? reach(alongParabola(f, degree, tx, ty, bx, by), degree, scale, straight) : straight;
  };
  cell.sizes[0] = size(c, s, -s * gradientBend, c * gradientBend);
  cell.sizes[1] = size(-s, c, c * contourBend, s * contourBend);
  return Math.min(cell.sizes[0], cell.sizes[1]) < Infinity;
}

/** The coefficients in t of the polynomial on the curve t T + t² B / 2. */
function alongParabola(f: Float64Array, degree: number, tx: number, ty: number, bx: number, by: number): number[] {
  const { count, parents, variables } = monomials(2, degree);
  const sum = new Array<number>(2 * degree + 1).fill(0);
  const powers = [sum.with(0, 1)];
  for (let i = 1; i < count; i++) {
    const [tangent, bend] = variables[i] ? [ty, by / 2] : [tx, bx / 2];
    const parent = powers[parents[i]];
    powers[i] = parent.map((_, n) => tangent * (parent[n - 1] ?? 0) + bend * (parent[n - 2] ?? 0));
    powers[i].forEach((term, n) => (sum[n] += f[i] * term));
  }
  return sum;
}

/** The length over `scale`, at most `longest`, at which the terms from `degree` on reach `scale ** degree` either way. */
function reach(terms: number[], degree: number, scale: number, longest: number): number {
  const remainder = (t: number): number => {
    let sum = 0;
    for (let n = terms.length - 1; n >= degree; n--) sum = sum * t * scale + terms[n];
    return Math.abs(sum * t ** degree);
  };
  const exceeds = (t: number): boolean => remainder(t) > 1 || remainder(-t) > 1;
  // No sum reaches 1 while each of its terms is below its share.
  const shares = terms.length - degree;
  const alone = terms
    .slice(degree)
    .map((term, extra) => Math.abs(shares * term * scale ** extra) ** (-1 / (degree + extra)));
  let length = Math.min(...alone);
  while (length < longest && !exceeds(1.03 * length)) length *= 1.03;
  return Math.min(length, longest);
}
