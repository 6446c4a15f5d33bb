import { raiseOrder } from "../../curve/raiseOrder.js";
import { trueShape } from "../../geo/shape/trueShape.js";
import { assemble } from "../../mesh/assemble.js";
import { classify } from "../../mesh/classify/classify.js";
import type { Complex, Shape } from "../../mesh/complex.js";
import type { Mesh } from "../../mesh/mesh.js";
import { curvedElements, shapeOf } from "../../mesh/shape/shape.js";
import { selectPatches } from "../../mesh/simplexMesh.js";
import { SILENT } from "../../support/progress.js";
import type { AdaptContext } from "../job.js";
import { carryFields } from "../carry.js";
import { meshOrderFor } from "../curving.js";
import type { ShapeFor } from "../geo/shape.js";
import type { AdaptSettings } from "../options/index.js";

/** The input in the order that all of the loop's meshes will have, and the shape that they all follow. */
export async function startOfLoop(
  input: Mesh,
  settings: AdaptSettings,
  { progress, shapeFor }: AdaptContext,
): Promise<{ mesh: Mesh; shapeFor?: ShapeFor }> {
  progress.stage("features");
  const model = classify(input, settings, progress);
  const { complex } = model;
  const lasting = shapeFor ?? shapeOfInput(complex, settings);
  const order = meshOrderFor(complex, settings);
  if (order === complex.simplices[complex.dim].order) return { mesh: input, shapeFor: lasting };

  const rebuilt = shapeOf(complex, settings);
  const shape = (await shapeFor?.(complex, input, rebuilt)) ?? rebuilt;
  const linear = { ...complex, simplices: complex.simplices.map((all) => selectPatches(all, () => true, true)) };
  const { mesh, nodeOrigins } = assemble(input, model, raiseOrder(linear, order, shape, complex, progress));
  mesh.fields = carryFields(input, mesh, nodeOrigins, settings, SILENT);
  return { mesh, shapeFor: lasting };
}

/** A shape that each pass rebuilt from the mesh of the one before would drift. */
function shapeOfInput(input: Complex, settings: AdaptSettings): ShapeFor | undefined {
  const elements = settings.boundary === "smooth" && curvedElements(input, settings)?.elements;
  if (!elements) return undefined;
  const guide = [undefined, elements[1], elements[2]];
  return (complex, mesh, own) => {
    const guided = trueShape(complex, mesh, guide, own);
    const shape: Shape = { isFlat: (patch) => own.isFlat(patch) || guided.isFlat(patch), project: guided.project };
    return Promise.resolve(shape);
  };
}
