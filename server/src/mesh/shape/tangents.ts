import {
  addScaled,
  between,
  cross,
  dot,
  load,
  normalize,
  reject,
  scale,
  vector,
  type Vector,
} from "../../numeric/vector.js";
import type { SimplexMesh } from "../simplexMesh.js";

/**
 * Two vectors for each line: the tangents at its start and its end, both pointing forwards. Each is that of the circle
 * through the vertex and its two neighbours; where the curve ends, it is zero.
 */
export function estimateTangents({ count, nodes, points }: SimplexMesh, neighbours: Int32Array): Float64Array {
  const tangents = new Float64Array(6 * count);
  const [mine, theirs] = [vector(), vector()];
  for (let line = 0; line < count; line++) {
    const next = neighbours[2 * line];
    if (next < 0) continue;
    const myLength = normalize(between(points, nodes[2 * line], nodes[2 * line + 1], mine));
    const theirLength = normalize(between(points, nodes[2 * next], nodes[2 * next + 1], theirs));
    addScaled(scale(mine, theirLength), myLength, theirs);
    tangents.set(mine, 6 * line + 3);
    tangents.set(mine, 6 * next);
  }
  return tangents;
}

/** A cubic between two vertices, which is as near to a circle as a cubic can be if its tangents are those of one. */
export class CubicEdge {
  /** Forward tangents of any length. One that is zero mirrors the other. */
  readonly start = vector();
  readonly end = vector();
  readonly chord = vector();
  /** The inner Bézier points, less the points at a third and two thirds of the chord. */
  readonly first = vector();
  readonly second = vector();

  /** The part of the chord that lies in the plane of the bend. */
  private readonly profile = vector();

  constructor(private readonly points: Float64Array) {}

  /** Begins an edge that is straight unless it is given tangents. */
  span(from: number, to: number): this {
    this.profile.set(between(this.points, from, to, this.chord));
    this.start.fill(0);
    this.end.fill(0);
    return this;
  }

  /** Takes the tangents of a line from `estimateTangents`, from its end to its start if `backwards`. */
  follow(tangents: Float64Array, line: number, backwards: boolean): void {
    scale(load(tangents, 2 * line + Number(backwards), this.start), backwards ? -1 : 1);
    scale(load(tangents, 2 * line + Number(!backwards), this.end), backwards ? -1 : 1);
  }

  /** Lays the edge on a surface with these unit normals (or zeros) at its ends. On a cylinder it becomes a helix. */
  layOn(startNormal: Vector, endNormal: Vector): void {
    const { profile, start, end, first: axis } = this;
    if (normalize(cross(startNormal, endNormal, axis)) > 1e-6) reject(profile, axis);
    if (dot(startNormal, startNormal) > 0) reject(addScaled(start, 1, profile), startNormal);
    if (dot(endNormal, endNormal) > 0) reject(addScaled(end, 1, profile), endNormal);
  }

  bend(): void {
    const { start, end, profile: chord, first, second } = this;
    const hasStart = normalize(start) > 0;
    const hasEnd = normalize(end) > 0;
    first.fill(0);
    second.fill(0);
    const squared = dot(chord, chord);
    if (!(hasStart || hasEnd) || squared === 0) return;
    if (!hasStart) addScaled(addScaled(start, -1, end), (2 * dot(end, chord)) / squared, chord);
    if (!hasEnd) addScaled(addScaled(end, -1, start), (2 * dot(start, chord)) / squared, chord);
    const length = Math.sqrt(squared);
    const halfTurnCosine = Math.max(0, (dot(start, chord) + dot(end, chord)) / (2 * length));
    const handle = (2 * length) / (3 * (1 + halfTurnCosine));
    addScaled(addScaled(first, handle, start), -1 / 3, chord);
    addScaled(addScaled(second, -handle, end), 1 / 3, chord);
  }
}
