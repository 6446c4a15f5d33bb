import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { simplicesAtPoints, type Incidence } from "../mesh/topology.js";
import { minimise, type Effort, type Landscape } from "../numeric/lbfgs.js";
import { IntList, withRoom } from "../support/arrays.js";
import { NodeFrames, type Freedom } from "./freedom.js";

/** What a cell costs at the mesh's present points. It adds the derivative by each node's x, y and z to `gradient`. */
export type CellEnergy = (cell: number, gradient: Float64Array) => number;

const UNSEEN = -1;
/** For each moving node: its frame, where it started, its move, and the derivative by that. */
const FRAME = 0;
const START = 9;
const MOVE = 12;
const PULL = 15;
const RECORD = 18;

/**
 * Moves the nodes of curved cells so as to lower the sum of an energy. It starts from some cells, and takes in each
 * node that feels a force along with the cells round it, so that the work follows the trouble. A corner carries the
 * nodes of its edges along, which keeps the problem as well conditioned as one of straight cells.
 */
export class Relaxation implements Landscape {
  gradient: Float64Array = new Float64Array(0);
  takenIn = 0;
  /** The cells and nodes that the last run took in. */
  readonly cells = new IntList();
  readonly nodes = new IntList();
  readonly around: Incidence;
  private readonly frames: NodeFrames;
  private readonly slotOf: Int32Array;
  private readonly taken: Uint8Array;
  /** For each moving node, a place in `mesh.nodes` that names it. */
  private readonly places = new IntList();
  private records: Float64Array = new Float64Array(0);
  private readonly local: Float64Array;
  private readonly weights: Float64Array;
  private energy: CellEnergy = () => 0;
  private cornersMove = false;

  /**
   * `straight` holds the points of a valid straight mesh, whose cells give each node its natural steps. These are shorter
   * beside a cell whose `stiffness` is above 1.
   */
  constructor(
    readonly mesh: SimplexMesh,
    straight: Float64Array,
    private readonly freedom: Freedom,
    stiffness?: Float64Array,
  ) {
    this.around = simplicesAtPoints({ ...mesh, dim: mesh.width - 1 });
    this.frames = new NodeFrames({ ...mesh, points: straight }, this.around, freedom.normals, stiffness);
    this.slotOf = new Int32Array(mesh.points.length / 3).fill(UNSEEN);
    this.taken = new Uint8Array(mesh.count);
    this.local = new Float64Array(3 * mesh.width);
    this.weights = referenceSimplex(mesh.dim, mesh.order).barycentric;
  }

  /** Returns the energy that is left in the cells that it took in. */
  run(seeds: Iterable<number>, energy: CellEnergy, cornersMove: boolean, effort: Effort): number {
    for (let k = 0; k < this.cells.length; k++) this.taken[this.cells.items[k]] = 0;
    for (let k = 0; k < this.nodes.length; k++) this.slotOf[this.nodes.items[k]] = UNSEEN;
    this.cells.length = this.nodes.length = this.places.length = this.takenIn = 0;
    this.energy = energy;
    this.cornersMove = cornersMove;
    for (const cell of seeds) this.takeCell(cell);
    return minimise(this, effort);
  }

  evaluate(x: Float64Array): number {
    const { mesh, cells, local, slotOf } = this;
    const { width, nodes } = mesh;
    this.moveNodes(x);
    let total = 0;
    for (let k = 0, known = cells.length; k < cells.length && total < Infinity; k++) {
      const cell = cells.items[k];
      for (let i = 0; i < local.length; i++) local[i] = 0;
      const energy = this.energy(cell, local);
      total += energy;
      if (k >= known) this.takenIn += energy;
      for (let i = 0; i < width && energy !== 0; i++) {
        if (slotOf[nodes[cell * width + i]] === UNSEEN && !this.takeNode(cell * width + i)) continue;
        const at = slotOf[nodes[cell * width + i]] * RECORD + PULL;
        for (let axis = 0; axis < 3; axis++) this.records[at + axis] += local[3 * i + axis];
      }
    }
    this.gatherGradient();
    return total;
  }

  private takeCell(cell: number): void {
    if (!this.taken[cell]) this.cells.push(cell);
    this.taken[cell] = 1;
  }

  private takeNode(place: number): boolean {
    const { dim, width, nodes, points } = this.mesh;
    const { starts, items } = this.around;
    const node = nodes[place];
    const isCorner = place % width <= dim;
    if (!this.freedom.movable[node] || (isCorner && !this.cornersMove)) return false;
    const at = (this.slotOf[node] = this.nodes.length) * RECORD;
    this.nodes.push(node);
    this.places.push(place);
    this.records = withRoom(this.records, at + RECORD).fill(0, at, at + RECORD);
    this.frames.write(node, this.records, at + FRAME);
    for (let axis = 0; axis < 3; axis++) this.records[at + START + axis] = points[3 * node + axis];
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const first = items[k] * width;
      this.takeCell(items[k]);
      for (let i = dim + 1, corner = nodes.indexOf(node, first) - first; isCorner && i < width; i++) {
        if (this.weights[i * (dim + 1) + corner] > 0 && this.slotOf[nodes[first + i]] === UNSEEN)
          this.takeNode(first + i);
      }
    }
    return true;
  }

  private moveNodes(x: Float64Array): void {
    const { records, nodes } = this;
    const { points } = this.mesh;
    for (let slot = 0, at = 0; slot < nodes.length; slot++, at += RECORD) {
      for (let axis = 0, row = at + FRAME; axis < 3; axis++, row += 3) {
        const move =
          3 * slot < x.length
            ? records[row] * x[3 * slot] + records[row + 1] * x[3 * slot + 1] + records[row + 2] * x[3 * slot + 2]
            : 0;
        records[at + MOVE + axis] = move;
        records[at + PULL + axis] = 0;
      }
    }
    if (this.cornersMove) this.linkCorners(true);
    for (let slot = 0, at = 0; slot < nodes.length; slot++, at += RECORD) {
      for (let axis = 0; axis < 3; axis++)
        points[3 * nodes.items[slot] + axis] = records[at + START + axis] + records[at + MOVE + axis];
    }
  }

  private gatherGradient(): void {
    const { records, nodes } = this;
    if (this.cornersMove) this.linkCorners(false);
    const gradient = (this.gradient = new Float64Array(3 * nodes.length));
    for (let slot = 0, at = 0; slot < nodes.length; slot++, at += RECORD) {
      for (let j = 0; j < 3; j++) {
        for (let axis = 0; axis < 3; axis++)
          gradient[3 * slot + j] += records[at + FRAME + 3 * axis + j] * records[at + PULL + axis];
      }
    }
  }

  /** Hands the corners' moves down to the nodes between them, or those nodes' pulls up to the corners. */
  private linkCorners(down: boolean): void {
    const { records, places, slotOf, weights } = this;
    const { dim, width, nodes } = this.mesh;
    for (let slot = 0; slot < places.length; slot++) {
      const node = places.items[slot] % width;
      for (let i = 0; i <= dim && node > dim; i++) {
        const corner = slotOf[nodes[places.items[slot] - node + i]];
        const weight = weights[node * (dim + 1) + i];
        if (corner === UNSEEN || weight === 0) continue;
        const to = down ? slot * RECORD + MOVE : corner * RECORD + PULL;
        const from = down ? corner * RECORD + MOVE : slot * RECORD + PULL;
        for (let axis = 0; axis < 3; axis++) records[to + axis] += weight * records[from + axis];
      }
    }
  }
}
