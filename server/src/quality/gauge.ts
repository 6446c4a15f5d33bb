import type { ElementType } from "../mesh/elementTypes.js";
import { EDGE_FRAMES, idealJacobianWeights } from "./idealElement.js";
import { combineNodes, gatherOffsets, spannedMeasure } from "./tangents.js";

const edgeLengths = new Float64Array(6);

/**
 * Measures the shape of one surface or volume element at a time, by its Jacobian from the ideal element. As in Gmsh,
 * a measure is 1 for the ideal element, negative for an inverted one, and the least of its values at the nodes.
 */
export class Gauge {
  /** Sample i is at node i. A straight simplex needs only one. */
  readonly samples: number;
  /** For each sample, the `dim` columns of the Jacobian. */
  readonly columns: Float64Array;
  /** The nodes, seen from the first. */
  readonly offsets: Float64Array;
  private readonly weights: Float64Array;
  private readonly signs: Int8Array;
  private sign = 1;
  private first = 0;
  private end = 0;

  constructor(readonly type: ElementType) {
    this.samples = type.simplex && type.order === 1 ? 1 : type.width;
    this.weights = idealJacobianWeights(type, this.samples);
    this.columns = new Float64Array(3 * type.dim * this.samples);
    this.offsets = new Float64Array(3 * type.width);
    this.signs = new Int8Array(this.samples).fill(1);
  }

  /** Takes up the element `nodes[at ..]`. A surface element is positive where it faces as its corners do. */
  take(points: Float64Array, nodes: Int32Array, at: number): this {
    gatherOffsets(points, nodes, at, this.offsets);
    combineNodes(this.weights, this.offsets, this.columns);
    this.sign = 1;
    this.first = 0;
    this.end = this.samples;
    if (this.type.dim === 2 && this.samples > 1) this.findSigns();
    return this;
  }

  /** Takes a volume that is inside out as if it were not. */
  mirror(): this {
    this.sign = -1;
    return this;
  }

  /** Leaves all samples but this one out of the measures. */
  only(sample: number): this {
    this.first = sample;
    this.end = sample + 1;
    return this;
  }

  /** Goes over to the space in which the metric `tensors[at ..]` is Euclidean. */
  inMetric(tensors: Float64Array, at: number): this {
    stretch(tensors, at, this.columns, 0, this.columns.length);
    return this.cornersInMetric(tensors, at);
  }

  /** For a metric that varies, call this for the corners, and `sampleInMetric` for each sample. */
  cornersInMetric(tensors: Float64Array, at: number): this {
    stretch(tensors, at, this.offsets, 3, 3 * this.type.corners);
    return this;
  }

  sampleInMetric(sample: number, tensors: Float64Array, at: number): void {
    const size = 3 * this.type.dim;
    stretch(tensors, at, this.columns, sample * size, (sample + 1) * size);
  }

  determinant(sample: number): number {
    return this.sign * this.signs[sample] * spannedMeasure(this.columns, 3 * this.type.dim * sample, this.type.dim);
  }

  /** The square of the Jacobian's Frobenius norm. */
  normSquared(sample: number): number {
    const size = 3 * this.type.dim;
    let sum = 0;
    for (let i = sample * size; i < (sample + 1) * size; i++) sum += this.columns[i] * this.columns[i];
    return sum;
  }

  /** The signed inverse condition number. */
  sicn(): number {
    let least = Infinity;
    for (let s = this.first; s < this.end; s++) {
      const norm = this.normSquared(s);
      const scale = this.type.dim === 2 ? norm : Math.sqrt(norm * adjugateSquared(this.columns, 9 * s));
      least = Math.min(least, (this.type.dim * this.determinant(s)) / scale || 0);
    }
    return least;
  }

  /** The least stretch at the first sample, within a small factor. */
  thickness(): number {
    const across = this.type.dim === 2 ? this.normSquared(0) : adjugateSquared(this.columns, 0);
    return Math.abs(this.determinant(0)) / Math.sqrt(across) || 0;
  }

  /** The mean ratio, which the AnalyseMeshQuality plugin calls ICN. It is the SICN in two dimensions. */
  icn(): number {
    let least = Infinity;
    for (let s = this.first; s < this.end; s++) {
      const determinant = this.determinant(s);
      const area = this.type.dim === 2 ? determinant : Math.cbrt(determinant * Math.abs(determinant));
      least = Math.min(least, (this.type.dim * area) / this.normSquared(s) || 0);
    }
    return least;
  }

  /** The signed inverse error on the gradient. */
  sige(): number {
    const { columns, type } = this;
    const { directions, frames } = EDGE_FRAMES[type.shape]!;
    let least = Infinity;
    for (let s = this.first; s < this.end; s++) {
      for (let d = 0; d < directions.length; d++) {
        let square = 0;
        for (let axis = 0; axis < 3; axis++) {
          let part = 0;
          for (let c = 0; c < type.dim; c++) part += directions[d][c] * columns[3 * (type.dim * s + c) + axis];
          square += part * part;
        }
        edgeLengths[d] = Math.sqrt(square);
      }
      let sum = 0;
      for (const frame of frames)
        sum += 1 / (edgeLengths[frame[0]] * edgeLengths[frame[1]] * (type.dim === 3 ? edgeLengths[frame[2]] : 1));
      least = Math.min(least, (this.determinant(s) * sum) / frames.length || 0);
    }
    return least;
  }

  /** The greatest stretch over the least; the largest of its values at the nodes. */
  anisotropy(): number {
    let most = 1;
    for (let s = this.first; s < this.end; s++) most = Math.max(most, this.conditionNumber(s) || Infinity);
    return most;
  }

  /** The squared stretches are the roots of a polynomial in the Jacobian's invariants, and so are their reciprocals. */
  private conditionNumber(sample: number): number {
    const norm = this.normSquared(sample);
    const volume = this.determinant(sample) ** 2;
    if (this.type.dim === 2) return (norm + Math.sqrt(Math.max(0, norm * norm - 4 * volume))) / (2 * Math.sqrt(volume));
    const adjugate = adjugateSquared(this.columns, 9 * sample);
    return Math.sqrt(largestRoot(norm, adjugate, volume) * largestRoot(adjugate / volume, norm / volume, 1 / volume));
  }

  private findSigns(): void {
    const { columns, offsets } = this;
    const last = 3 * this.type.corners - 3;
    for (let s = 0; s < this.samples; s++) {
      let along = 0;
      for (let i = 0; i < 3; i++) {
        const j = (i + 1) % 3;
        const k = (i + 2) % 3;
        // The cross product of a quadrilateral's diagonals, or of two edges of a triangle.
        const normal =
          offsets[6 + j] * (offsets[last + k] - offsets[3 + k]) - offsets[6 + k] * (offsets[last + j] - offsets[3 + j]);
        along += normal * (columns[6 * s + j] * columns[6 * s + 3 + k] - columns[6 * s + k] * columns[6 * s + 3 + j]);
      }
      this.signs[s] = along < 0 ? -1 : 1;
    }
  }
}

const gauges: Gauge[] = [];

/** One for each type, shared: read what you need of it before the next `take`. */
export function gaugeOf(type: ElementType): Gauge {
  return (gauges[type.id] ??= new Gauge(type));
}

/** Multiplies the vectors from `first` to `end` by the metric's Cholesky factor. */
function stretch(t: Float64Array, at: number, vectors: Float64Array, first: number, end: number): void {
  const xx = Math.sqrt(t[at]);
  const xy = t[at + 1] / xx;
  const xz = t[at + 3] / xx;
  const yy = Math.sqrt(t[at + 2] - xy * xy);
  const yz = (t[at + 4] - xy * xz) / yy;
  const zz = Math.sqrt(t[at + 5] - xz * xz - yz * yz);
  for (let i = first; i < end; i += 3) {
    vectors[i] = xx * vectors[i] + xy * vectors[i + 1] + xz * vectors[i + 2];
    vectors[i + 1] = yy * vectors[i + 1] + yz * vectors[i + 2];
    vectors[i + 2] *= zz;
  }
}

function adjugateSquared(columns: Float64Array, at: number): number {
  let sum = 0;
  for (let c = 0; c < 3; c++) {
    const u = at + 3 * c;
    const v = c === 2 ? at : u + 3;
    const x = columns[u + 1] * columns[v + 2] - columns[u + 2] * columns[v + 1];
    const y = columns[u + 2] * columns[v] - columns[u] * columns[v + 2];
    const z = columns[u] * columns[v + 1] - columns[u + 1] * columns[v];
    sum += x * x + y * y + z * z;
  }
  return sum;
}

/** Of x^3 - a x^2 + b x - c, whose roots are real. */
function largestRoot(a: number, b: number, c: number): number {
  const spread = Math.sqrt(Math.max(0, a * a - 3 * b)) / 3;
  const cosine = (a * (2 * a * a - 9 * b) + 27 * c) / (54 * spread * spread * spread) || 0;
  return a / 3 + 2 * spread * Math.cos(Math.acos(Math.max(-1, Math.min(1, cosine))) / 3);
}
