import { Locator } from "../mesh/locator.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { UNIT_MEASURE } from "../metric/count.js";
import { monomials, Substitution, termCount } from "../numeric/polynomial.js";
import { TENSOR } from "../numeric/tensor.js";
import type { Norm } from "./norm.js";
import type { Derivatives } from "./recovery.js";
import type { Sites } from "./sites.js";
import { formValue, unitCorners, unitSimplex, type UnitSimplex } from "./unitSimplex.js";

/** What is known of the fields, as plain data: enough to estimate the error of any cell in the domain. */
export interface ErrorModel {
  cells: SimplexMesh;
  sites: Sites;
  derivatives: Derivatives;
  norm: Norm;
}

/** The interpolation error on a straight simplex, from the terms of the fields at its centre. */
export class CellError {
  /** The map from the regular unit simplex to the present cell, by columns. */
  readonly map = new Float64Array(9);
  readonly centre = new Float64Array(3);
  measure = 0;
  /** For each component, the fields' terms at the centre, in the unit simplex's coordinates. */
  readonly terms: Float64Array;

  private readonly unit: UnitSimplex;
  private readonly corners: Float64Array;
  private readonly substitution: Substitution;
  /** The mean square of the error; for a gradient, the mean products of its components, as a tensor. */
  private readonly forms: Float64Array[];
  /** The inverse of map' map. */
  private readonly inverse = new Float64Array(TENSOR);
  private readonly local = new Float64Array(9);
  private readonly offset = new Float64Array(3);
  private readonly shifted: Float64Array;
  private readonly turned: Float64Array;
  private finder: Locator | undefined;

  constructor(readonly model: ErrorModel) {
    const { dim } = model.cells;
    const { order, components } = model.derivatives;
    const unit = (this.unit = unitSimplex(dim, order));
    this.corners = unitCorners(dim);
    this.substitution = new Substitution(dim, dim, order + 2);
    this.terms = new Float64Array(components * unit.width);
    this.shifted = new Float64Array(unit.width);
    this.turned = new Float64Array(unit.width);
    this.forms = model.norm.derivatives
      ? unit.slopes.flatMap((row, i) => unit.slopes.slice(0, i + 1).map((column) => unit.form(row, column)))
      : [unit.form(unit.errors, unit.errors)];
  }

  get locator(): Locator {
    return (this.finder ??= new Locator(this.model.cells));
  }

  /** The norm of the error on each cell of any mesh of the same domain. */
  onCells(mesh: SimplexMesh): Float64Array {
    const { centre } = this;
    const errors = new Float64Array(mesh.count);
    const own = mesh.nodes === this.model.cells.nodes && mesh.points === this.model.cells.points;
    const even = new Float64Array(4).fill(1 / (mesh.dim + 1));
    const hosts = new Int32Array(own ? 0 : mesh.points.length / 3).fill(-1);
    for (let cell = 0, host = -1; cell < mesh.count; cell++) {
      const at = cell * mesh.width;
      this.place(mesh.points, mesh.nodes, at);
      if (own) this.blend(cell, even);
      else {
        const hint = hosts[mesh.nodes[at]] < 0 ? host : hosts[mesh.nodes[at]];
        host = this.locator.follow(centre[0], centre[1], centre[2], hint);
        for (let i = 0; i <= mesh.dim; i++) hosts[mesh.nodes[at + i]] = host;
        this.blend(host, this.locator.weights);
      }
      errors[cell] = this.measure > 0 ? this.norm() : 0;
    }
    return errors;
  }

  /** Makes the simplex on the corners `nodes[at ..]` the present cell. */
  place(points: Float64Array, nodes: Int32Array, at: number): void {
    const { map, centre, corners, inverse } = this;
    const { dim } = this.unit;
    const origin = 3 * nodes[at];
    for (let axis = 0; axis < 3; axis++) {
      let sum = 0;
      let x = 0;
      let y = 0;
      let z = 0;
      for (let i = 1; i <= dim; i++) {
        const edge = points[3 * nodes[at + i] + axis] - points[origin + axis];
        sum += edge;
        x += edge * corners[3 * i];
        y += edge * corners[3 * i + 1];
        z += edge * corners[3 * i + 2];
      }
      centre[axis] = points[origin + axis] + sum / (dim + 1);
      map[axis] = 2 * x;
      map[3 + axis] = 2 * y;
      map[6 + axis] = 2 * z;
    }
    this.measure = UNIT_MEASURE[dim] * invertSquare(dim, map, inverse);
  }

  /** Sets `terms` from the sites of the model's cell `host`, in which the centre has these barycentric weights. */
  blend(host: number, weights: Float64Array): void {
    const { map, centre, local, offset, substitution, shifted, turned, terms } = this;
    const { cells, sites, derivatives } = this.model;
    const { dim, order, width } = this.unit;
    const { starts, exponents, raised } = monomials(dim, order + 2);
    const first = starts[order + 1];
    const leading = termCount(dim, order + 1);
    terms.fill(0);
    for (let corner = 0; corner <= dim; corner++) {
      const site = sites.ofCorner[host * (dim + 1) + corner];
      const vertex = 3 * sites.vertices[site];
      for (let i = 0; i < dim; i++) {
        const x = sites.axes[9 * site + 3 * i];
        const y = sites.axes[9 * site + 3 * i + 1];
        const z = sites.axes[9 * site + 3 * i + 2];
        for (let j = 0; j < dim; j++) local[3 * j + i] = x * map[3 * j] + y * map[3 * j + 1] + z * map[3 * j + 2];
        // Half of each Taylor step, blended, is exact where the leading term varies as a quadratic.
        offset[i] =
          0.5 *
          (x * (centre[0] - cells.points[vertex]) +
            y * (centre[1] - cells.points[vertex + 1]) +
            z * (centre[2] - cells.points[vertex + 2]));
      }
      substitution.set(local);
      for (let component = 0; component < derivatives.components; component++) {
        const at = (site * derivatives.components + component) * width;
        for (let i = first; i < first + leading; i++) {
          let term = derivatives.terms[at + i - first];
          for (let j = 0; j < dim; j++)
            term += offset[j] * (exponents[3 * i + j] + 1) * derivatives.terms[at + raised[i * dim + j] - first];
          shifted[i - first] = term;
        }
        substitution.apply(order + 1, shifted, 0, turned, 0);
        substitution.apply(order + 2, derivatives.terms, at + leading, turned, leading);
        for (let i = 0; i < width; i++) terms[component * width + i] += weights[corner] * turned[i];
      }
    }
  }

  /** The mean square of the error, or of its gradient, on the present cell. */
  meanSquare(): number {
    const { forms, terms, inverse } = this;
    const { width } = this.unit;
    let square = 0;
    for (let k = 0; k < forms.length; k++) {
      const factor = forms.length === 1 ? 1 : inverse[k] * (k === 0 || k === 2 || k === 5 ? 1 : 2);
      for (let at = 0; at < terms.length; at += width) square += factor * formValue(forms[k], terms, at, width);
    }
    return Math.max(square, 0);
  }

  private norm(): number {
    const { power, derivatives } = this.model.norm;
    const mean = this.meanSquare();
    if (power === 2 || mean === 0) return Math.sqrt(mean * this.measure);
    const { terms, inverse: g } = this;
    const { rule, width, errors, slopes, dim } = this.unit;
    const valueOf = (table: Float64Array, point: number, at: number): number => {
      let value = 0;
      for (let i = 0; i < width; i++) value += table[point * width + i] * terms[at + i];
      return value;
    };
    let total = 0;
    for (let q = 0; q < rule.count; q++) {
      let square = 0;
      for (let at = 0; at < terms.length; at += width) {
        const x = valueOf(derivatives ? slopes[0] : errors, q, at);
        const y = derivatives && valueOf(slopes[1], q, at);
        const z = derivatives && dim === 3 ? valueOf(slopes[2], q, at) : 0;
        square += derivatives
          ? x * (g[0] * x + 2 * (g[1] * y + g[3] * z)) + y * (g[2] * y + 2 * g[4] * z) + g[5] * z * z
          : x * x;
      }
      const relative = Math.max(square, 0) / mean;
      total = power === Infinity ? Math.max(total, relative) : total + rule.weights[q] * relative ** (power / 2);
    }
    return Math.sqrt(mean) * (power === Infinity ? Math.sqrt(total) : (total * this.measure) ** (1 / power));
  }
}

/** Writes the inverse of B' B, and returns the root of that product's determinant. B is given by columns. */
function invertSquare(dim: number, b: Float64Array, out: Float64Array): number {
  const nx = b[1] * b[5] - b[2] * b[4];
  const ny = b[2] * b[3] - b[0] * b[5];
  const nz = b[0] * b[4] - b[1] * b[3];
  const area = nx * nx + ny * ny + nz * nz;
  if (dim === 2) {
    out[0] = (b[3] * b[3] + b[4] * b[4] + b[5] * b[5]) / area;
    out[1] = -(b[0] * b[3] + b[1] * b[4] + b[2] * b[5]) / area;
    out[2] = (b[0] * b[0] + b[1] * b[1] + b[2] * b[2]) / area;
    return Math.sqrt(area);
  }
  const volume = nx * b[6] + ny * b[7] + nz * b[8];
  const ux = b[4] * b[8] - b[5] * b[7];
  const uy = b[5] * b[6] - b[3] * b[8];
  const uz = b[3] * b[7] - b[4] * b[6];
  const vx = b[7] * b[2] - b[8] * b[1];
  const vy = b[8] * b[0] - b[6] * b[2];
  const vz = b[6] * b[1] - b[7] * b[0];
  const scale = 1 / (volume * volume);
  out[0] = scale * (ux * ux + uy * uy + uz * uz);
  out[1] = scale * (ux * vx + uy * vy + uz * vz);
  out[2] = scale * (vx * vx + vy * vy + vz * vz);
  out[3] = scale * (ux * nx + uy * ny + uz * nz);
  out[4] = scale * (vx * nx + vy * ny + vz * nz);
  out[5] = scale * area;
  return Math.abs(volume);
}
