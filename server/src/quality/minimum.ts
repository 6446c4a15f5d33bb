import { barycentric, type BernsteinBasis } from "./bernstein.js";

const MAX_DEPTH = 60;
const MAX_BISECTIONS = 4000;

/** Bounds the least value of a polynomial by bisecting its Bernstein form (Johnen, Remacle and Geuzaine 2013). */
export class MinimumSearch {
  /** The least value lies between these. `upper` is a value that the polynomial takes. */
  lower = 0;
  upper = 0;
  private readonly corners: Int32Array;
  /** For each edge of the domain, the rows of coefficients parallel to it: a row's length, then its indices. */
  private readonly rows: Int32Array[];
  private readonly halves: Float64Array[] = [];
  private readonly row: Float64Array;
  private bisections = 0;
  private floor = 0;
  private tolerance = 0;

  constructor(private readonly basis: BernsteinBasis) {
    const { factors, degrees, exponents } = basis;
    const powers = exponents.map((own) => barycentric(factors, own, degrees));
    this.corners = Int32Array.from(powers.keys()).filter((i) => powers[i].every((own, f) => own.includes(degrees[f])));
    this.rows = factors.flatMap((dim, factor) =>
      Array.from({ length: dim + 1 }, (_, to) =>
        Array.from({ length: to }, (_, from) => rowsAlong(basis, powers, factor, from, to)),
      ).flat(),
    );
    this.row = new Float64Array(Math.max(...degrees) + 1);
  }

  /** Whether the polynomial is proved to stay above `floor`. */
  exceeds(coefficients: Float64Array, floor: number): boolean {
    this.start(coefficients, floor, 0);
    return this.lower > floor;
  }

  /** Brings `lower` and `upper` within `tolerance` of each other. */
  narrow(coefficients: Float64Array, tolerance: number): this {
    this.start(coefficients, -Infinity, tolerance);
    return this;
  }

  private start(coefficients: Float64Array, floor: number, tolerance: number): void {
    this.lower = this.upper = Infinity;
    this.bisections = 0;
    this.floor = floor;
    this.tolerance = tolerance;
    this.search(coefficients, 0);
  }

  private search(coefficients: Float64Array, depth: number): void {
    const { corners, floor } = this;
    for (let i = 0; i < corners.length; i++) this.upper = Math.min(this.upper, coefficients[corners[i]]);
    const least = leastOf(coefficients);
    const open = floor > -Infinity ? least <= floor && this.upper > floor : least < this.upper - this.tolerance;
    if (!open || depth === MAX_DEPTH || this.bisections++ >= MAX_BISECTIONS) {
      this.lower = Math.min(this.lower, least);
      return;
    }
    const first = (this.halves[2 * depth] ??= new Float64Array(this.basis.size));
    const second = (this.halves[2 * depth + 1] ??= new Float64Array(this.basis.size));
    this.bisect(coefficients, this.mostBentRows(coefficients), first, second);
    const firstIsLower = leastOf(first) < leastOf(second);
    this.search(firstIsLower ? first : second, depth + 1);
    this.search(firstIsLower ? second : first, depth + 1);
  }

  /** Second differences rule the gap between coefficients and values, so a narrow valley is cut across, not along. */
  private mostBentRows(coefficients: Float64Array): Int32Array {
    let chosen = this.rows[0];
    let most = 0;
    for (const rows of this.rows) {
      for (let at = 0; at < rows.length; at += rows[at] + 1) {
        for (let i = at + 2; i < at + rows[at]; i++) {
          const bend = Math.abs(coefficients[rows[i - 1]] - 2 * coefficients[rows[i]] + coefficients[rows[i + 1]]);
          if (bend <= most) continue;
          most = bend;
          chosen = rows;
        }
      }
    }
    return chosen;
  }

  /** De Casteljau's algorithm on each row. */
  private bisect(coefficients: Float64Array, rows: Int32Array, first: Float64Array, second: Float64Array): void {
    const { row } = this;
    for (let at = 0; at < rows.length; at += rows[at] + 1) {
      const last = rows[at] - 1;
      for (let i = 0; i <= last; i++) row[i] = coefficients[rows[at + 1 + i]];
      for (let level = 0; level <= last; level++) {
        first[rows[at + 1 + level]] = row[0];
        second[rows[at + 1 + last - level]] = row[last - level];
        for (let i = 0; i < last - level; i++) row[i] = (row[i] + row[i + 1]) / 2;
      }
    }
  }
}

function leastOf(values: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < values.length; i++) least = Math.min(least, values[i]);
  return least;
}

function rowsAlong(basis: BernsteinBasis, powers: number[][][], factor: number, from: number, to: number): Int32Array {
  const rows: number[] = [];
  for (const start of powers.filter((own) => own[factor][to] === 0)) {
    const total = start[factor][from];
    rows.push(total + 1);
    for (let step = 0; step <= total; step++) {
      const moved = start.with(factor, start[factor].with(from, total - step).with(to, step));
      rows.push(basis.indexOf(moved.flatMap((own) => own.slice(1))));
    }
  }
  return Int32Array.from(rows);
}
