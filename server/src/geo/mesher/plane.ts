import {
  addScaled,
  cross,
  dot,
  frameAround,
  load,
  norm,
  normalize,
  vector,
  type Vector,
} from "../../numeric/vector.js";
import { pathOf, type Entity, type Use } from "../model/entities.js";
import { ringsOf } from "../model/loops.js";
import { polylineOf } from "../model/paths.js";
import { difference, X_AXIS, Y_AXIS } from "../model/space.js";

/** A surface whose outline strays further from its plane, as a share of its size, is not planar. */
const FLATNESS = 1e-7;

/** The frame in which a surface is meshed. Seen in it, the outer loop turns anticlockwise unless `clockwise`. */
export class Plane {
  readonly u = vector();
  readonly v = vector();
  readonly origin: Vector;
  readonly clockwise: boolean;
  readonly flat: boolean;
  /** Roughly, as the curves are taken as polylines. */
  readonly area: number;

  constructor(surface: Entity) {
    const rings = ringsOf(surface).map(pointsAlong);
    this.origin = rings[0][0];
    const [normal, ...holes] = rings.map(areaVector);
    this.area = Math.abs(holes.reduce((area, hole) => area - norm(hole), norm(normal)));
    const offsets = rings.flat().map((point) => difference(point, this.origin));
    // A loop in the form of an 8 may enclose nothing on balance.
    if (!normalize(normal)) normal[2] = 1;
    const level = offsets.every((offset) => offset[2] === 0);
    this.clockwise = level && normal[2] < 0;
    if (level) this.u.set(X_AXIS);
    if (level) this.v.set(Y_AXIS);
    else frameAround(normal, this.u, this.v);
    const size = offsets.reduce((size, offset) => Math.max(size, norm(offset)), 0);
    const slack = FLATNESS * size + 8 * Number.EPSILON * norm(this.origin);
    this.flat = level || offsets.every((offset) => Math.abs(dot(offset, normal)) <= slack);
  }

  /** The places in the plane of these points, with z = 0. */
  flatten(points: ArrayLike<number>): Float64Array {
    const flat = new Float64Array(points.length);
    for (let at = 0; at < points.length; at += 3) {
      for (let axis = 0; axis < 3; axis++) {
        flat[at] += (points[at + axis] - this.origin[axis]) * this.u[axis];
        flat[at + 1] += (points[at + axis] - this.origin[axis]) * this.v[axis];
      }
    }
    return flat;
  }

  lift(x: number, y: number, out: Vector): Vector {
    for (let axis = 0; axis < 3; axis++) out[axis] = this.origin[axis] + (x * this.u[axis] + y * this.v[axis]);
    return out;
  }
}

function pointsAlong(ring: Use[]): Vector[] {
  return ring.flatMap(({ entity, sign }) => {
    const polyline = polylineOf(pathOf(entity));
    const last = polyline.length / 3 - 1;
    return Array.from({ length: last }, (_, i) => load(polyline, sign > 0 ? i : last - i, vector()));
  });
}

function areaVector(ring: Vector[]): Vector {
  const sum = vector();
  for (let i = 2; i < ring.length; i++) {
    addScaled(sum, 0.5, cross(difference(ring[i - 1], ring[0]), difference(ring[i], ring[0]), vector()));
  }
  return sum;
}
