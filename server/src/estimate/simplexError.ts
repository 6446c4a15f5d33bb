import { UNIT_MEASURE } from "../metric/count.js";
import { Form } from "../numeric/form.js";
import { TENSOR } from "../numeric/tensor.js";
import type { Norm } from "./norm.js";
import { unitCorners, unitSimplex, type UnitSimplex } from "./unitSimplex.js";

/** The interpolation error on one straight simplex at a time. */
export class SimplexError {
  /** The map from the regular unit simplex to the present one, by columns. */
  readonly map = new Float64Array(9);
  readonly centre = new Float64Array(3);
  measure = 0;
  /** For the caller to set: each component's terms at the centre, in the unit simplex's coordinates. */
  readonly terms: Float64Array;
  readonly unit: UnitSimplex;

  private readonly corners: Float64Array;
  private readonly forms: Form[];
  /** The inverse of map' map. */
  private readonly inverse = new Float64Array(TENSOR);

  constructor(
    dim: number,
    order: number,
    components: number,
    private readonly norm: Norm,
  ) {
    this.unit = unitSimplex(dim, order);
    this.corners = unitCorners(dim);
    this.terms = new Float64Array(components * this.unit.width);
    this.forms = this.unit.forms(norm.derivatives).map((matrix) => new Form(matrix));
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

  /** About the square of the simplex's longest size. */
  longSquare(): number {
    let sum = 0;
    for (let i = 0; i < 9; i++) sum += this.map[i] * this.map[i];
    return sum;
  }

  /** About the square of its shortest size. */
  shortSquare(): number {
    return 1 / (this.inverse[0] + this.inverse[2] + this.inverse[5]);
  }

  /** The mean square of the error, or of its gradient. */
  meanSquare(): number {
    const { forms, terms, inverse } = this;
    const { width } = this.unit;
    let square = 0;
    for (let k = 0; k < forms.length; k++) {
      const factor = forms.length === 1 ? 1 : inverse[k] * (k === 0 || k === 2 || k === 5 ? 1 : 2);
      for (let at = 0; at < terms.length; at += width) square += factor * forms[k].valueAt(terms, at);
    }
    return square < 0 ? 0 : square;
  }

  /** The norm of the error on the simplex. */
  value(): number {
    const { power, derivatives } = this.norm;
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
