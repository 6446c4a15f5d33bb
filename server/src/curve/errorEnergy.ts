import type { Norm } from "../estimate/norm.js";
import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { simplexQuadrature } from "../numeric/quadrature.js";
import { JET, type CellPolynomials } from "./cellPolynomials.js";
import { STATION, Stations, tabulateTriangle, X, XU, XV, Y, YU, YV } from "./stations.js";

/** The maximum norm has no slope to follow, so a high power stands in for it. */
const HIGHEST_POWER = 8;

/** The integral over a curved triangle of a power of its interpolation error, or of that error's gradient (Bawin 2024, 2.7). */
export class ErrorEnergy {
  readonly power: number;
  /** The error is counted in this unit, to keep its powers in range. */
  unit = 1;
  /** The largest error at a station of the last cell. */
  peak = 0;
  /** The points of a quadrature rule, and then the nodes of the solver's element. */
  private readonly stations: Stations;
  private readonly weights: Float64Array;
  private readonly basis: Float64Array;
  private readonly width: number;
  /** For each component and node of the element: the field's value and two slopes, and the energy's slope by that value. */
  private readonly nodal: Float64Array;
  /** For each component: the error, or its gradient followed by that of the interpolant. */
  private readonly errors: Float64Array;

  constructor(
    cells: SimplexMesh,
    private readonly field: CellPolynomials,
    order: number,
    private readonly norm: Norm,
  ) {
    const rule = simplexQuadrature(2, Math.max(6, 2 * order + 2));
    const { barycentric, width } = referenceSimplex(2, order);
    this.power = Math.min(norm.power, HIGHEST_POWER);
    this.stations = new Stations(cells, Float64Array.from([...rule.points, ...barycentric]));
    this.weights = rule.weights;
    this.basis = tabulateTriangle(order, rule.points);
    this.width = width;
    this.nodal = new Float64Array(4 * width * field.components);
    this.errors = new Float64Array(4 * field.components);
  }

  of(cell: number, gradient: Float64Array): number {
    const { stations, weights, nodal, width, field, power } = this;
    const { state, pulls } = stations;
    stations.read(cell);
    for (let i = 0, at = weights.length * STATION; i < width; i++, at += STATION) {
      const jets = field.evaluate(cell, state[at + X], state[at + Y]);
      for (let c = 0, to = 4 * i; c < jets.length; c += JET, to += 4 * width) {
        for (let k = 0; k < 3; k++) nodal[to + k] = jets[c + k];
        nodal[to + 3] = 0;
      }
    }
    const scale = 1 / (this.unit * this.unit);
    let energy = 0;
    let largest = 0;
    for (let q = 0, at = 0; q < weights.length; q++, at += STATION) {
      const area = state[at + XU] * state[at + YV] - state[at + XV] * state[at + YU];
      field.evaluate(cell, state[at + X], state[at + Y], this.norm.derivatives === 1);
      const square = this.norm.derivatives ? this.slopeError(q, area) : this.valueError(q);
      if (!(square > 0)) continue;
      if (square > largest) largest = square;
      const density = (weights[q] / 2) * (power === 2 ? square * scale : (square * scale) ** (power / 2));
      energy += density * area;
      pulls[at + XU] = density * state[at + YV];
      pulls[at + YU] = -density * state[at + XV];
      pulls[at + XV] = -density * state[at + YU];
      pulls[at + YV] = density * state[at + XU];
      const factor = (power * density * area) / square;
      if (this.norm.derivatives) this.pullSlopes(q, area, factor);
      else this.pullValues(q, factor);
    }
    for (let from = 0; from < nodal.length;) {
      for (let at = weights.length * STATION; at < pulls.length; at += STATION, from += 4) {
        pulls[at + X] += nodal[from + 3] * nodal[from + 1];
        pulls[at + Y] += nodal[from + 3] * nodal[from + 2];
      }
    }
    stations.spread(gradient);
    this.peak = Math.sqrt(largest);
    return energy;
  }

  private valueError(q: number): number {
    const { nodal, basis, width, errors } = this;
    const { jets, components } = this.field;
    let square = 0;
    for (let c = 0; c < components; c++) {
      let error = 0;
      for (let i = 0; i < width; i++)
        error += basis[3 * (q * width + i)] * (jets[JET * c] - nodal[4 * (c * width + i)]);
      errors[4 * c] = error;
      square += error * error;
    }
    return square;
  }

  /** `factor` is the energy's slope by half the squared error. */
  private pullValues(q: number, factor: number): void {
    const { nodal, basis, width, errors } = this;
    const { jets, components } = this.field;
    const { pulls } = this.stations;
    for (let c = 0; c < components; c++) {
      const pull = factor * errors[4 * c];
      pulls[q * STATION + X] += pull * jets[JET * c + 1];
      pulls[q * STATION + Y] += pull * jets[JET * c + 2];
      for (let i = 0; i < width; i++) nodal[4 * (c * width + i) + 3] -= pull * basis[3 * (q * width + i)];
    }
  }

  private slopeError(q: number, area: number): number {
    const { nodal, basis, width, errors } = this;
    const { jets, components } = this.field;
    const { state } = this.stations;
    const at = q * STATION;
    let square = 0;
    for (let c = 0; c < components; c++) {
      let alongU = 0;
      let alongV = 0;
      for (let i = 1; i < width; i++) {
        const value = nodal[4 * (c * width + i)] - nodal[4 * c * width];
        alongU += basis[3 * (q * width + i) + 1] * value;
        alongV += basis[3 * (q * width + i) + 2] * value;
      }
      errors[4 * c + 2] = (alongU * state[at + YV] - alongV * state[at + YU]) / area;
      errors[4 * c + 3] = (alongV * state[at + XU] - alongU * state[at + XV]) / area;
      for (let axis = 0; axis < 2; axis++)
        square += (errors[4 * c + axis] = jets[JET * c + 1 + axis] - errors[4 * c + 2 + axis]) ** 2;
    }
    return square;
  }

  private pullSlopes(q: number, area: number, factor: number): void {
    const { nodal, basis, width, errors } = this;
    const { jets, components } = this.field;
    const { state, pulls } = this.stations;
    const at = q * STATION;
    for (let c = 0; c < components; c++) {
      const x = factor * errors[4 * c];
      const y = factor * errors[4 * c + 1];
      const u = (x * state[at + YV] - y * state[at + XV]) / area;
      const v = (y * state[at + XU] - x * state[at + YU]) / area;
      for (let axis = 0; axis < 2; axis++) {
        pulls[at + X + axis] += x * jets[JET * c + 3 + axis] + y * jets[JET * c + 4 + axis];
        pulls[at + XU + axis] += u * errors[4 * c + 2 + axis];
        pulls[at + XV + axis] += v * errors[4 * c + 2 + axis];
      }
      for (let i = 0; i < width; i++)
        nodal[4 * (c * width + i) + 3] -= u * basis[3 * (q * width + i) + 1] + v * basis[3 * (q * width + i) + 2];
    }
  }
}
