import { optionOf } from "../../geo/evaluate/options.js";
import { QUADRILATERALS } from "../../geo/evaluate/script.js";
import { withSides } from "../../geo/saved.js";
import { meshDimension } from "../../mesh/mesh.js";
import type { Progress } from "../../support/progress.js";
import type { Input } from "../input.js";
import type { MesherSettings } from "../options/geometry.js";
import { meshModel, orderOf, type FirstMeshSettings } from "./model.js";
import { readScript, requireSound } from "./script.js";
import { shapeOfScript, type ShapeFor } from "./shape.js";

/** A first mesh of a .geo file, with the true shape to adapt it on. */
export async function loadGeometry(
  path: string,
  settings: FirstMeshSettings,
  progress: Progress,
  text?: string,
): Promise<Input> {
  const script = requireSound(readScript(path, text), settings);
  const meshOrder = settings.meshOrder ?? orderOf(script);
  const recombines =
    script.omissions.some(({ what }) => what === QUADRILATERALS) || optionOf(script, "Mesh.RecombineAll") !== 0;
  // Only elements that will stay as they are need their final order now.
  let model = await meshModel(
    script,
    { ...settings, meshOrder: recombines ? meshOrder : orderOf(script) > 1 ? 1 : undefined },
    progress,
  );
  const dim = meshDimension(model.all);
  if (!model.all.blocks.some(({ type }) => type.dim === dim && type.simplex)) {
    progress.warn(
      "the script asks for no triangles or tetrahedra, which alone can adapt, so its Recombine statements are left out",
    );
    model = await meshModel(script, { ...settings, meshOrder: 1, simplicesOnly: true }, progress);
  }
  const { all, isSaved, format } = model;
  return {
    mesh: withSides(all, isSaved),
    format,
    meshOrder,
    shapeFor: shapeOfScript(script, settings, progress),
    // Fields on elements count on the numbers of all of them.
    toSave: (mesh) =>
      mesh.fields.some(({ kind }) => kind !== "node")
        ? mesh
        : { ...mesh, blocks: mesh.blocks.filter((block) => isSaved(block, mesh)) },
  };
}

/** The true shape that `--shape` names. */
export function loadTrueShape(path: string, settings: MesherSettings, progress: Progress): ShapeFor {
  return shapeOfScript(requireSound(readScript(path), settings), settings, progress);
}
