import { Locator } from "../mesh/locator.js";
import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import type { Incidence } from "../mesh/topology.js";
import { addScaled, load, norm, reject, vector, type Vector } from "../numeric/vector.js";

/** A wall's bulge fades out over this many times its height, which squeezes a layer by a third at most. */
const REACH = 6;

export interface Layers {
  cells: SimplexMesh;
  /** Their curved facets. */
  walls: SimplexMesh;
  /** The points of the straight cells. */
  straight: Float64Array;
  normals: Float64Array;
  follows(node: number): boolean;
  /** Called for a node that has moved. Returns it, and those that it has moved alike. */
  share(node: number): Iterable<number>;
}

/**
 * Bends the layers that are thinner than a wall's bulge along with the wall: each node takes the displacement of its
 * foot there, fading with distance. It spreads from the `tangled` cells, and returns all that it changed.
 */
export function bendLayers(layers: Layers, around: Incidence, tangled: readonly number[]): Set<number> {
  const { walls, straight, normals } = layers;
  const { dim, order, width, nodes, points } = layers.cells;
  const changed = new Set<number>();
  if (!walls.count || !tangled.length) return changed;
  const wall = new Wall(walls, straight);
  const shares = new Map<number, number>();
  const shareOf = (corner: number): number => {
    const share = shares.get(corner) ?? wall.shareAt(corner);
    shares.set(corner, share);
    return share;
  };

  const { barycentric } = referenceSimplex(dim, order);
  const [cells, moved] = [new Set(tangled), new Set<number>()];
  const [place, normal] = [vector(), vector()];
  for (const cell of cells) {
    const corners = [...nodes.subarray(cell * width, cell * width + dim + 1)];
    const inLayer = corners.filter((corner) => !wall.has(corner) && shareOf(corner) > 0);
    if (!inLayer.length) continue;
    for (const corner of inLayer)
      for (const other of around.items.subarray(around.starts[corner], around.starts[corner + 1])) cells.add(other);
    for (let i = 0; i < width; i++) {
      const node = nodes[cell * width + i];
      if (moved.has(node) || !layers.follows(node)) continue;
      const share = corners.reduce((sum, corner, j) => sum + barycentric[i * (dim + 1) + j] * shareOf(corner), 0);
      const displacement = reject(wall.displacementAt(node), load(normals, node, normal));
      points.set(addScaled(load(straight, node, place), share, displacement), 3 * node);
      for (const twin of layers.share(node)) {
        moved.add(twin);
        for (let k = around.starts[twin]; k < around.starts[twin + 1]; k++) changed.add(around.items[k]);
      }
    }
  }
  return changed;
}

/** Curved facets, seen from the straight mesh. */
class Wall {
  private readonly locator: Locator;
  /** For each corner of a facet, the largest displacement on the facets round it. */
  private readonly bulges = new Map<number, number>();
  private readonly basis: Float64Array;
  private readonly displacement = vector();
  private facet = -1;

  constructor(
    private readonly facets: SimplexMesh,
    private readonly straight: Float64Array,
  ) {
    const { dim, count, width, nodes, points } = facets;
    this.locator = new Locator({ ...facets, points: straight });
    this.basis = new Float64Array(width);
    const [now, before] = [vector(), vector()];
    for (let at = 0; at < count * width; at += width) {
      const own = nodes.subarray(at, at + width);
      let bulge = 0;
      for (const node of own)
        bulge = Math.max(bulge, norm(addScaled(load(points, node, now), -1, load(straight, node, before))));
      for (const corner of own.subarray(0, dim + 1))
        this.bulges.set(corner, Math.max(bulge, this.bulges.get(corner) ?? 0));
    }
  }

  has(corner: number): boolean {
    return this.bulges.has(corner);
  }

  /** How much of the wall's displacement reaches a node. */
  shareAt(node: number): number {
    if (this.has(node)) return 1;
    const { dim, width, nodes } = this.facets;
    const { weights, distance } = this.findFoot(node);
    let bulge = 0;
    for (let i = 0; i <= dim; i++) bulge += weights[i] * (this.bulges.get(nodes[this.facet * width + i]) ?? 0);
    return distance < REACH * bulge ? (1 - distance / (REACH * bulge)) ** 2 : 0;
  }

  displacementAt(node: number): Vector {
    const { dim, order, width, nodes, points } = this.facets;
    const { basis, displacement, straight } = this;
    referenceSimplex(dim, order).basis(this.findFoot(node).weights, 0, basis);
    displacement.fill(0);
    for (let i = 0; i < width; i++) {
      const at = 3 * nodes[this.facet * width + i];
      for (let axis = 0; axis < 3; axis++) displacement[axis] += basis[i] * (points[at + axis] - straight[at + axis]);
    }
    return displacement;
  }

  private findFoot(node: number): Locator {
    const { straight } = this;
    this.facet = this.locator.locate(straight[3 * node], straight[3 * node + 1], straight[3 * node + 2], this.facet);
    return this.locator;
  }
}
