import type { FileFormat } from "../formats/parsed.js";
import type { Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { loadMesh, warningsOf } from "./files.js";

import type { ShapeFor } from "./geo/shape.js";
import type { AdaptSettings } from "./options/index.js";

/** What there is to adapt. */
export interface Input {
  mesh: Mesh;
  format: FileFormat;
  /** The order to write, where that is not the mesh's own. */
  meshOrder?: number;
  shapeFor?: ShapeFor;
  /** Takes out of a result the boundary elements that only marked the model's features. */
  toSave(mesh: Mesh): Mesh;
}

export function isGeo(path: string): boolean {
  return /\.geo(_unrolled)?$/i.test(path);
}

/** Reads a mesh, or meshes a .geo. */
export async function loadInput(
  path: string,
  settings: Pick<AdaptSettings, "mesher" | "gmsh" | "meshOrder" | "shape" | "geometry" | "edgesPerCircle">,
  progress: Progress,
  text?: string,
): Promise<Input> {
  const { shape } = settings;
  if (shape !== undefined && !isGeo(shape)) throw new InputError("--shape takes a .geo file", { file: shape });
  const shapeFor =
    shape === undefined ? undefined : (await import("./geo/load.js")).loadTrueShape(shape, settings, progress);
  if (isGeo(path)) {
    // At its default sizes, a first mesh can miss a small hole or fail on it.
    const edgesToACircle = settings.geometry && settings.edgesPerCircle;
    const input = await (
      await import("./geo/load.js")
    ).loadGeometry(path, { ...settings, edgesToACircle }, progress, text);
    return { ...input, shapeFor: shapeFor ?? input.shapeFor };
  }
  const parsed = loadMesh(path, text);
  for (const warning of warningsOf(parsed)) progress.warn(warning);
  if (parsed.format.kind === "stl")
    for (const warning of (await import("./checking/surface.js")).surfaceWarnings(parsed.mesh)) progress.warn(warning);
  return { mesh: parsed.mesh, format: parsed.format, shapeFor, toSave: (mesh) => mesh };
}
