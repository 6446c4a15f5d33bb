import { simplexWeights } from "../../mesh/barycentric.js";
import { SideTable } from "../../mesh/classify/sideTable.js";
import { facetCorners } from "../../mesh/classify/sides.js";
import { SideTangents } from "../../mesh/classify/turns.js";
import type { Shape } from "../../mesh/complex.js";
import { simplexTree } from "../../mesh/locator.js";
import { facetDirection, type SimplexMesh } from "../../mesh/simplexMesh.js";
import type { BoxTree, BoxVisitor } from "../../numeric/boxTree.js";
import { addScaled, angleBetween, cross, dot, load, normalize, vector, type Vector } from "../../numeric/vector.js";

/** Two walls make a gap only where they face each other to within this angle (Bawin 2024, 8.3.2). */
const FACING = Math.PI / 8;
const ON_EDGE = -1e-9;
/** How far rounding may take a ray from a tilted plane, as a share of its length. */
const OFF_PLANE = 1e-6;

/** Measures gaps between the walls of a domain, inside it and outside, along their normals. */
export class GapGauge {
  /** The wall across the last gap, and the place on it. */
  opposite = -1;
  readonly hit = vector();

  private readonly tree: BoxTree;
  private readonly wedges: Map<string, number>;
  private readonly visitor: BoxVisitor = { reachSquared: 0, visit: (wall) => this.visit(wall) };
  private readonly origin = vector();
  private readonly ray = vector();
  private readonly normal = vector();
  private readonly foot = vector();
  private readonly trial = vector();
  private readonly weights = new Float64Array(3);
  private readonly hints = [-1, -1];
  private own = -1;

  /** `walls` are triangles, or lines in a plane with the unit normal `plane`. */
  constructor(
    private readonly walls: SimplexMesh,
    private readonly shape: Shape,
    /** Wider gaps are of no interest. */
    private readonly widest: number,
    private readonly plane?: Vector,
  ) {
    this.tree = simplexTree(walls, OFF_PLANE * widest);
    this.wedges = findWedges(walls);
  }

  /** The width of the gap on one side (1 or -1) of a point of a wall; infinite if there is none. */
  widthAt(wall: number, point: Vector, side: number): number {
    const { origin, ray, normal, foot, trial, visitor, walls } = this;
    origin.set(point);
    foot.set(point);
    this.settle(wall, foot, ray, 0);
    for (let axis = 0; axis < 3; axis++) ray[axis] *= side;
    this.own = wall;
    this.opposite = -1;
    visitor.reachSquared = this.widest ** 2;
    this.tree.cast(origin, ray, visitor);
    if (this.opposite < 0) return Infinity;

    trial.set(this.hit);
    this.settle(this.opposite, trial, normal, 1);
    const angle = Math.acos(Math.min(1, Math.abs(dot(normal, ray))));
    // Walls that close in as they do at a sharp edge between them only lead to that edge.
    const wedge = this.wedges.size
      ? this.wedges.get(pairKey(walls.labels[wall], walls.labels[this.opposite]))
      : undefined;
    if (angle > Math.min(FACING, (wedge ?? Infinity) / 2)) return Infinity;
    const width = dot(addScaled(trial, -1, foot), ray);
    return width > 0 ? width : Math.sqrt(visitor.reachSquared);
  }

  /** Moves a point of a wall to the shape, and gives the unit normal there. */
  private settle(wall: number, point: Vector, normal: Vector, end: number): void {
    const patch = this.walls.labels[wall];
    normalize(facetDirection(this.walls, wall, normal));
    if (!this.shape.isFlat(patch)) this.hints[end] = this.shape.project(patch, point, normal, this.hints[end]);
    this.tangentToNormal(normal);
  }

  private tangentToNormal(direction: Vector): Vector {
    return this.plane ? cross(direction, this.plane, direction) : direction;
  }

  private visit(wall: number): void {
    if (wall === this.own) return;
    const { origin, ray, normal, trial, weights, visitor } = this;
    const { dim, width, nodes, points } = this.walls;
    this.tangentToNormal(facetDirection(this.walls, wall, normal));
    const distance = dot(addScaled(load(points, nodes[wall * width], trial), -1, origin), normal) / dot(ray, normal);
    // Walls that coincide, as the two lips of a crack do, are no gap.
    if (!(distance > 1e-9 * this.widest && distance * distance < visitor.reachSquared)) return;
    for (let axis = 0; axis < 3; axis++) trial[axis] = origin[axis] + distance * ray[axis];
    simplexWeights(points, dim, nodes, wall * width, trial, weights);
    for (let i = 0; i <= dim; i++) if (!(weights[i] >= ON_EDGE)) return;
    visitor.reachSquared = distance * distance;
    this.opposite = wall;
    this.hit.set(trial);
  }
}

function pairKey(a: number, b: number): string {
  return `${Math.min(a, b)} ${Math.max(a, b)}`;
}

/** For each pair of patches that meet like the faces of a knife, the least angle between them there. */
function findWedges(walls: SimplexMesh): Map<string, number> {
  const { dim, count, labels } = walls;
  const wedges = new Map<string, number>();
  const rims = new SideTable(dim - 1);
  const lastSlot = new Int32Array(count * (dim + 1)).fill(-1);
  const slotBefore = new Int32Array(lastSlot.length);
  const tangents = new SideTangents(walls);
  const [corners, mine, theirs] = [new Int32Array(dim), vector(), vector()];
  for (let slot = 0; slot < lastSlot.length; slot++) {
    const wall = (slot / (dim + 1)) | 0;
    const rim = rims.add(facetCorners(walls, wall, slot % (dim + 1), corners));
    slotBefore[slot] = lastSlot[rim];
    lastSlot[rim] = slot;
    for (let other = slotBefore[slot]; other >= 0; other = slotBefore[other]) {
      const beside = (other / (dim + 1)) | 0;
      tangents.inward(wall, slot % (dim + 1), false, mine);
      tangents.inward(beside, other % (dim + 1), false, theirs);
      const angle = angleBetween(mine, theirs);
      if (angle > 2 * FACING) continue;
      const key = pairKey(labels[wall], labels[beside]);
      wedges.set(key, Math.min(angle, wedges.get(key) ?? angle));
    }
  }
  return wedges;
}
