import { boundingBox } from "../mesh/mesh.js";
import { isCurved } from "../mesh/simplexMap.js";
import { selectPatches, type SimplexMesh } from "../mesh/simplexMesh.js";
import { placeOf } from "../quality/wording.js";
import { InputError } from "../support/errors.js";
import type { CurvedComplex } from "./curvedComplex.js";
import { CellJacobians } from "./jacobians.js";
import { bendLayers, type Layers } from "./layers.js";
import { Relaxation } from "./relaxation.js";
import { repairCells, SOUND } from "./repair.js";

/** The share of its bulge that the boundary keeps at a cell that cannot be mended, in each round of backing off. */
const BACK_OFF = [0.9, 0.8, 0.7, 0.5, 0.3, 0];
/** The least Jacobian, as a share of the straight cell's, that no reader's rounding takes for zero. */
const VALID = 1e-4;

export class FrozenSideError extends InputError {
  constructor(
    /** The input's nodes that the invalid cells have. */
    readonly nodes: ReadonlySet<number>,
    near: string,
  ) {
    super(
      `no valid element fits beside a curved side that must stay as it is, near ${near}: ` +
        "check the mesh's own elements there",
    );
  }
}

/**
 * Mends the cells that curving has tangled or squeezed: by bending layers, then by moving single nodes, and last by
 * flattening the boundary. Returns the number of cells at which it came to that.
 */
export function makeValid(curved: CurvedComplex): number {
  const { cells, straight } = curved;
  const jacobians = new CellJacobians(cells, straight);
  const poor: number[] = [];
  for (let cell = 0; cell < cells.count; cell++) {
    if (!isCurved(cells, cell) || jacobians.staysAbove(cell, SOUND)) continue;
    if (!curved.isFrozen(cell)) poor.push(cell);
    else if (!jacobians.staysAbove(cell, 0))
      throw new InputError(
        `an element that must stay as it is, near ${whereIs(cells, cell)}, is invalid at order ${cells.order}`,
      );
  }
  return poor.length ? new Mending(curved, jacobians).mend(poor) : 0;
}

class Mending {
  private readonly cells: SimplexMesh;
  private readonly relaxation: Relaxation;
  private readonly flattened = new Set<number>();

  constructor(
    private readonly curved: CurvedComplex,
    private readonly jacobians: CellJacobians,
  ) {
    this.cells = curved.cells;
    this.relaxation = new Relaxation(curved.cells, curved.straight, curved);
  }

  mend(poor: number[]): number {
    const { curved } = this;
    const layers: Layers = {
      cells: this.cells,
      walls: selectPatches(curved.complex.simplices[this.cells.dim - 1], (patch) => curved.isCurved(patch), false),
      straight: curved.straight,
      normals: curved.normals,
      follows: (node) => curved.slides[node] === 1 && !curved.isOnCurvedPatch(node),
      share: (node) => curved.twins.share(node),
    };
    let failing = this.repair([...poor, ...bendLayers(layers, this.relaxation.around, this.invalid(poor))]);
    for (const keep of BACK_OFF)
      failing = this.repair(this.drawBack(failing, keep, (node) => curved.isOnCurvedPatch(node)));
    // The straight mesh is valid, so this ends; at worst with cells that a frozen side bends too far.
    for (let before = ""; (failing = this.invalid(failing)).join() !== before;) {
      before = failing.join();
      failing = [...this.drawBack(failing, 0, () => true)];
    }
    if (!failing.length) return this.flattened.size;
    const { origins } = curved.complex;
    throw new FrozenSideError(
      new Set(failing.flatMap((cell) => Array.from(this.nodesOf(cell), (node) => origins[node]))),
      whereIs(this.cells, failing[0]),
    );
  }

  private repair(suspects: Iterable<number>): number[] {
    const { curved } = this;
    const rules = { cornersMove: true, settle: (node: number) => curved.settle(node) };
    return repairCells(this.relaxation, this.jacobians, suspects, rules).filter((cell) => !curved.isFrozen(cell));
  }

  private invalid(cells: number[]): number[] {
    return cells.filter((cell) => !this.curved.isFrozen(cell) && !this.jacobians.staysAbove(cell, VALID));
  }

  /** Draws some nodes of these cells towards the straight mesh. Returns the cells, and the others that this changes. */
  private drawBack(failing: number[], keep: number, which: (node: number) => boolean): Set<number> {
    const { curved } = this;
    const { straight } = curved;
    const { points } = this.cells;
    const { starts, items } = this.relaxation.around;
    const [changed, done] = [new Set(failing), new Set<number>()];
    for (const cell of failing) {
      for (const node of this.nodesOf(cell)) {
        const axes = [3 * node, 3 * node + 1, 3 * node + 2];
        const isBoundary = curved.isOnCurvedPatch(node);
        if (curved.frozen[node] || !which(node) || axes.every((k) => points[k] === straight[k])) continue;
        if (isBoundary) this.flattened.add(cell);
        if (done.has(node)) continue;
        for (const k of axes) points[k] = straight[k] + keep * (points[k] - straight[k]);
        for (const twin of curved.twins.share(node)) {
          done.add(twin);
          if (isBoundary) curved.movable[twin] = 0;
          for (let k = starts[twin]; k < starts[twin + 1]; k++) changed.add(items[k]);
        }
      }
    }
    return changed;
  }

  private nodesOf(cell: number): Int32Array {
    return this.cells.nodes.subarray(cell * this.cells.width, (cell + 1) * this.cells.width);
  }
}

function whereIs({ width, nodes, points }: SimplexMesh, cell: number): string {
  return placeOf(points, [nodes[cell * width]], boundingBox(points).diagonal);
}
