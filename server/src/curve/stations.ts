import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";

/** What a station holds: x and y, then their derivatives along the first edge (u), then along the other (v). */
export const X = 0;
export const Y = 1;
export const XU = 2;
export const YU = 3;
export const XV = 4;
export const YV = 5;
export const STATION = 6;

/** The values and the two slopes of a basis at some barycentric points: point by point, then function by function. */
export function tabulateTriangle(degree: number, places: Float64Array): Float64Array {
  const reference = referenceSimplex(2, degree);
  const { width } = reference;
  const [values, slopes, table] = [width, 2 * width, places.length * width].map((length) => new Float64Array(length));
  for (let q = 0; 3 * q < places.length; q++) {
    reference.basis(places, 3 * q, values);
    reference.gradients(places, 3 * q, slopes);
    values.forEach((value, i) => table.set([value, slopes[2 * i], slopes[2 * i + 1]], 3 * (q * width + i)));
  }
  return table;
}

/** Fixed places in the reference triangle, where an energy reads a planar cell's map and hands back its forces. */
export class Stations {
  readonly count: number;
  readonly state: Float64Array;
  /** The derivative of the energy by each number of `state`. */
  readonly pulls: Float64Array;
  private readonly table: Float64Array;
  private readonly offsets: Float64Array;

  constructor(
    private readonly cells: SimplexMesh,
    places: Float64Array,
  ) {
    this.count = places.length / 3;
    this.table = tabulateTriangle(cells.order, places);
    this.state = new Float64Array(STATION * this.count);
    this.pulls = new Float64Array(STATION * this.count);
    this.offsets = new Float64Array(2 * cells.width);
  }

  /** Sets `state`, and clears `pulls`. */
  read(cell: number): void {
    const { table, offsets, state, pulls } = this;
    const { width, nodes, points } = this.cells;
    const originX = points[3 * nodes[cell * width]];
    const originY = points[3 * nodes[cell * width] + 1];
    for (let i = 0; i < width; i++) {
      offsets[2 * i] = points[3 * nodes[cell * width + i]] - originX;
      offsets[2 * i + 1] = points[3 * nodes[cell * width + i] + 1] - originY;
    }
    for (let at = 0, k = 0; at < state.length; at += STATION) {
      let x = 0;
      let y = 0;
      let xu = 0;
      let yu = 0;
      let xv = 0;
      let yv = 0;
      for (let i = 0; i < offsets.length; i += 2, k += 3) {
        x += table[k] * offsets[i];
        y += table[k] * offsets[i + 1];
        xu += table[k + 1] * offsets[i];
        yu += table[k + 1] * offsets[i + 1];
        xv += table[k + 2] * offsets[i];
        yv += table[k + 2] * offsets[i + 1];
      }
      state[at + X] = originX + x;
      state[at + Y] = originY + y;
      state[at + XU] = xu;
      state[at + YU] = yu;
      state[at + XV] = xv;
      state[at + YV] = yv;
    }
    pulls.fill(0);
  }

  /** Adds what `pulls` make of the derivative by each node. */
  spread(gradient: Float64Array): void {
    const { table, pulls } = this;
    const stride = gradient.length;
    for (let node = 0; node < stride; node += 3) {
      let x = 0;
      let y = 0;
      for (let at = 0, k = node; at < pulls.length; at += STATION, k += stride) {
        x += table[k] * pulls[at + X] + table[k + 1] * pulls[at + XU] + table[k + 2] * pulls[at + XV];
        y += table[k] * pulls[at + Y] + table[k + 1] * pulls[at + YU] + table[k + 2] * pulls[at + YV];
      }
      gradient[node] += x;
      gradient[node + 1] += y;
    }
  }
}
