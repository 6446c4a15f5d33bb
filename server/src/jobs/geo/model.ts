import { findGmsh, INSTALL_GMSH } from "../../external/gmsh.js";
import { programsAllowed } from "../../external/run.js";
import type { FileFormat } from "../../formats/parsed.js";
import { optionOf } from "../../geo/evaluate/options.js";
import type { Remark, Script } from "../../geo/evaluate/script.js";
import { requireCountWithin } from "../../geo/mesher/count.js";
import { meshObstacle } from "../../geo/mesher/obstacles.js";
import { refuse } from "../../geo/mesher/refusal.js";
import { Sizes } from "../../geo/mesher/sizes.js";
import { savedElements, type Selection } from "../../geo/saved.js";
import type { Mesh } from "../../mesh/mesh.js";
import { InputError } from "../../support/errors.js";
import type { Progress } from "../../support/progress.js";
import type { MesherSettings } from "../options/geometry.js";
import { meshBuiltIn } from "./builtIn.js";
import { EARLY_MESHING, meshThroughGmsh } from "./throughGmsh.js";

export interface FirstMeshSettings extends MesherSettings {
  /** At least so many edges to a full turn, wherever the geometry bends. */
  edgesToACircle?: number;
  /** Leave out the script's Recombine statements. */
  simplicesOnly?: boolean;
}

export interface MeshedModel {
  /** Every entity's elements. */
  all: Mesh;
  isSaved: Selection;
  mesher: "builtin" | "gmsh";
  /** The one that the script's options ask for. */
  format: FileFormat;
}

export const MOST_GMSH_ELEMENTS = 3e8;

/** Meshes a script that has no error, with the mesher that the settings and the script call for. */
export async function meshModel(script: Script, settings: FirstMeshSettings, progress: Progress): Promise<MeshedModel> {
  const program = gmshFor(meshObstacle(script), settings);
  progress.stage("meshing");
  const all = program
    ? await meshByGmsh(script, program, settings, progress)
    : meshBuiltIn(script, settings.meshOrder ?? orderOf(script), settings.edgesToACircle, progress);
  if (!all.blocks.some(({ type }) => type.dim > 0))
    throw new InputError("the script defines no curve, surface or volume", { file: script.source.path });

  const { isSaved, cellsUngrouped } = savedElements(all, optionOf(script, "Mesh.SaveAll") !== 0);
  if (cellsUngrouped)
    progress.warn(
      "no physical group holds a surface or a volume, so all of them are saved; Gmsh itself would save none",
    );
  const version = optionOf(script, "Mesh.MshFileVersion") < 3 ? "2.2" : "4.1";
  const format = { kind: "msh", version, binary: optionOf(script, "Mesh.Binary") !== 0 } as const;
  return { all, isSaved, mesher: program ? "gmsh" : "builtin", format };
}

function meshByGmsh(script: Script, program: string, settings: FirstMeshSettings, progress: Progress): Promise<Mesh> {
  const { meshOrder, edgesToACircle, simplicesOnly } = settings;
  requireCountWithin(script, new Sizes(script), MOST_GMSH_ELEMENTS);
  const options = {
    "Mesh.ElementOrder": meshOrder,
    "Mesh.MeshSizeFromCurvature": edgesToACircle,
    ...(simplicesOnly && { "Mesh.RecombineAll": 0, "Mesh.SubdivisionAlgorithm": 0 }),
  };
  const overridden = Object.values(options).some((value) => value !== undefined);
  const without = [
    ...(overridden ? EARLY_MESHING : []),
    ...(simplicesOnly ? (["recombine", "recombineLayers"] as const) : []),
  ];
  return meshThroughGmsh(script, program, { dim: 3, options, without }, progress);
}

export function orderOf(script: Script): number {
  return Math.min(10, Math.max(1, Math.trunc(optionOf(script, "Mesh.ElementOrder")) || 1));
}

/** The Gmsh to run, or nothing if our own code is to do the work. `obstacle` is what our own code cannot do. */
export function gmshFor(obstacle: Remark | undefined, { mesher, gmsh }: MesherSettings): string | undefined {
  const program = mesher === "builtin" ? undefined : findGmsh(gmsh);
  if (program) return program;
  const absence = !programsAllowed()
    ? "it is only run in a trusted workspace"
    : `${gmsh ?? "gmsh"} was not found: ${INSTALL_GMSH}`;
  if (obstacle)
    refuse(
      obstacle.span,
      "needs-gmsh",
      `${obstacle.what} needs Gmsh, but ${mesher === "builtin" ? "--mesher builtin rules it out" : absence}`,
    );
  if (mesher === "gmsh" || (mesher === "auto" && gmsh !== undefined && programsAllowed()))
    throw new InputError(`Gmsh is asked for, but ${absence}`);
  return undefined;
}
