import { select } from "../geo/saved.js";
import { meshDimension } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { claimOutput } from "./disk/claim.js";
import { checkOutput, outputFormat, saveMesh } from "./files.js";
import { meshModel } from "./geo/model.js";
import { readScript, requireSound } from "./geo/script.js";
import { isGeo } from "./input.js";
import { Logbook } from "./logbook.js";
import { checked } from "./options/declare.js";
import { meshSchema, type MeshOptions } from "./options/geometry.js";

export interface MeshRequest extends MeshOptions {
  /** The file to write; NAME.msh beside the input if none is given. */
  output?: string;
  /** The script's text, where an editor holds a newer one than the file. */
  text?: string;
}

export interface MeshReport {
  input: string;
  output: string;
  mesher: "builtin" | "gmsh";
  dimension: number;
  nodes: number;
  /** Those of the highest dimension. */
  elements: number;
  warnings: string[];
}

function meshedPath(input: string): string {
  return input.replace(/\.\w+$/, ".msh");
}

/** Meshes a .geo file and writes the result, whole or not at all. */
export async function meshGeometry(
  input: string,
  request: MeshRequest = {},
  progress: Partial<Progress> = {},
): Promise<MeshReport> {
  const { output = meshedPath(input), text, ...options } = request;
  const settings = checked(meshSchema, options);
  if (!isGeo(input))
    throw new InputError("only a .geo file can be meshed; a mesh is changed with adapt", { file: input });
  checkOutput(output, input);
  const log = new Logbook(progress);
  const destination = claimOutput(output, log);
  log.stage("reading");
  const script = requireSound(readScript(input, text), settings);
  const { all, isSaved, mesher, format } = await meshModel(script, settings, log);
  const mesh = select(all, isSaved);

  log.stage("writing");
  const written = destination();
  for (const warning of saveMesh(written, mesh, outputFormat(output, format, settings), { renumber: true }))
    log.warn(warning);
  const dimension = meshDimension(mesh);
  const elements = mesh.blocks.reduce((sum, { type, tags }) => sum + (type.dim === dimension ? tags.length : 0), 0);
  return { input, output: written, mesher, dimension, nodes: mesh.nodeTags.length, elements, warnings: log.warnings };
}
