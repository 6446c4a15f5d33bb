import { boundingBox, meshDimension, type Mesh } from "../../mesh/mesh.js";
import { between, cross, dot, norm, normalize, reject, scale, vector, type Vector } from "../../numeric/vector.js";

/** A parallel projection. */
export interface Camera {
  origin: number[];
  /** To the right, up, and towards the viewer. */
  axes: Vector[];
  /** The mesh lies in a plane, and is seen straight on. */
  flat: boolean;
}

/** Angles are in degrees: about z from the -y side, and above the xy plane. */
export function cameraFor(mesh: Mesh, azimuth: number, elevation: number): Camera {
  const [turn, tilt] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  const normal = planeNormal(mesh);
  const towards =
    normal ?? Float64Array.of(Math.sin(turn) * Math.cos(tilt), -Math.cos(turn) * Math.cos(tilt), Math.sin(tilt));
  const right = !normal
    ? Float64Array.of(Math.cos(turn), Math.sin(turn), 0)
    : Math.abs(normal[0]) < 0.9
      ? Float64Array.of(1, 0, 0)
      : Float64Array.of(0, 1, 0);
  normalize(reject(right, towards));
  return {
    origin: boundingBox(mesh.points).low,
    axes: [right, cross(towards, right, vector()), towards],
    flat: !!normal,
  };
}

/** The points in the camera's frame. */
export function project(points: Float64Array, { origin, axes }: Camera): Float64Array {
  const seen = new Float64Array(points.length);
  const offset = vector();
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) offset[axis] = points[at + axis] - origin[axis];
    for (let axis = 0; axis < 3; axis++) seen[at + axis] = dot(offset, axes[axis]);
  }
  return seen;
}

/** Of the plane that holds the whole mesh, if one does; it points up, or else to -y or +x. */
function planeNormal(mesh: Mesh): Vector | undefined {
  const { points } = mesh;
  const { low, high, diagonal } = boundingBox(points);
  const tolerance = 1e-6 * diagonal;
  if (meshDimension(mesh) === 3) return undefined;
  if (high[2] - low[2] <= tolerance) return Float64Array.of(0, 0, 1);
  const [side, other, normal] = [vector(), vector(), vector()];
  const farthest = (distance: (offset: Vector) => number): number => {
    let [best, most] = [0, 0];
    for (let node = 1; node < points.length / 3; node++) {
      const own = distance(between(points, 0, node, other));
      if (own > most) [best, most] = [node, own];
    }
    between(points, 0, best, other);
    return most;
  };
  farthest(norm);
  side.set(other);
  normalize(side);
  if (farthest((offset) => norm(reject(offset, side))) <= tolerance) return undefined;
  normalize(cross(side, other, normal));
  if (farthest((offset) => Math.abs(dot(offset, normal))) > tolerance) return undefined;
  const leaning = [normal[2], -normal[1], normal[0]].find((part) => Math.abs(part) > 1e-6) ?? 1;
  return scale(normal, Math.sign(leaning));
}
