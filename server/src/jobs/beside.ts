import { existsSync } from "node:fs";
import type { Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import { withSolution } from "./files.js";

/** A Medit mesh keeps its fields in the .sol of the same name. Gives that file, and the mesh with its fields. */
export function solutionBeside(meshPath: string, mesh: Mesh): { path: string; mesh: Mesh } | undefined {
  const path = meshPath.replace(/\.mesh(b?)$/i, ".sol$1");
  if (path === meshPath || !existsSync(path)) return undefined;
  try {
    return { path, mesh: withSolution(mesh, path) };
  } catch (error) {
    // It belongs to another version of the mesh, or to another mesh.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
