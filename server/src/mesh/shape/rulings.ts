import { between, dot, load, normalize, reject, vector, type Vector } from "../../numeric/vector.js";
import type { FanRings } from "../classify/fans.js";

/** An edge this much longer than the one opposite it, and as much less curved, runs into a fillet. */
const ABRUPT = 3;
/** Curvatures that differ by less than this share belong to one curve. */
const SAME_CURVE = 0.05;
const OPPOSITE_COSINE = -0.5;
/** Edges of this share of the longest one count as long too. */
const LONG = 0.7;

/**
 * A CAD program's triangles are not samples of one smooth surface: long straight facets run into small fillets. The
 * bend then begins at their rim, and a normal there that leans towards the fillet would make them bulge.
 */
export function straightenRulings(points: Float64Array, rings: FanRings, normals: Float64Array): void {
  const rulings = new Rulings(points, rings, normals.slice());
  const normal = vector();
  for (let fan = 0; fan < rings.fans.count; fan++) normals.set(rulings.straighten(fan, normal), 3 * fan);
}

class Rulings {
  private readonly edge = vector();
  private readonly along = vector();
  private readonly other = vector();
  private readonly first = vector();

  constructor(
    private readonly points: Float64Array,
    private readonly rings: FanRings,
    private readonly fitted: Float64Array,
  ) {}

  /** The fan's normal, turned to a right angle with its rulings. The corner of a flat face has two. */
  straighten(fan: number, normal: Vector): Vector {
    const { edge, along, first } = this;
    const ring = this.ringOf(fan);
    const shortest = ring.reduce((least, next) => Math.min(least, this.edgeTo(fan, next, edge)), Infinity);
    load(this.fitted, fan, normal);
    first.fill(0);
    for (let round = 0; round < 2; round++) {
      let [end, length] = [-1, ABRUPT * shortest];
      for (const next of ring) {
        const own = this.edgeTo(fan, next, edge);
        if (own > length && Math.abs(dot(edge, first)) < LONG) [end, length] = [next, own];
      }
      if (end < 0) break;
      if (this.isRuling(fan, ring, this.straightestLike(fan, ring, end, normal), normal)) {
        normalize(reject(along, first));
        normalize(reject(normal, along));
      }
      first.set(along);
    }
    return normal;
  }

  /** Of the long edges beside this one, some cross a strip diagonally. Leaves the answer's direction in `along`. */
  private straightestLike(fan: number, ring: Int32Array, end: number, normal: Vector): number {
    const { edge, along, other } = this;
    const length = this.edgeTo(fan, end, other);
    along.set(other);
    for (const next of ring) {
      if (this.edgeTo(fan, next, edge) < LONG * length || dot(edge, other) < LONG) continue;
      if (Math.abs(dot(edge, normal)) < Math.abs(dot(along, normal))) this.edgeTo(fan, (end = next), along);
    }
    return end;
  }

  private isRuling(fan: number, ring: Int32Array, end: number, normal: Vector): boolean {
    const { edge, along, other } = this;
    const length = this.edgeTo(fan, end, along);
    if (length < ABRUPT * this.reach(fan, ring, -1)) return false;
    let [cosine, curvature] = [OPPOSITE_COSINE, 0];
    for (const next of ring) {
      const back = this.edgeTo(fan, next, edge);
      if (dot(edge, along) >= cosine) continue;
      cosine = dot(edge, along);
      curvature = Math.abs(dot(edge, load(this.fitted, next, other))) / back;
    }
    const own = Math.abs(dot(along, normal)) / length;
    if (curvature > ABRUPT * own) return true;
    if (Math.abs(curvature - own) < SAME_CURVE * own) return false;
    // Nothing tells of a curve along an edge that has none like it at either end.
    return length > ABRUPT * this.reach(end, this.ringOf(end), 1);
  }

  /** How far the fan's edges go forwards (1) or backwards (-1) in the direction `along`. */
  private reach(fan: number, ring: Int32Array, sense: number): number {
    const { edge, along } = this;
    return ring.reduce((most, next) => Math.max(most, sense * this.edgeTo(fan, next, edge) * dot(edge, along)), 0);
  }

  private ringOf(fan: number): Int32Array {
    const near = this.rings.gather(fan, 1);
    return this.rings.found.items.slice(0, near);
  }

  private edgeTo(from: number, to: number, direction: Vector): number {
    return normalize(between(this.points, this.rings.vertexOf(from), this.rings.vertexOf(to), direction));
  }
}
