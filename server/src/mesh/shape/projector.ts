import { BoxTree, type BoxVisitor } from "../../numeric/boxTree.js";
import { dot, vector, type Vector } from "../../numeric/vector.js";
import { nearestInSimplex, simplexWeights } from "../barycentric.js";
import { ANY_LABEL } from "../locator.js";
import { referenceSimplex } from "../reference.js";
import type { SimplexMesh } from "../simplexMesh.js";
import { facetNeighbours } from "../topology.js";
import { PolynomialMaps } from "./polynomialMaps.js";

const MOST_STEPS = 40;
const MOST_ITERATIONS = 20;
/** A walk is believed if it ends this near to the point, as a share of the simplex's size. */
const TRUSTED_GAP = 0.25;
/** The iteration ends when its step is this share of the distance that is left, or is lost in rounding. */
const SETTLED = 1e-3;
const ROUNDING = 1e-13;
/** Where a walk does not stop to look at the curved simplex, because a straight weight is below this. */
const FAR_OUTSIDE = -0.3;
const CORNERS = Int32Array.of(0, 1, 2);

/** Finds the nearest place on curved lines or triangles of any order: by a walk from a hint, else through a tree. */
export class Projector {
  /** The barycentric weights of the last answer in its simplex. */
  readonly weights = new Float64Array(3);

  private readonly maps: PolynomialMaps;
  private readonly neighbours: Int32Array;
  /** How far each simplex strays from the straight one on its corners, at most. */
  private readonly bulges: Float64Array;
  private readonly trees = new Map<number, { tree: BoxTree; simplices: Int32Array }>();
  private readonly visitor: BoxVisitor = { reachSquared: 0, visit: (item) => this.visit(this.searched[item]) };
  private byLabel: Map<number, number[]> | undefined;
  private searched: Int32Array = CORNERS;

  private readonly point = vector();
  private readonly wanted = vector();
  private readonly local = vector();
  private readonly direction = vector();
  private readonly trial = new Float64Array(3);
  private readonly next = new Float64Array(3);
  /** The corners of the flat simplex that touches the curved one at `trial`. */
  private readonly tangent = new Float64Array(9);
  private found = -1;

  constructor(private readonly mesh: SimplexMesh) {
    this.maps = new PolynomialMaps(mesh);
    this.neighbours = facetNeighbours(mesh);
    this.bulges = measureBulges(mesh);
  }

  /** As `Shape.project`, among the simplices with this label. Hints are simplices. Returns -1 if there is none. */
  project(label: number, point: Vector, direction: Vector, hint: number): number {
    const { mesh, maps, visitor, weights } = this;
    for (let axis = 0; axis < 3; axis++) {
      this.point[axis] = point[axis];
      this.wanted[axis] = direction[axis];
    }
    this.found = -1;
    visitor.reachSquared = Infinity;
    const usable = hint >= 0 && hint < mesh.count && (label === ANY_LABEL || mesh.labels[hint] === label);
    if (!usable || !this.walk(hint, label)) this.search(label);
    if (this.found < 0) {
      this.wanted.fill(0);
      this.search(label);
      if (this.found < 0) return -1;
    }
    maps.evaluate(this.found, weights[1], weights[2]);
    const origin = 3 * mesh.nodes[this.found * mesh.width];
    for (let axis = 0; axis < 3; axis++) point[axis] = mesh.points[origin + axis] + maps.offset[axis];
    maps.direction(direction);
    return this.found;
  }

  /** Whether the walk reached a foot of the point that is close to it. If not, it leaves the best that it saw. */
  private walk(start: number, label: number): boolean {
    const { neighbours, trial, point, maps } = this;
    const { dim, width, nodes, points, labels } = this.mesh;
    for (let step = 0, simplex = start, previous = -1; step < MOST_STEPS; step++) {
      simplexWeights(points, dim, nodes, simplex * width, point, trial);
      let exit = lowest(trial, dim);
      let other = neighbours[simplex * (dim + 1) + exit];
      if (!(trial[exit] < FAR_OUTSIDE) || other < 0 || other === previous) {
        const squared = this.settle(simplex);
        const taken = this.consider(simplex, squared);
        const size = dot(maps.alongU, maps.alongU);
        exit = lowest(trial, dim);
        if (trial[exit] > 0 || squared <= ROUNDING ** 2 * size) return taken && squared <= TRUSTED_GAP ** 2 * size;
        other = neighbours[simplex * (dim + 1) + exit];
        if (other === previous && trial[(exit + 1) % 3] === 0 && dim === 2)
          other = neighbours[3 * simplex + ((exit + 1) % 3)];
      }
      if (other < 0 || other === previous || (label !== ANY_LABEL && labels[other] !== label)) break;
      previous = simplex;
      simplex = other;
    }
    return false;
  }

  private search(label: number): void {
    const { tree, simplices } = this.trees.get(label) ?? this.plant(label);
    this.searched = simplices;
    if (simplices.length) tree.search(this.point, this.point, this.visitor);
  }

  private visit(simplex: number): void {
    const { dim, width, nodes, points } = this.mesh;
    const straight = Math.sqrt(nearestInSimplex(points, dim, nodes, simplex * width, this.point, this.trial));
    const least = Math.max(0, straight - this.bulges[simplex]);
    if (least * least < this.visitor.reachSquared) this.consider(simplex, this.settle(simplex));
  }

  /** Makes `trial` the answer if it is the nearest so far on a sheet that runs the right way. */
  private consider(simplex: number, squared: number): boolean {
    if (!(squared <= this.visitor.reachSquared) || dot(this.maps.direction(this.direction), this.wanted) < 0)
      return false;
    this.found = simplex;
    this.visitor.reachSquared = squared;
    for (let i = 0; i < 3; i++) this.weights[i] = this.trial[i];
    return true;
  }

  /** Moves `trial` to the simplex's nearest place by Gauss-Newton steps, and returns the squared distance. */
  private settle(simplex: number): number {
    const { maps, trial, next, tangent, local } = this;
    const { offset, alongU, alongV } = maps;
    const { dim, width, nodes, points } = this.mesh;
    for (let axis = 0; axis < 3; axis++) local[axis] = this.point[axis] - points[3 * nodes[simplex * width] + axis];
    clampWeights(trial, dim);
    for (let iteration = 0, damping = 1, before = Infinity; ; iteration++) {
      maps.evaluate(simplex, trial[1], trial[2]);
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        squared += (local[axis] - offset[axis]) ** 2;
        tangent[axis] = offset[axis] - trial[1] * alongU[axis] - trial[2] * alongV[axis];
        tangent[3 + axis] = tangent[axis] + alongU[axis];
        tangent[6 + axis] = tangent[axis] + alongV[axis];
      }
      nearestInSimplex(tangent, dim, CORNERS, 0, local, next);
      let step = 0;
      for (let axis = 0; axis < 3; axis++)
        step += ((next[1] - trial[1]) * alongU[axis] + (next[2] - trial[2]) * alongV[axis]) ** 2;
      const small = SETTLED ** 2 * squared + ROUNDING ** 2 * dot(alongU, alongU);
      if (!(step > small) || iteration === MOST_ITERATIONS) return squared;
      // From further off than the radius of curvature, whole steps overshoot.
      if (squared > before) damping /= 2;
      before = squared;
      for (let i = 0; i < 3; i++) trial[i] = (1 - damping) * trial[i] + damping * next[i];
    }
  }

  private plant(label: number): { tree: BoxTree; simplices: Int32Array } {
    const { dim, width, nodes, points } = this.mesh;
    const simplices = this.simplicesOf(label);
    const tree = new BoxTree(simplices.length, (item, box) => {
      const simplex = simplices[item];
      for (let axis = 0; axis < 3; axis++) {
        const at = (corner: number): number => points[3 * nodes[simplex * width + corner] + axis];
        box[axis] = Math.min(at(0), at(1), at(dim)) - this.bulges[simplex];
        box[axis + 3] = Math.max(at(0), at(1), at(dim)) + this.bulges[simplex];
      }
    });
    this.trees.set(label, { tree, simplices });
    return { tree, simplices };
  }

  private simplicesOf(label: number): Int32Array {
    const { count, labels } = this.mesh;
    if (label === ANY_LABEL) return new Int32Array(count).map((_, simplex) => simplex);
    this.byLabel ??= groupByLabel(labels, count);
    return Int32Array.from(this.byLabel.get(label) ?? []);
  }
}

function groupByLabel(labels: Int32Array, count: number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let simplex = 0; simplex < count; simplex++) {
    const group = groups.get(labels[simplex]);
    if (group) group.push(simplex);
    else groups.set(labels[simplex], [simplex]);
  }
  return groups;
}

function lowest(weights: Float64Array, dim: number): number {
  const first = weights[1] < weights[0] ? 1 : 0;
  return dim === 2 && weights[2] < weights[first] ? 2 : first;
}

function clampWeights(weights: Float64Array, dim: number): void {
  let sum = 0;
  for (let i = 0; i < 3; i++) sum += weights[i] = i <= dim && weights[i] > 0 && weights[i] < Infinity ? weights[i] : 0;
  if (sum === 0) weights[0] = 1;
  else for (let i = 0; i < 3; i++) weights[i] /= sum;
}

/** Twice the largest displacement of a node, which covers the overshoot of Lagrange polynomials between nodes. */
function measureBulges({ dim, order, count, width, nodes, points }: SimplexMesh): Float64Array {
  const { barycentric } = referenceSimplex(dim, order);
  return new Float64Array(count).map((_, simplex) => {
    const at = simplex * width;
    let largest = 0;
    for (let node = dim + 1; node < width; node++) {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        let gap = 0;
        for (let i = 0; i <= dim; i++)
          gap +=
            barycentric[node * (dim + 1) + i] *
            (points[3 * nodes[at + i] + axis] - points[3 * nodes[at + node] + axis]);
        squared += gap * gap;
      }
      largest = Math.max(largest, squared);
    }
    return 2 * Math.sqrt(largest);
  });
}
