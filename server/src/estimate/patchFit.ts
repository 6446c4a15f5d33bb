import type { SimplexField } from "../field/field.js";
import { nodePositions } from "../mesh/lagrange.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { PolynomialFit } from "../numeric/polynomialFit.js";
import { IntList, withRoom } from "../support/arrays.js";
import { SAME_SHEET, type Sites } from "./sites.js";

/** A field with the place of each of its values. */
export interface Samples extends SimplexField {
  positions: Float64Array;
}

export function samplesOf(cells: SimplexMesh, field: SimplexField): Samples {
  const total = field.values.length / field.components;
  const positions = field.dofs === cells.nodes ? cells.points : nodePositions(cells, field.degree, field.dofs, total);
  return { ...field, positions };
}

/** Samples for each unknown: a patch grows until it has the first, and while it is degenerate until it has the second. */
const ENOUGH = 1.5;
const PLENTY = 8;

/**
 * Fits a polynomial to the samples round a site, on as few rings of cells as determine it. The fit is made along the
 * site's axes, each scaled to the patch, so that stretched cells are as good as round ones.
 */
export class PatchFit {
  readonly fit: PolynomialFit;
  /** The polynomial's variables are the site's coordinates, less `centre`, over `radii`. */
  readonly centre = new Float64Array(3);
  readonly radii = new Float64Array(3);
  readonly coefficients: Float64Array;
  /** The largest difference between two values of the last component that was solved for. */
  span = 0;
  /** The constant that `coefficients` leave out. */
  base = 0;

  private readonly width: number;
  private readonly ring = new IntList();
  private readonly members = new IntList();
  private readonly siteSeen: Int32Array;
  private readonly cellSeen: Int32Array;
  private readonly sampleSeen: Int32Array;
  private stamp = 0;
  private local = new Float64Array(0);
  private weights = new Float64Array(0);
  private values = new Float64Array(0);

  constructor(
    private readonly points: Float64Array,
    private readonly sites: Sites,
    private readonly samples: Samples,
    degree: number,
  ) {
    const cellCount = sites.ofCorner.length / (sites.dim + 1);
    this.fit = new PolynomialFit(sites.dim, degree);
    this.coefficients = new Float64Array(this.fit.basis.count);
    this.width = samples.dofs.length / cellCount;
    this.siteSeen = new Int32Array(sites.count);
    this.cellSeen = new Int32Array(cellCount);
    this.sampleSeen = new Int32Array(samples.positions.length / 3);
  }

  /** False where the field has no values. */
  moveTo(site: number): boolean {
    const { ring, members, fit, samples, width } = this;
    // The copies of a discontinuous field's value at one place count as about one.
    const copies =
      samples.continuous || width === 1
        ? 1
        : (width * (this.sites.dim === 3 ? 6 : 2)) / samples.degree ** this.sites.dim;
    const unknowns = fit.basis.count * Math.sqrt(copies);
    this.siteSeen[site] = ++this.stamp;
    ring.length = members.length = 0;
    ring.push(site);
    for (let done = 0; ;) {
      const end = ring.length;
      const before = members.length;
      while (done < end) this.takeCells(ring.items[done++], site);
      if (members.length === 0) return false;
      const exhausted = ring.length === end || members.length === before;
      if (members.length < ENOUGH * unknowns && !exhausted) continue;
      this.place(site);
      if (fit.dropped === 0 || exhausted || members.length >= PLENTY * unknowns) return true;
    }
  }

  /** Sets `coefficients` to those of one component, less a constant. */
  solve(component: number): void {
    const { members, values } = this;
    const { components, values: all } = this.samples;
    const base = (this.base = all[members.items[0] * components + component]);
    let low = 0;
    let high = 0;
    for (let i = 0; i < members.length; i++) {
      const value = (values[i] = all[members.items[i] * components + component] - base);
      if (value < low) low = value;
      if (value > high) high = value;
    }
    this.span = high - low;
    this.fit.solve(values, this.coefficients);
  }

  /** The root mean square of what the last solution misses. */
  misfit(): number {
    return this.fit.misfit(this.values, this.coefficients);
  }

  /** Writes the polynomial's variables at the point `positions[3 index ..]`. */
  variablesAt(site: number, positions: Float64Array, index: number, out: Float64Array): void {
    this.alongAxes(site, positions, index, out, 0);
    for (let i = 0; i < this.sites.dim; i++) out[i] = (out[i] - this.centre[i]) / this.radii[i];
  }

  private takeCells(site: number, origin: number): void {
    const { ring, members, siteSeen, cellSeen, sampleSeen, stamp, width } = this;
    const { dim, cells, ofCorner, onSurface, axes } = this.sites;
    const { dofs, values, components } = this.samples;
    for (let k = cells.starts[site]; k < cells.starts[site + 1]; k++) {
      const cell = cells.items[k];
      if (cellSeen[cell] === stamp) continue;
      cellSeen[cell] = stamp;
      for (let i = cell * width; i < (cell + 1) * width; i++) {
        const sample = dofs[i];
        if (sampleSeen[sample] === stamp) continue;
        sampleSeen[sample] = stamp;
        let sum = 0;
        for (let c = 0; c < components; c++) sum += values[sample * components + c];
        if (!Number.isNaN(sum)) members.push(sample);
      }
      for (let i = cell * (dim + 1); i < (cell + 1) * (dim + 1); i++) {
        const other = ofCorner[i];
        if (siteSeen[other] === stamp) continue;
        siteSeen[other] = stamp;
        let cosine = onSurface ? 0 : 1;
        if (onSurface) for (let j = 6; j < 9; j++) cosine += axes[9 * other + j] * axes[9 * origin + j];
        if (cosine > SAME_SHEET) ring.push(other);
      }
    }
  }

  private place(site: number): void {
    const { members, centre, radii } = this;
    const { dim, sizes } = this.sites;
    const count = members.length;
    const local = (this.local = withRoom(this.local, 3 * count));
    const weights = (this.weights = withRoom(this.weights, count));
    this.values = withRoom(this.values, count);
    let total = 0;
    for (let p = 0; p < count; p++) {
      this.alongAxes(site, this.samples.positions, members.items[p], local, 3 * p);
      let square = 0;
      for (let i = 0; i < dim; i++) square += (local[3 * p + i] / sizes[3 * site + i]) ** 2;
      total += weights[p] = 1 / ((1 + square) * (1 + square));
    }
    for (let i = 0; i < dim; i++) {
      let mean = 0;
      for (let p = 0; p < count; p++) mean += weights[p] * local[3 * p + i];
      centre[i] = mean /= total;
      let variance = 0;
      for (let p = 0; p < count; p++) variance += weights[p] * (local[3 * p + i] - mean) ** 2;
      radii[i] = Math.max(2 * Math.sqrt(variance / total), 0.1 * sizes[3 * site + i]);
      for (let p = 0; p < count; p++) local[3 * p + i] = (local[3 * p + i] - mean) / radii[i];
    }
    this.fit.setPoints(local, weights, count);
  }

  private alongAxes(site: number, positions: Float64Array, index: number, out: Float64Array, to: number): void {
    const { dim, axes, vertices } = this.sites;
    const origin = 3 * vertices[site];
    const x = positions[3 * index] - this.points[origin];
    const y = positions[3 * index + 1] - this.points[origin + 1];
    const z = positions[3 * index + 2] - this.points[origin + 2];
    for (let i = 0, at = 9 * site; i < dim; i++, at += 3)
      out[to + i] = axes[at] * x + axes[at + 1] * y + axes[at + 2] * z;
  }
}
