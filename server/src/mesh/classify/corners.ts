import { addScaled, angleBetween, load, normalize, vector } from "../../numeric/vector.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { ANGLE_NOISE } from "./creases.js";
import { findFans, type Fans } from "./fans.js";
import { vertexAt } from "./sides.js";
import type { SideTable } from "./sideTable.js";
import { SideTangents } from "./turns.js";

/** How sure it is that a fan is a tip. */
const SUSPECT = 1;
const SHARP = 2;

/**
 * Adds the corners of a surface that its curves do not show: where it pinches, where a curve only touches it or leaves
 * it, and the tips of cones. `curves` holds every feature edge, and `neighbours` is cut at them.
 */
export function addSurfaceCorners(
  surface: SimplexMesh,
  neighbours: Int32Array,
  curves: SideTable,
  ridgeAngle: number,
  corners: SideTable,
): void {
  const fans = findFans(surface, neighbours);
  const company = new Int32Array(surface.points.length / 3);
  for (let k = 0; k < curves.corners.length; k++) company[curves.corners.items[k]]++;
  for (let fan = 0; fan < fans.count; fan++) company[vertexAt(surface, fans.slots[fans.starts[fan]])]++;
  // In a fan that is closed, or ends where it began, each neighbouring vertex comes up twice.
  const ends = new Int32Array(fans.count);
  fans.fanOf.forEach((fan, slot) => (ends[fan] ^= vertexAt(surface, slot, 1) ^ vertexAt(surface, slot, 2)));
  const tips = findTips(surface, fans, ends, ridgeAngle);
  for (let fan = 0; fan < fans.count; fan++) {
    const vertex = vertexAt(surface, fans.slots[fans.starts[fan]]);
    if (ends[fan] === 0 && (company[vertex] > 1 || tips[fan])) corners.add([vertex]);
  }
}

/**
 * A closed fan is a tip if the surface turns sharply across it. The facets of a coarse ball turn as much, so between
 * straight triangles the tip must also hold more of the Gaussian curvature than all its neighbours together.
 */
function findTips(
  surface: SimplexMesh,
  { count, fanOf, slots, starts }: Fans,
  ends: Int32Array,
  ridgeAngle: number,
): Uint8Array {
  const tangents = new SideTangents(surface);
  const [normal, mean] = [vector(), vector()];
  const normals = new Float64Array(3 * fanOf.length);
  const defects = new Float64Array(count);
  const tips = new Uint8Array(count);
  const sharp = ridgeAngle - ANGLE_NOISE;
  for (let fan = 0; fan < count; fan++) {
    if (ends[fan] !== 0) continue;
    let total = 0;
    mean.fill(0);
    for (let k = starts[fan]; k < starts[fan + 1]; k++) {
      const angle = tangents.normalAt((slots[k] / 3) | 0, slots[k] % 3, normal);
      normals.set(normal, 3 * k);
      addScaled(mean, angle, normal);
      total += angle;
    }
    normalize(mean);
    defects[fan] = 2 * Math.PI - total;
    let leastTilt = Math.PI;
    for (let k = starts[fan]; k < starts[fan + 1]; k++)
      leastTilt = Math.min(leastTilt, angleBetween(mean, load(normals, k, normal)));
    if (2 * leastTilt >= sharp) tips[fan] = leastTilt >= sharp ? SHARP : SUSPECT;
  }
  return tips.map((tip, fan) => {
    if (tip !== SUSPECT) return tip;
    let around = 0;
    for (let k = starts[fan]; k < starts[fan + 1]; k++)
      around += Math.abs(defects[fanOf[slots[k] - (slots[k] % 3) + ((slots[k] + 1) % 3)]]);
    return defects[fan] > around ? SHARP : 0;
  });
}
