import { curvedSimplices, SimplexMap } from "../mesh/simplexMap.js";
import { isPlanar, type SimplexMesh } from "../mesh/simplexMesh.js";
import { simplexQuadrature, type Quadrature } from "../numeric/quadrature.js";
import { vector } from "../numeric/vector.js";
import { IntList, withRoom } from "../support/arrays.js";
import type { Finder } from "./finder.js";
import { CORNER, Overlap, PIECE } from "./overlap.js";

/** The pieces must add up to the new simplex this closely; else a part of it lies outside the old mesh. */
const COVERED = 1e-7;
const NEGLIGIBLE = 1e-16;

/**
 * A quadrature rule on one new simplex at a time, whose points are also known in the old mesh. Where both are straight
 * and fill their space it is exact for the old mesh's piecewise polynomials. Elsewhere it samples them.
 */
export class CommonQuadrature {
  count = 0;
  /** For each point, `CORNER` numbers: its weights in the new simplex, and from the fifth on in its host. */
  places: Float64Array = new Float64Array(0);
  /** They sum to 1. */
  weights: Float64Array = new Float64Array(0);
  hosts: Int32Array = new Int32Array(0);
  private readonly exact: Quadrature;
  private readonly sampled: Quadrature;
  private readonly overlap: Overlap | undefined;
  private readonly curved: Uint8Array;
  private readonly map: SimplexMap;
  private readonly point = vector();
  private readonly middle: Float64Array;
  private readonly queue = new IntList();
  private readonly queuedFor: Int32Array;

  constructor(
    private readonly finder: Finder,
    private readonly simplices: SimplexMesh,
    degree: number,
  ) {
    const { dim } = simplices;
    // A new tetrahedron falls into hundreds of pieces. Exact integrals are then enough, without exact moments.
    this.exact = leanRule(dim, dim === 3 && degree > 1 ? degree : 2 * degree);
    this.sampled = simplexQuadrature(dim, 2 * degree + 4);
    const solid = dim === 3 || (dim === 2 && isPlanar(simplices) && isPlanar(finder.simplices));
    this.overlap = solid ? new Overlap(simplices, finder.simplices) : undefined;
    this.curved = curvedSimplices(simplices);
    this.map = new SimplexMap(simplices);
    this.middle = new Float64Array(4).fill(1 / (dim + 1));
    this.queuedFor = new Int32Array(finder.simplices.count).fill(-1);
  }

  on(simplex: number): this {
    if (!this.overlap || this.curved[simplex] || !this.cutUp(simplex, this.overlap)) this.sample(simplex);
    return this;
  }

  /** Spreads through the old simplices from the one at the middle, and says whether they covered the new one. */
  private cutUp(simplex: number, overlap: Overlap): boolean {
    const { finder, simplices, queue, queuedFor } = this;
    const { curved, straight } = finder.locator;
    const corners = simplices.dim + 1;
    const first = finder.find(this.map.place(simplex, this.middle, 0, this.point), simplices, simplex);
    this.count = queue.length = 0;
    queue.push(first);
    queuedFor[first] = simplex;
    let covered = 0;
    for (let next = 0; next < queue.length; next++) {
      const host = queue.items[next];
      if (!overlap.cut(simplex, host).count) continue;
      if (curved[host]) return false;
      for (let piece = 0; piece < overlap.count; piece++) covered += this.addPiece(overlap, piece, host);
      for (let i = 0; i < corners; i++) {
        const other = straight.neighbours[host * corners + i];
        if (other < 0 || !(overlap.crossed & (1 << i)) || queuedFor[other] === simplex) continue;
        queuedFor[other] = simplex;
        if (finder.simplices.labels[other] === simplices.labels[simplex]) queue.push(other);
      }
    }
    return Math.abs(covered - 1) < COVERED;
  }

  private addPiece(overlap: Overlap, piece: number, host: number): number {
    const share = overlap.share(piece);
    if (share < NEGLIGIBLE) return 0;
    const { count, points, weights } = this.exact;
    const corners = this.simplices.dim + 1;
    this.makeRoom(this.count + count);
    const { places } = this;
    const { pieces } = overlap;
    for (let q = 0; q < count; q++, this.count++) {
      for (let k = 0; k < CORNER; k++) {
        let sum = 0;
        for (let i = 0; i < corners; i++) sum += points[q * corners + i] * pieces[piece * PIECE + i * CORNER + k];
        places[this.count * CORNER + k] = sum;
      }
      this.weights[this.count] = share * weights[q];
      this.hosts[this.count] = host;
    }
    return share;
  }

  private sample(simplex: number): void {
    const { finder, simplices } = this;
    const { count, points, weights } = this.sampled;
    const corners = simplices.dim + 1;
    this.makeRoom((this.count = count));
    for (let q = 0; q < count; q++) {
      this.hosts[q] = finder.find(this.map.place(simplex, points, q * corners, this.point), simplices, simplex);
      this.weights[q] = weights[q];
      for (let i = 0; i < corners; i++) {
        this.places[q * CORNER + i] = points[q * corners + i];
        this.places[q * CORNER + 4 + i] = finder.weights[i];
      }
    }
  }

  private makeRoom(count: number): void {
    this.places = withRoom(this.places, count * CORNER);
    this.weights = withRoom(this.weights, count);
    this.hosts = withRoom(this.hosts, count);
  }
}

/** For low degrees, the symmetric rules of Hammer and Stroud (1956), which need a third of the points. */
function leanRule(dim: number, degree: number): Quadrature {
  const corners = dim + 1;
  if (degree > 2) return simplexQuadrature(dim, degree);
  const count = degree < 2 ? 1 : corners;
  const pull = degree < 2 ? 0 : 1 / Math.sqrt(dim + 2);
  const points = new Float64Array(count * corners).map((_, k) => (1 - pull) / corners + (k % (corners + 1) ? 0 : pull));
  return { count, points, weights: new Float64Array(count).fill(1 / count) };
}
