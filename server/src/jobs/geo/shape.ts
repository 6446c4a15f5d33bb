import type { Script } from "../../geo/evaluate/script.js";
import { shapeObstacle } from "../../geo/mesher/obstacles.js";
import { guideOfCurves, guideOfMesh, type Guide } from "../../geo/shape/guide.js";
import { trueShape } from "../../geo/shape/trueShape.js";
import type { FormName } from "../../geo/syntax/forms.js";
import type { Complex, Shape } from "../../mesh/complex.js";
import { boundingBox, type Mesh } from "../../mesh/mesh.js";
import { InputError } from "../../support/errors.js";
import { SILENT, type Progress } from "../../support/progress.js";
import type { MesherSettings } from "../options/geometry.js";
import { gmshFor } from "./model.js";
import { EARLY_MESHING, meshThroughGmsh } from "./throughGmsh.js";

export type ShapeFor = (complex: Complex, mesh: Mesh, fallback: Shape) => Promise<Shape>;

/** Of Gmsh's fine mesh. Curves alone are cheap, and come out exact to rounding. */
const CURVES = { dim: 1, order: 5, edgesToACircle: 256, longest: 0.004, shortest: 1e-7 };
const SURFACES = { dim: 2, order: 5, edgesToACircle: 16, longest: 0.1, shortest: 2e-4 };

/** The true shape of any mesh of a script's geometry: from its curves where all is planar, else from Gmsh. */
export function shapeOfScript(script: Script, settings: MesherSettings, progress: Progress): ShapeFor {
  const obstacle = shapeObstacle(script);
  const program = obstacle && gmshFor(obstacle, settings);
  const file = script.source.path;
  let guide: Guide | undefined;
  return async (complex, mesh, fallback) => {
    guide ??= program ? await guideFromGmsh(script, program, complex) : guideOfCurves(script);
    const shape = trueShape(complex, mesh, guide, fallback);
    if (!shape.matched && guide.some((simplices) => simplices?.count))
      throw new InputError("no boundary of the mesh lies on this geometry", { file });
    if (shape.strays)
      progress.warn(
        `${shape.strays} of the mesh's curves and surfaces are not on ${file}, and keep the shape that their elements suggest`,
      );
    return shape;
  };
}

async function guideFromGmsh(script: Script, program: string, complex: Complex): Promise<Guide> {
  const { dim, order, edgesToACircle, longest, shortest } = complex.planar ? CURVES : SURFACES;
  const { diagonal } = boundingBox(complex.points);
  const options = {
    "Mesh.ElementOrder": order,
    "Mesh.SecondOrderLinear": 0,
    "Mesh.SecondOrderIncomplete": 0,
    "Mesh.HighOrderOptimize": 0,
    "Mesh.RecombineAll": 0,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.MeshSizeFromCurvature": edgesToACircle,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMin": shortest * diagonal,
    "Mesh.MeshSizeMax": longest * diagonal,
  };
  const without: FormName[] = [
    ...EARLY_MESHING,
    "useField",
    "backgroundView",
    "recombine",
    "recombineLayers",
    "layers",
    "transfiniteCurve",
    "transfiniteSurface",
  ];
  return guideOfMesh(await meshThroughGmsh(script, program, { dim, options, without }, SILENT));
}
