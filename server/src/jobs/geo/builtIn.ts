import { raiseOrder } from "../../curve/raiseOrder.js";
import { QUADRILATERALS, type Script } from "../../geo/evaluate/script.js";
import { meshPlanar } from "../../geo/mesher/planar.js";
import { guideOfCurves } from "../../geo/shape/guide.js";
import { trueShape } from "../../geo/shape/trueShape.js";
import { lineOf } from "../../geo/syntax/source.js";
import { assemble } from "../../mesh/assemble.js";
import { classify } from "../../mesh/classify/classify.js";
import { FLAT_SHAPE } from "../../mesh/complex.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Progress } from "../../support/progress.js";

/** About 10 GB while they are made. */
export const MOST_TRIANGLES = 2e7;

const QUADRILATERAL_OPTIONS = ["Mesh.RecombineAll", "Mesh.SubdivisionAlgorithm"];

/** All the elements that the built-in mesher makes of a script. */
export function meshBuiltIn(
  script: Script,
  order: number,
  edgesToACircle: number | undefined,
  progress: Progress,
): Mesh {
  const quadrilaterals = QUADRILATERAL_OPTIONS.flatMap((name) => {
    const option = script.options.get(name);
    return option?.value ? [{ what: QUADRILATERALS, span: option.origin }] : [];
  });
  for (const { what, span } of [...script.omissions, ...quadrilaterals]) {
    const remark =
      what === QUADRILATERALS
        ? "asks for quadrilaterals, but the built-in mesher makes triangles"
        : `has ${what}, which is not carried out`;
    progress.warn(`line ${lineOf(span)} ${remark}`);
  }
  const mesh = meshPlanar(script, { mostElements: MOST_TRIANGLES / order, edgesToACircle }, progress);
  if (order === 1 || !script.model.all(2).length) return mesh;
  progress.stage("curving");
  const model = classify(mesh, { boundary: "smooth", ridgeAngle: 180, keep: [] }, progress);
  const shape = trueShape(model.complex, mesh, guideOfCurves(script), FLAT_SHAPE);
  return assemble(mesh, model, raiseOrder(model.complex, order, shape, model.complex, progress)).mesh;
}
