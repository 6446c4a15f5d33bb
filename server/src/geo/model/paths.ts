import { addScaled, cross, dot, norm, normalize, reject, scale, vector, type Vector } from "../../numeric/vector.js";
import { difference, unit } from "./space.js";

/** The course of a curve, as its parameter goes from 0 to 1. */
export interface Path {
  straight: boolean;
  /** This many equal steps of the parameter follow it closely enough to draw it, or to start a search from. */
  steps: number;
  /** Writes the position, and the derivative if it is wanted. */
  at(t: number, position: Vector, derivative?: Vector): Vector;
}

const STEPS_TO_A_TURN = 64;
const STEPS_TO_A_SPAN = 8;

/** `centre + cos(angle) u + sin(angle) v`, for the angles from `from` to `from + sweep`. */
export class Conic implements Path {
  readonly straight = false;
  readonly steps: number;

  constructor(
    readonly centre: Vector,
    readonly u: Vector,
    readonly v: Vector,
    readonly from: number,
    readonly sweep: number,
  ) {
    this.steps = Math.max(4, Math.ceil((STEPS_TO_A_TURN * Math.abs(sweep)) / (2 * Math.PI)));
  }

  at(t: number, position: Vector, derivative?: Vector): Vector {
    const cosine = Math.cos(this.from + t * this.sweep);
    const sine = Math.sin(this.from + t * this.sweep);
    for (let i = 0; i < 3; i++) {
      position[i] = this.centre[i] + (cosine * this.u[i] + sine * this.v[i]);
      if (derivative) derivative[i] = this.sweep * (cosine * this.v[i] - sine * this.u[i]);
    }
    return position;
  }
}

/**
 * The shorter arc between two points of an ellipse that has `onAxis` on an axis, or of a circle. Half a turn goes
 * anticlockwise about `fallbackNormal`. There is none if the points do not determine one.
 */
export function arcThrough(
  ends: [Vector, Vector],
  centre: Vector,
  fallbackNormal: Vector,
  onAxis?: Vector,
): Conic | undefined {
  const [first, last] = ends.map((end) => difference(end, centre));
  const normal = cross(unit(first), unit(last), vector());
  if (normalize(normal) < 1e-12) normal.set(unit(fallbackNormal));
  const axis = onAxis && reject(difference(onAxis, centre), normal);
  const u = unit(axis && norm(axis) > 0 ? axis : first);
  const v = unit(cross(normal, u, vector()));
  const [x0, y0, x1, y1] = [dot(first, u), dot(first, v), dot(last, u), dot(last, v)];
  const determinant = (x0 * y1) ** 2 - (x1 * y0) ** 2;
  const a = onAxis ? Math.sqrt(determinant / (y1 * y1 - y0 * y0)) : norm(first);
  const b = onAxis ? Math.sqrt(determinant / (x0 * x0 - x1 * x1)) : a;
  if (!(a > 0 && b > 0 && a + b < Infinity && norm(v) > 0)) return undefined;
  const from = Math.atan2(y0 / b, x0 / a);
  return new Conic(centre, scale(u, a), scale(v, b), from, forwardAngle(Math.atan2(y1 / b, x1 / a) - from));
}

/** The same direction as an angle above 0 and up to a full turn. */
export function forwardAngle(angle: number): number {
  const turn = 2 * Math.PI;
  const rest = angle - turn * Math.floor(angle / turn);
  return rest > 1e-14 ? rest : turn;
}

/** Polylines, splines and Bézier curves are all B-splines, evaluated by de Boor's recurrence. */
export class BSpline implements Path {
  readonly straight: boolean;
  readonly steps: number;
  /** Where the knots rise. Each span gets an equal share of the parameter, so that no step straddles a knot. */
  private readonly spans: number[];
  private readonly work: Float64Array;

  constructor(
    private readonly controls: readonly Vector[],
    private readonly degree: number,
    private readonly knots: readonly number[],
  ) {
    this.spans = controls.flatMap((_, i) => (i >= degree && knots[i] < knots[i + 1] ? [i] : []));
    this.straight = controls.length === 2;
    this.steps =
      this.spans.length * (degree === 1 ? 1 : Math.max(STEPS_TO_A_SPAN, Math.ceil((8 * degree) / this.spans.length)));
    this.work = new Float64Array(degree + 1);
  }

  at(t: number, position: Vector, derivative?: Vector): Vector {
    const { controls, degree, knots, spans, work } = this;
    const place = Math.max(0, Math.min(Math.floor(t * spans.length), spans.length - 1));
    const span = spans[place];
    const range = (knots[span + 1] - knots[span]) * spans.length;
    const u = knots[span] + (t - place / spans.length) * range;
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i <= degree; i++) work[i] = controls[span - degree + i][axis];
      for (let level = 1; level <= degree; level++) {
        for (let i = degree; i >= level; i--) {
          const left = knots[span - degree + i];
          const slope = (work[i] - work[i - 1]) / (knots[span + 1 + i - level] - left);
          if (derivative && level === degree) derivative[axis] = degree * range * slope;
          work[i] = work[i - 1] + (u - left) * slope;
        }
      }
      position[axis] = work[degree];
    }
    return position;
  }
}

/** With evenly spaced knots, from the first control point to the last. */
export function clampedSpline(controls: readonly Vector[], highestDegree: number): BSpline {
  const degree = Math.min(highestDegree, controls.length - 1);
  const knot = (_: unknown, i: number): number => Math.min(Math.max(i, degree), controls.length);
  return new BSpline(controls, degree, Array.from({ length: controls.length + degree + 1 }, knot));
}

/** A closed cubic. The last control point repeats the first. */
export function periodicSpline(controls: readonly Vector[]): BSpline {
  const count = controls.length - 1;
  const wrapped = Array.from({ length: count + 3 }, (_, i) => controls[(i + count - 1) % count]);
  return new BSpline(
    wrapped,
    3,
    Array.from({ length: count + 7 }, (_, i) => i),
  );
}

/** The Catmull-Rom spline through the points, as a chain of cubic Bézier curves. */
export function catmullRom(points: readonly Vector[], closed: boolean): BSpline {
  const last = points.length - 1;
  const controls = points.flatMap((point, i) => {
    const before = i > 0 ? points[i - 1] : closed ? points[last - 1] : point;
    const after = i < last ? points[i + 1] : closed ? points[1] : point;
    const handle = scale(difference(after, before), closed || (i > 0 && i < last) ? 1 / 6 : 1 / 3);
    return [difference(point, handle), point, addScaled(point.slice(), 1, handle)];
  });
  return new BSpline(controls.slice(1, -1), 3, [0, ...points.flatMap((_, i) => [i, i, i]), last]);
}

/** x, y and z at each of the path's steps. */
export function polylineOf(path: Path, steps = path.steps): Float64Array {
  const polyline = new Float64Array(3 * (steps + 1));
  const position = vector();
  for (let i = 0; i <= steps; i++) polyline.set(path.at(i / steps, position), 3 * i);
  return polyline;
}

export function lengthOf(path: Path): number {
  const steps = path.straight ? 1 : 4 * path.steps;
  const [position, derivative] = [vector(), vector()];
  let length = 0;
  for (let i = 0; i < steps; i++) {
    path.at((i + 0.5) / steps, position, derivative);
    length += norm(derivative) / steps;
  }
  return length;
}
