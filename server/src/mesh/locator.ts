import { BoxTree, type BoxVisitor } from "../numeric/boxTree.js";
import { nearestInSimplex, planarWeights, simplexWeights, tetrahedronWeights } from "./barycentric.js";
import { isPlanar, type SimplexMesh } from "./simplexMesh.js";
import { facetNeighbours } from "./topology.js";

export const ANY_LABEL = -1;

/** A weight this far below zero is rounding. */
const ON_FACET = -1e-12;
/** After so many steps, leave by any facet that faces the point: always taking the best one can go round in a circle. */
const GREEDY_STEPS = 24;
/** `follow` believes a walk that ends this near to the point, as a share of the simplex's longest edge. */
const TRUSTED_GAP = 0.1;

/**
 * Finds the straight simplex that holds a point, or else the nearest one. It walks from a hint, and builds a tree only
 * when a walk fails. To rebuild it on another thread, post `mesh` and `neighbours`.
 */
export class Locator {
  /** The barycentric weights of the last answer: never negative, and summing to 1. */
  readonly weights = new Float64Array(4);
  /** From the last point to its simplex. For planar triangles, z is left out. */
  distance = 0;

  private readonly point = new Float64Array(3);
  private readonly trial = new Float64Array(4);
  private readonly planar: boolean;
  /** Whether the simplices fill their space, so that positive weights prove that the point is inside. */
  private readonly solid: boolean;
  private readonly maxSteps: number;
  private readonly nearest: BoxVisitor = { reachSquared: 0, visit: (simplex) => this.visit(simplex) };
  private tree: BoxTree | undefined;
  private label = ANY_LABEL;
  private found = -1;
  private arrived = false;
  private walkedFromTree = false;

  constructor(
    readonly mesh: SimplexMesh,
    readonly neighbours = facetNeighbours(mesh),
  ) {
    this.planar = mesh.dim === 2 && mesh.count > 0 && isPlanar(mesh);
    this.solid = this.planar || mesh.dim === 3;
    this.maxSteps = 64 + 4 * Math.ceil(Math.sqrt(mesh.count));
  }

  /**
   * The simplex that holds the point or is nearest to it, among those with this label; -1 if there is none.
   * `hint` is a simplex nearby, or -1.
   */
  locate(x: number, y: number, z: number, hint: number, label = ANY_LABEL): number {
    return this.walkFrom(x, y, z, hint, label) ? this.found : this.searchTree();
  }

  /**
   * As `locate`, for a point that moved a little from `hint`. Where it has just left the boundary or a surface, the
   * answer is the simplex beside it on the hint's own sheet, with no proof that no other is nearer.
   */
  follow(x: number, y: number, z: number, hint: number, label = ANY_LABEL): number {
    return this.walkFrom(x, y, z, hint, label) || this.endedBeside() ? this.found : this.searchTree();
  }

  /** Whether the walk reached the point. If not, it leaves the best that it knows as the answer. */
  private walkFrom(x: number, y: number, z: number, hint: number, label: number): boolean {
    const { mesh, point } = this;
    point[0] = x;
    point[1] = y;
    point[2] = this.planar ? mesh.points[3 * mesh.nodes[0] + 2] : z;
    this.label = label;
    this.found = -1;
    this.distance = Infinity;
    if (hint < 0 || (label !== ANY_LABEL && mesh.labels[hint] !== label)) return false;
    return this.consider(this.walk(hint));
  }

  private walk(start: number): number {
    const { neighbours, point, trial, label, planar, maxSteps } = this;
    const { dim, width, nodes, points, labels } = this.mesh;
    const corners = dim + 1;
    let simplex = start;
    let previous = -1;
    for (let step = 0; step < maxSteps; step++) {
      const at = simplex * width;
      if (dim === 3) tetrahedronWeights(points, nodes, at, point, trial);
      else if (planar) planarWeights(points, nodes[at], nodes[at + 1], nodes[at + 2], point, trial);
      else simplexWeights(points, dim, nodes, at, point, trial);

      let inside = true;
      let next = -1;
      let lowest = 0;
      for (let i = 0; i < corners; i++) {
        if (trial[i] >= ON_FACET) continue;
        inside = false;
        const other = neighbours[simplex * corners + i];
        if (other < 0 || other === previous || (label !== ANY_LABEL && labels[other] !== label)) continue;
        const score = step < GREEDY_STEPS ? trial[i] : -1 - (Math.imul(step ^ other, 0x9e3779b1) >>> 16);
        if (score >= lowest) continue;
        lowest = score;
        next = other;
      }
      this.arrived = inside;
      if (next < 0) break;
      previous = simplex;
      simplex = next;
    }
    return simplex;
  }

  /** Makes the simplex the answer if it is the nearest so far, and says whether the search is over. */
  private consider(simplex: number): boolean {
    const { point, trial, weights } = this;
    const { dim, width, nodes, points } = this.mesh;
    const inside = this.arrived && this.solid;
    const distance = inside ? 0 : Math.sqrt(nearestInSimplex(points, dim, nodes, simplex * width, point, trial));
    if (!(distance < this.distance)) return false;
    this.found = simplex;
    this.distance = distance;
    let sum = 0;
    for (let i = 0; i <= dim; i++) sum += weights[i] = trial[i] > 0 ? trial[i] : 0;
    if (sum !== 1) for (let i = 0; i <= dim; i++) weights[i] /= sum;
    return inside || distance <= 8 * Number.EPSILON * (Math.abs(point[0]) + Math.abs(point[1]) + Math.abs(point[2]));
  }

  /** Whether the nearest point lies well within a surface's simplex or a boundary facet, and is close. */
  private endedBeside(): boolean {
    const { found, weights, neighbours, label } = this;
    const { dim, width, nodes, points, labels } = this.mesh;
    if (found < 0) return false;
    let longest = 0;
    for (let i = 0; i <= dim; i++) {
      if (weights[i] === 0) {
        const other = neighbours[found * (dim + 1) + i];
        if (other >= 0 && (label === ANY_LABEL || labels[other] === label)) return false;
        continue;
      }
      for (let j = 0; j < i; j++) {
        if (weights[j] === 0) continue;
        const a = 3 * nodes[found * width + i];
        const b = 3 * nodes[found * width + j];
        let square = 0;
        for (let axis = 0; axis < 3; axis++) square += (points[a + axis] - points[b + axis]) ** 2;
        if (square > longest) longest = square;
      }
    }
    return this.distance ** 2 <= TRUSTED_GAP ** 2 * longest;
  }

  private searchTree(): number {
    this.tree ??= simplexTree(this.mesh);
    this.walkedFromTree = false;
    this.nearest.reachSquared = this.distance ** 2;
    this.tree.search(this.point, this.point, this.nearest);
    return this.found;
  }

  private visit(simplex: number): void {
    if (this.label !== ANY_LABEL && this.mesh.labels[simplex] !== this.label) return;
    this.arrived = false;
    let done = this.consider(simplex);
    if (!done && !this.walkedFromTree) {
      // The boxes of slanted slivers overlap by the thousand, and a walk gets through them sooner.
      this.walkedFromTree = true;
      done = this.consider(this.walk(simplex));
    }
    this.nearest.reachSquared = done ? -1 : this.distance ** 2;
  }
}

/** A tree of the boxes round the simplices' corners. */
export function simplexTree({ dim, count, width, nodes, points }: SimplexMesh, margin = 0): BoxTree {
  return new BoxTree(count, (simplex, box) => {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 0; i <= dim; i++) {
        const value = points[3 * nodes[simplex * width + i] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      box[axis] = low - margin;
      box[axis + 3] = high + margin;
    }
  });
}
