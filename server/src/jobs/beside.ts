import { existsSync } from "node:fs";
import type { Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import { withSolution } from "./files.js";

/** A Medit mesh keeps its fields in the .sol of the same name. Gives that file, and the mesh with its fields. */
export function solutionBeside(meshPath: string, mesh: Mesh): { path: string; mesh: Mesh } | undefined {
  const [, stem, binary] = /^(.*)\.mesh(b?)$/is.exec(meshPath) ?? [];
  if (stem === undefined) return undefined;
  const ending = binary ? ".solb" : ".sol";
  const path = [stem + ending, stem + ending.toUpperCase()].find((name) => existsSync(name));
  if (path === undefined) return undefined;
  try {
    return { path, mesh: withSolution(mesh, path) };
  } catch (error) {
    // It belongs to another version of the mesh, or to another mesh.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
