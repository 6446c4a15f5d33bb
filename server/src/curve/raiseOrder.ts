import { sideMesh } from "../mesh/classify/sides.js";
import type { Complex, Shape } from "../mesh/complex.js";
import { lagrangeNodes } from "../mesh/lagrange.js";
import { tableOf } from "../mesh/shape/pieces.js";
import { isCurved } from "../mesh/simplexMap.js";
import { simplicesAtPoints } from "../mesh/topology.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { BoundaryNodes } from "./boundaryNodes.js";
import { hugSurface } from "./hugSurface.js";
import { CellJacobians } from "./jacobians.js";
import { bendLayers } from "./layers.js";
import { Relaxation } from "./relaxation.js";
import { repairCells, SOUND, USABLE } from "./repair.js";

/** The share of its bulge that the boundary keeps at a cell that cannot be mended, in each round of backing off. */
const BACK_OFF = [0.9, 0.8, 0.7, 0.5, 0.3, 0];

/** A complex of high order, with all that is needed to move its nodes further. */
export interface CurvedComplex {
  complex: Complex;
  /** Its points before any was curved. */
  straight: Float64Array;
  boundary: BoundaryNodes;
}

/**
 * The complex with elements of this order, curved to the shape and each proved valid. Frozen simplices are as in
 * `input`. Where curving tangles a cell its other nodes give way; only if that fails does the boundary stay flatter.
 */
export function raiseOrder(linear: Complex, order: number, shape: Shape, input: Complex, progress: Progress): Complex {
  return order === 1 ? linear : curveToShape(linear, order, shape, input, progress).complex;
}

/** With `hug`, the nodes of surfaces also slide to where the elements lie nearest to the shape. */
export function curveToShape(
  linear: Complex,
  order: number,
  shape: Shape,
  input: Complex,
  progress: Progress,
  hug = false,
): CurvedComplex {
  const complex = withOrder(linear, order);
  const straight = complex.points.slice();
  const boundary = new BoundaryNodes(complex, shape);
  boundary.restoreFrozen(input);
  boundary.curve();
  if (hug) hugSurface(boundary, shape);
  const backedOff = makeValid(boundary, straight);
  if (backedOff) {
    const [subject, they] = backedOff > 1 ? [`${backedOff} elements are`, "they"] : ["1 element is", "it"];
    progress.warn(`${subject} less curved than the shape, since ${they} would be invalid: a smaller --hausdorff helps`);
  }
  forgetMovedCorners(complex, linear.points);
  return { complex, straight, boundary };
}

/** A corner that has moved is no longer a node of the input. */
export function forgetMovedCorners({ points, origins }: Complex, before: Float64Array): void {
  for (let k = 0; k < before.length; k++) if (points[k] !== before[k]) origins[Math.floor(k / 3)] = -1;
}

function withOrder(linear: Complex, order: number): Complex {
  const { dim } = linear;
  const raised = lagrangeNodes(linear.simplices[dim], order);
  const cells = order > 1 ? raised : { ...raised, points: raised.points.slice() };
  const around = simplicesAtPoints(cells);
  const origins = new Int32Array(cells.points.length / 3).fill(-1);
  origins.set(linear.origins.subarray(0, linear.points.length / 3));
  const simplices = linear.simplices.map((own) =>
    own.dim === dim ? cells : { ...sideMesh(tableOf(own), cells, around), labels: own.labels },
  );
  return { ...linear, points: cells.points, origins, simplices };
}

/** Returns the number of cells at which the boundary had to give way. */
function makeValid(boundary: BoundaryNodes, straight: Float64Array): number {
  const { dim, simplices, patches } = boundary.complex;
  const cells = simplices[dim];
  const { width, nodes, points, labels } = cells;
  const jacobians = new CellJacobians(cells, straight);
  const isOurs = (cell: number): boolean => !patches[labels[cell]].frozen;
  let failing: number[] = [];
  for (let cell = 0; cell < cells.count; cell++) {
    if (isOurs(cell) && isCurved(cells, cell) && !jacobians.staysAbove(cell, SOUND)) failing.push(cell);
  }
  if (!failing.length) return 0;

  const relaxation = new Relaxation(cells, straight, boundary);
  const rules = { cornersMove: true, settle: (node: number) => boundary.settle(node) };
  const { starts, items } = relaxation.around;
  const flattened = new Set<number>();
  /** Draws nodes towards the straight mesh, and returns the cells that this changes. */
  const drawBack = (keep: number, which: (node: number) => boolean): Set<number> => {
    const [culprits, changed] = [new Set(failing), new Set(failing)];
    for (const node of new Set(failing.flatMap((cell) => [...nodes.subarray(cell * width, (cell + 1) * width)]))) {
      if (boundary.frozen[node] || !which(node)) continue;
      let moved = false;
      for (let k = 3 * node; k < 3 * node + 3; k++) {
        moved ||= points[k] !== straight[k];
        points[k] = straight[k] + keep * (points[k] - straight[k]);
      }
      if (!moved) continue;
      for (let k = starts[node]; k < starts[node + 1]; k++) changed.add(items[k]);
      if (!boundary.isOnCurvedPatch(node)) continue;
      boundary.movable[node] = 0;
      for (const cell of items.subarray(starts[node], starts[node + 1])) if (culprits.has(cell)) flattened.add(cell);
    }
    return changed;
  };

  const tangled = failing.filter((cell) => !jacobians.staysAbove(cell, 0));
  const bent = bendLayers(boundary, straight, relaxation.around, tangled);
  failing = repairCells(relaxation, jacobians, [...failing, ...bent], rules).filter(isOurs);
  for (const keep of BACK_OFF) {
    const changed = drawBack(keep, (node) => boundary.isOnCurvedPatch(node));
    failing = repairCells(relaxation, jacobians, changed, rules).filter(isOurs);
  }
  // The straight mesh is valid, so this ends; at worst with cells that a frozen side bends too far.
  for (
    let before = "";
    (failing = failing.filter((cell) => !jacobians.staysAbove(cell, USABLE / 100))).join() !== before;
  ) {
    before = failing.join();
    failing = [...drawBack(0, () => true)].filter(isOurs);
  }
  if (failing.length) {
    const place = Array.from(points.subarray(3 * nodes[failing[0] * width]).subarray(0, 3), (x) => x.toPrecision(6));
    throw new InputError(
      `no valid element fits beside the curved one that must stay as it is, near (${place.join(", ")})`,
    );
  }
  return flattened.size;
}
