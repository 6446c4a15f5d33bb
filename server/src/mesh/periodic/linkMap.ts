import { composeMaps, IDENTITY, invertMap, mapOntoFrame, mapPoint, type Affine } from "../../numeric/affine.js";
import { addScaled, between, cross, frameAround, load, norm, normalize, reject, vector } from "../../numeric/vector.js";
import type { PeriodicLink } from "../mesh.js";

/**
 * The map from a link's master to its copy: the file's, or else the shift or the rigid motion that the pairs show.
 * Undefined if none of them takes every master to within `tolerance` of its copy.
 */
export function linkMap(
  link: PeriodicLink,
  points: Float64Array,
  planar: boolean,
  tolerance: number,
): Affine | undefined {
  const { affine, pairs } = link;
  const [image, copy] = [vector(), vector()];
  const fits = (map: Affine): boolean => {
    for (let k = 0; k < pairs.length; k += 2) {
      mapPoint(map, load(points, pairs[k + 1], image), image);
      if (!(norm(addScaled(image, -1, load(points, pairs[k], copy))) <= tolerance)) return false;
    }
    return true;
  };
  if (affine) {
    const given = Float64Array.from(affine.slice(0, 12));
    if (isRegular(given) && fits(given)) return given;
  }
  if (!pairs.length) return undefined;
  const shift = IDENTITY.slice();
  between(points, pairs[1], pairs[0], image).forEach((step, axis) => (shift[4 * axis + 3] = step));
  return [shift, rigidMotion(pairs, points, planar, tolerance)].find(fits);
}

function isRegular(m: Affine): boolean {
  const normal = cross(m.subarray(0, 3), m.subarray(4, 7), vector());
  return Math.abs(normal[0] * m[8] + normal[1] * m[9] + normal[2] * m[10]) > 1e-9;
}

/** Takes a frame on the masters that lie furthest apart to the same frame on their copies. */
function rigidMotion(pairs: Int32Array, points: Float64Array, planar: boolean, tolerance: number): Affine {
  const frames = [0, 1].map(() => [vector(), vector(), vector()]);
  const offset = vector();
  const spanning = (k: number, axis: number): Float64Array => {
    between(points, pairs[k & 1], pairs[k], offset);
    return axis ? reject(offset, frames[k & 1][0]) : offset;
  };
  for (let axis = 0; axis < 2; axis++) {
    let [furthest, reach] = [1, 0];
    for (let k = 1; k < pairs.length; k += 2) {
      const distance = norm(spanning(k, axis));
      if (distance > reach) [furthest, reach] = [k, distance];
    }
    frames.forEach((frame, half) => {
      if (axis === 1 && planar) frame[1][2] = 1;
      else if (reach > tolerance) frame[axis].set(spanning(furthest - 1 + half, axis));
      else if (axis === 0) frame[0][0] = 1;
      else frameAround(frame[0], frame[1], frame[2]);
      normalize(frame[axis]);
      cross(frame[0], frame[1], frame[2]);
    });
  }
  const [copy, master] = frames.map((frame, half) => mapOntoFrame(frame, load(points, pairs[half], offset)));
  return composeMaps(invertMap(master), copy);
}
