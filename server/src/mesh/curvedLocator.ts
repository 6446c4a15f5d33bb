import { nearestInSimplex, simplexWeights } from "./barycentric.js";
import { ANY_LABEL, Locator } from "./locator.js";
import { curvedSimplices, SimplexMap } from "./simplexMap.js";
import type { SimplexMesh } from "./simplexMesh.js";

const NEWTON_STEPS = 20;
/** Newton's method doubles the digits, so a step this small leaves an error of rounding. */
const SETTLED = 1e-9;
const ON_FACET = -1e-10;
const CORNERS = Int32Array.of(0, 1, 2, 3);

/** Finds the simplex and the weights that a mesh of any order maps to a point, or else to the nearest place. */
export class CurvedLocator {
  /** The barycentric weights of the last answer. */
  readonly weights = new Float64Array(4);
  readonly straight: Locator;
  readonly curved: Uint8Array;
  private readonly map: SimplexMap;
  private readonly visited: Int32Array;
  private search = 0;
  private readonly trial = new Float64Array(4);
  /** The weights that the point would have if the simplex went on beyond its facets. */
  private readonly beyond = new Float64Array(4);
  private readonly next = new Float64Array(4);
  private readonly place = new Float64Array(3);
  private readonly target = new Float64Array(3);
  private readonly tangentSimplex = new Float64Array(12);

  constructor(
    readonly mesh: SimplexMesh,
    neighbours?: Int32Array,
  ) {
    this.straight = new Locator(mesh, neighbours);
    this.curved = curvedSimplices(mesh);
    this.map = new SimplexMap(mesh);
    this.visited = new Int32Array(this.curved.includes(1) ? mesh.count : 0);
  }

  /** As `Locator.locate`. It walks on from the straight simplex, since a thin curved one may lie far from its chord. */
  locate(point: Float64Array, hint: number, label = ANY_LABEL): number {
    const { straight, visited, weights, trial, beyond } = this;
    const { dim, labels } = this.mesh;
    let found = straight.locate(point[0], point[1], point[2], hint, label);
    for (let i = 0; i <= dim; i++) trial[i] = weights[i] = straight.weights[i];
    if (found < 0 || !visited.length || (!this.curved[found] && straight.distance === 0)) return found;

    this.search++;
    let least = Infinity;
    for (let simplex = found; simplex >= 0;) {
      visited[simplex] = this.search;
      const squared = this.invert(simplex, point);
      if (squared < least) {
        least = squared;
        found = simplex;
        weights.set(trial);
      }
      let onward = -1;
      for (let i = 0, lowest = ON_FACET; i <= dim; i++) {
        const other = straight.neighbours[simplex * (dim + 1) + i];
        if (!(beyond[i] < lowest) || other < 0 || visited[other] === this.search) continue;
        if (label !== ANY_LABEL && labels[other] !== label) continue;
        lowest = beyond[i];
        onward = other;
      }
      simplex = onward;
      trial.fill(1 / (dim + 1));
    }
    return found;
  }

  /** Moves `weights` to a point close by in the same simplex, or outside it by less than `slack` in any weight. */
  shift(simplex: number, point: Float64Array, slack: number): void {
    this.trial.set(this.weights);
    this.invert(simplex, point);
    let near = true;
    for (let i = 0; i <= this.mesh.dim; i++) near &&= this.beyond[i] > -slack;
    this.weights.set(near ? this.beyond : this.trial);
  }

  /** Gauss-Newton from `trial`, which stays in the simplex. Returns the squared distance that is left. */
  private invert(simplex: number, point: Float64Array): number {
    const { map, trial, next, target, tangentSimplex } = this;
    const { dim, width, nodes, points } = this.mesh;
    if (!this.curved[simplex]) {
      simplexWeights(points, dim, nodes, simplex * width, point, this.beyond);
      return nearestInSimplex(points, dim, nodes, simplex * width, point, trial);
    }
    let squared = Infinity;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      map.place(simplex, trial, 0, this.place);
      const tangents = map.differentiate(simplex, trial, 0);
      squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        target[axis] = point[axis] - points[3 * nodes[simplex * width] + axis] - map.offset[axis];
        squared += target[axis] ** 2;
        for (let j = 0; j < dim; j++)
          target[axis] += trial[j + 1] * (tangentSimplex[3 * j + 3 + axis] = tangents[3 * j + axis]);
      }
      const predicted = nearestInSimplex(tangentSimplex, dim, CORNERS, 0, target, next);
      let moved = 0;
      for (let i = 0; i <= dim; i++) moved += Math.abs(next[i] - trial[i]);
      trial.set(next);
      if (moved > SETTLED) continue;
      squared = predicted;
      break;
    }
    simplexWeights(tangentSimplex, dim, CORNERS, 0, target, this.beyond);
    return squared;
  }
}
