import { Locator } from "../../mesh/locator.js";
import { boundingBox } from "../../mesh/mesh.js";
import { linearSimplices, type SimplexMesh } from "../../mesh/simplexMesh.js";

/** The sizes wanted in a region of the plane z = 0. */
export interface SizeMap {
  /** At a place in the region. */
  at(x: number, y: number): number;
  /** Anywhere, if the size varies from place to place. It may be anything outside the region. */
  probe?(x: number, y: number): number;
  /** At each point of the outline, if they spread inwards. */
  spread?: number[];
}

/** A seed keeps this many sizes away from the outline. */
const CLEARANCE = 0.55;
/** A rhombus with a corner this much finer than itself holds the rim of a fine zone. */
const RIM_RATIO = 3;
const ROW_HEIGHT = Math.sqrt(3) / 2;
const MOST_LEVELS = 50;

/**
 * Sows points in the region that the triangles cover, about as densely as the sizes ask. They are the centres of rhombi
 * that are quartered until they are small enough, so that where the size is `usual` they make equilateral triangles.
 */
export function sow(
  triangles: SimplexMesh,
  edges: SimplexMesh,
  sizes: SizeMap,
  usual: number,
  onSeed: (x: number, y: number, size: number) => void,
): void {
  const { points, nodes } = triangles;
  const region = new Locator(triangles);
  const corners = linearSimplices(
    0,
    new Int32Array(points.length / 3).map((_, point) => point),
    points,
  );
  const obstacles = [new Locator(edges), new Locator(corners)];
  let host = -1;

  /** At the place of the region that was last located. */
  const sizeThere = (): number => {
    let [x, y, spread] = [0, 0, 0];
    for (let i = 0; i < 3; i++) {
      const point = nodes[3 * host + i];
      x += region.weights[i] * points[3 * point];
      y += region.weights[i] * points[3 * point + 1];
      spread += region.weights[i] * (sizes.spread?.[point] ?? 0);
    }
    return Math.min(spread || Infinity, sizes.at(x, y));
  };

  const holdsRim = (x: number, y: number, side: number): boolean => {
    for (let corner = 0; sizes.probe && corner < 4; corner++) {
      const [along, up] = [((corner & 1) - 0.5) * side, ((corner >> 1) - 0.5) * side];
      const [cornerX, cornerY] = [x + along + up / 2, y + ROW_HEIGHT * up];
      if (!(RIM_RATIO * sizes.probe(cornerX, cornerY) < side)) continue;
      host = region.locate(cornerX, cornerY, 0, host);
      if (RIM_RATIO * sizeThere() < side) return true;
    }
    return false;
  };

  /** `clear` is no more than the distance from the centre to the outline. */
  const visit = (x: number, y: number, side: number, clear: number, level: number): void => {
    host = region.locate(x, y, 0, host);
    const outside = region.distance;
    if (outside > ROW_HEIGHT * side) return;
    const size = sizeThere();
    if (clear < CLEARANCE * size) {
      for (const obstacle of obstacles) obstacle.locate(x, y, 0, -1);
      clear = Math.min(obstacles[0].distance, obstacles[1].distance);
    }
    if (level < MOST_LEVELS && (side > Math.SQRT2 * size || holdsRim(x, y, side))) {
      for (let child = 0; child < 4; child++) {
        const [along, up] = [((child & 1) - 0.5) * (side / 2), ((child >> 1) - 0.5) * (side / 2)];
        visit(x + along + up / 2, y + ROW_HEIGHT * up, side / 2, clear - (ROW_HEIGHT * side) / 2, level + 1);
      }
    } else if (outside === 0 && clear >= CLEARANCE * size) onSeed(x, y, size);
  };

  const { low, high, diagonal } = boundingBox(points);
  const side = usual * 2 ** Math.ceil(Math.log2((1.5 * diagonal) / usual));
  visit((low[0] + high[0]) / 2, (low[1] + high[1]) / 2, side, 0, 0);
}
