import { addScaled, angleBetween, between, cross, dot, load, normalize, vector } from "../../numeric/vector.js";
import { IntList } from "../../support/arrays.js";
import { FanRings, type Fans } from "../classify/fans.js";
import { vertexAt } from "../classify/sides.js";
import type { SideTable } from "../classify/sideTable.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { FacetSpread } from "./facetSpread.js";
import { QuadricFit } from "./quadricFit.js";
import { straightenRulings } from "./rulings.js";

/** A corner from which every facet leans away by this much is the tip of a cone. */
const TIP_TILT = Math.PI / 8;
const SETTLED = 1e-4;

/**
 * A unit normal for each fan of a triangle surface, or zero at the tip of a cone. It is that of a quadric fitted to two
 * rings of vertices, which is exact on spheres and cylinders however stretched the triangles, and at a rim too.
 */
export function estimateNormals(surface: SimplexMesh, fans: Fans, corners: SideTable): Float64Array {
  const rings = new FanRings(surface, fans);
  const rough = roughNormals(surface, rings, corners);
  const normals = rough.slice();
  const fit = new QuadricFit(surface.points);
  const facets = new FacetSpread(surface, rings);
  const [first, normal, other] = [vector(), vector(), vector()];
  const vertices = new IntList();
  for (let fan = 0; fan < fans.count; fan++) {
    if (dot(load(rough, fan, first), first) === 0) continue;
    const near = rings.gather(fan, 2);
    let spread = 0;
    vertices.length = 0;
    for (let k = 0; k < rings.found.length; k++) {
      vertices.push(rings.vertexOf(rings.found.items[k]));
      if (k < near) spread = Math.max(spread, angleBetween(first, load(rough, rings.found.items[k], other)));
    }
    normal.set(first);
    // A cylinder has the fitted form only about its true normal, so a fit that turns much is made again.
    for (let round = 0; round < 2 && (round === 0 || angleBetween(first, normal) * spread > SETTLED); round++) {
      fit.improve(rings.vertexOf(fan), vertices, near, normal);
      facets.confine(fan, near, normal);
    }
    if (angleBetween(first, normal) <= 2 * TIP_TILT) normals.set(normal, 3 * fan);
  }
  straightenRulings(surface.points, rings, normals);
  return normals;
}

/** The facets' normals with the weights of Max (1999). */
function roughNormals(surface: SimplexMesh, rings: FanRings, corners: SideTable): Float64Array {
  const { points } = surface;
  const { count, starts, slots } = rings.fans;
  const normals = new Float64Array(3 * count);
  const [a, b, facet, sum] = [vector(), vector(), vector(), vector()];
  const facetAt = (slot: number): Float64Array => {
    const vertex = vertexAt(surface, slot);
    between(points, vertex, vertexAt(surface, slot, 1), a);
    return cross(a, between(points, vertex, vertexAt(surface, slot, 2), b), facet);
  };
  for (let fan = 0; fan < count; fan++) {
    sum.fill(0);
    for (let k = starts[fan]; k < starts[fan + 1]; k++) {
      if (dot(facetAt(slots[k]), facet) > 0) addScaled(sum, 1 / (dot(a, a) * dot(b, b)), facet);
    }
    normalize(sum);
    let tip = corners.find([rings.vertexOf(fan)]) >= 0;
    for (let k = starts[fan]; tip && k < starts[fan + 1]; k++) tip = angleBetween(sum, facetAt(slots[k])) >= TIP_TILT;
    if (!tip) normals.set(sum, 3 * fan);
  }
  return normals;
}
