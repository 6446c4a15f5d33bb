import type { ElementBlock, Mesh } from "../mesh/mesh.js";
import { ElementIndex } from "./elementIndex.js";
import { Judge, SHAPE_MEASURES, type ShapeMeasure } from "./judge.js";
import { scaledJacobian } from "./scaledJacobian.js";

export type QualityMeasure = ShapeMeasure | "scaledJacobian";

/** An element this good is not worth a search for neighbours that flatter it. */
const WELL_SHAPED = 0.6;

/** One value for each element through the blocks, in the metric if one is given. Points and lines get NaN. */
export function elementQualities(mesh: Mesh, measure: QualityMeasure, metric?: Float64Array): Float32Array {
  return measureEach(mesh, metric, (judge, block, at) =>
    measure === "scaledJacobian"
      ? scaledJacobian(mesh.points, block.type, block.nodes, at)
      : SHAPE_MEASURES[measure](judge.take(block, at)),
  );
}

/** The SICN as the diagnostics see it: in the metric, and without one allowing for what is stretched on purpose. */
export function judgedQualities(mesh: Mesh, metric?: Float64Array): Float32Array {
  return measureEach(mesh, metric, (judge, block, at) => judge.takeLeniently(block, at, 1, WELL_SHAPED).sicn());
}

function measureEach(
  mesh: Mesh,
  metric: Float64Array | undefined,
  measure: (judge: Judge, block: ElementBlock, at: number) => number,
): Float32Array {
  const index = new ElementIndex(mesh);
  const judge = new Judge(index, metric);
  const values = new Float32Array(index.count).fill(NaN);
  index.forEach(undefined, (element, block, at) => {
    if (block.type.dim > 1) values[element] = measure(judge, block, at);
  });
  return values;
}
