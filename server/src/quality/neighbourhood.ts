import { Eigensystem, isPositiveDefinite, TENSOR } from "../numeric/tensor.js";
import { cross, load, normalize, vector } from "../numeric/vector.js";
import type { ElementIndex } from "./elementIndex.js";
import { gaugeOf, type Gauge } from "./gauge.js";

/** Neighbours that are stretched less than this are no sign that stretching is meant. */
const LEAST_STRETCH = 3;
/** What is left of a sum once the element's own part is taken out is rounding, if it is no more than this share. */
const ROUNDING = 1e-13;

const [u, v, normal] = Array.from({ length: 3 }, vector);
const eigensystem = new Eigensystem();

/**
 * The metric that the other cells at a corner imply: the inverse of the sum of their J J'. A linear map of the mesh
 * maps it along, so an element that is stretched as its neighbours are is well shaped in it, and a lone sliver is not.
 */
export class Neighbourhoods {
  /** Holds the result of `metricAt`. */
  readonly tensor = new Float64Array(TENSOR);
  private readonly sums: Float64Array;
  private readonly isSummed: Uint8Array;

  constructor(private readonly index: ElementIndex) {
    this.isSummed = new Uint8Array(index.mesh.nodeTags.length);
    this.sums = new Float64Array(TENSOR * this.isSummed.length);
  }

  /** Must come before `metricAt` for that node, and uses the shared gauges. */
  gather(node: number): void {
    const { index, isSummed, sums } = this;
    if (isSummed[node]) return;
    isSummed[node] = 1;
    const cells = index.elementsAt(node);
    for (let i = 0; i < cells.length; i++) {
      const { type, nodes } = index.blockOf(cells[i]);
      if (type.dim < index.dim) continue;
      const at = index.placeInBlock(cells[i]) * type.width;
      addSpread(gaugeOf(type).take(index.mesh.points, nodes, at), nodes.indexOf(node, at) - at, 1, sums, TENSOR * node);
    }
  }

  /** Whether the others at a corner of the cell that the gauge has just taken are stretched; if so, sets `tensor`. */
  metricAt(gauge: Gauge, corner: number, node: number): boolean {
    const { tensor, sums } = this;
    const from = TENSOR * node;
    for (let k = 0; k < TENSOR; k++) tensor[k] = sums[from + k];
    addSpread(gauge, corner, -1, tensor, 0);
    if (!(trace(tensor, 0) > ROUNDING * trace(sums, from))) return false;
    if (gauge.type.dim === 2) this.flatten(gauge, corner);
    const { values } = eigensystem.decompose(tensor, 0);
    const largest = Math.max(values[0], values[1], values[2]);
    if (largest < LEAST_STRETCH ** 2 * Math.min(values[0], values[1], values[2])) return false;
    for (let i = 0; i < 3; i++) values[i] = largest / values[i];
    eigensystem.compose(tensor, 0);
    return isPositiveDefinite(tensor, 0);
  }

  /** Projects the sum on the element's tangent plane, and gives the normal a value between the other two. */
  private flatten({ columns, samples }: Gauge, corner: number): void {
    const { tensor: t } = this;
    const sample = samples > 1 ? corner : 0;
    normalize(cross(load(columns, 2 * sample, u), load(columns, 2 * sample + 1, v), normal));
    u[0] = t[0] * normal[0] + t[1] * normal[1] + t[3] * normal[2];
    u[1] = t[1] * normal[0] + t[2] * normal[1] + t[4] * normal[2];
    u[2] = t[3] * normal[0] + t[4] * normal[1] + t[5] * normal[2];
    const across = u[0] * normal[0] + u[1] * normal[1] + u[2] * normal[2];
    const added = (trace(t, 0) + across) / 2;
    for (let i = 0, k = 0; i < 3; i++)
      for (let j = 0; j <= i; j++) t[k++] += added * normal[i] * normal[j] - u[i] * normal[j] - normal[i] * u[j];
  }
}

function addSpread(
  { columns, samples, type }: Gauge,
  corner: number,
  factor: number,
  out: Float64Array,
  to: number,
): void {
  const first = samples > 1 ? 3 * type.dim * corner : 0;
  for (let c = first; c < first + 3 * type.dim; c += 3) {
    const x = columns[c];
    const y = columns[c + 1];
    const z = columns[c + 2];
    out[to] += factor * x * x;
    out[to + 1] += factor * x * y;
    out[to + 2] += factor * y * y;
    out[to + 3] += factor * x * z;
    out[to + 4] += factor * y * z;
    out[to + 5] += factor * z * z;
  }
}

function trace(t: Float64Array, at: number): number {
  return t[at] + t[at + 2] + t[at + 5];
}
