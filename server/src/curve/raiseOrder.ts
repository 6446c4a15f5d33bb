import { sideMesh } from "../mesh/classify/sides.js";
import { tableOf } from "../mesh/classify/sideTable.js";
import type { Complex, Shape } from "../mesh/complex.js";
import { lagrangeNodes } from "../mesh/lagrange.js";
import { simplicesAtPoints } from "../mesh/topology.js";
import { resized } from "../support/arrays.js";
import type { Progress } from "../support/progress.js";
import { CurvedComplex } from "./curvedComplex.js";
import { hugSurface } from "./hugSurface.js";
import { makeValid } from "./makeValid.js";

/**
 * The complex with elements of this order, curved to the shape and each proved valid. Frozen simplices are as in
 * `input`. Where curving tangles a cell its other nodes give way; only if that fails does the boundary stay flatter.
 */
export function raiseOrder(linear: Complex, order: number, shape: Shape, input: Complex, progress: Progress): Complex {
  return order === 1 ? linear : curveToShape(linear, order, shape, input, progress).result();
}

/**
 * The same, left open for its nodes to move further. With `hug`, the nodes of surfaces also slide to where the elements
 * lie nearest to the shape.
 */
export function curveToShape(
  linear: Complex,
  order: number,
  shape: Shape,
  input: Complex,
  progress: Progress,
  hug = false,
): CurvedComplex {
  const curved = new CurvedComplex(withOrder(linear, order), shape);
  curved.restoreFrozen(input);
  curved.followShape();
  if (hug) hugSurface(curved, shape);
  const backedOff = makeValid(curved);
  if (backedOff) {
    const [subject, they] = backedOff > 1 ? [`${backedOff} elements are`, "they"] : ["1 element is", "it"];
    progress.warn(`${subject} less curved than the shape, since ${they} would be invalid: a smaller --hausdorff helps`);
  }
  return curved;
}

/** A straight copy with the nodes of this order. */
function withOrder(linear: Complex, order: number): Complex {
  const { dim } = linear;
  const raised = lagrangeNodes(linear.simplices[dim], order);
  const cells = order > 1 ? raised : { ...raised, points: raised.points.slice() };
  const around = simplicesAtPoints(cells);
  const origins = resized(linear.origins, cells.points.length / 3).fill(-1, linear.points.length / 3);
  const simplices = linear.simplices.map((own) =>
    own.dim === dim ? cells : { ...sideMesh(tableOf(own), cells, around), labels: own.labels },
  );
  return { ...linear, points: cells.points, origins, simplices };
}
