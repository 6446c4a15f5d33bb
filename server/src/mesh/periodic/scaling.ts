import { mapVector } from "../../numeric/affine.js";
import { addScaled, dot, load, norm, vector, type Vector } from "../../numeric/vector.js";
import { boundingBox, type PeriodicLink } from "../mesh.js";

/** Of the mesh's diagonal. */
const TOLERANCE = 1e-6;

/** The link for nodes whose coordinates were multiplied by `factor`: of its map, only the translation changes. */
export function scaledLink(link: PeriodicLink, factor: number): PeriodicLink {
  const affine = link.affine?.map((entry, at) => (at < 12 && at % 4 === 3 ? factor * entry : entry));
  return affine ? { ...link, affine } : link;
}

/** Gmsh applies Mesh.ScalingFactor to the nodes that it writes, but not to the maps. Finds that factor, and applies it. */
export function linksToScale(links: PeriodicLink[], points: Float64Array): PeriodicLink[] {
  if (!links.length) return links;
  const tolerance = TOLERANCE * boundingBox(points).diagonal;
  const fits = (factor: number): boolean => {
    for (const [stated, shown] of translations(links, points))
      if (!(norm(addScaled(shown, -factor, stated)) <= tolerance)) return false;
    return true;
  };
  if (fits(1)) return links;
  let [longest, factor] = [0, 1];
  for (const [stated, shown] of translations(links, points)) {
    const square = dot(stated, stated);
    if (square > longest) [longest, factor] = [square, Number((dot(stated, shown) / square).toPrecision(12))];
  }
  return factor > 0 && fits(factor) ? links.map((link) => scaledLink(link, factor)) : links;
}

/** For each pair of nodes, the translation that its map states and the one that it shows. The vectors are reused. */
function* translations(links: PeriodicLink[], points: Float64Array): Generator<[Vector, Vector]> {
  const [image, copy] = [vector(), vector()];
  for (const { affine, pairs } of links) {
    if (!affine) continue;
    const map = Float64Array.from(affine);
    const stated = Float64Array.of(map[3], map[7], map[11]);
    for (let k = 0; k < pairs.length; k += 2) {
      mapVector(map, load(points, pairs[k + 1], image), image);
      yield [stated, addScaled(load(points, pairs[k], copy), -1, image)];
    }
  }
}
