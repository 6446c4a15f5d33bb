import type { FileFormat } from "../formats/parsed.js";
import type { WriteOptions } from "../formats/write.js";
import type { Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { adaptMesh } from "./adaptMesh.js";
import { saveMesh } from "./files.js";
import { checkArrays, checkValues } from "./givenMesh.js";
import { Logbook } from "./logbook.js";
import { settleOptions, type AdaptOptions } from "./options/index.js";
import type { AdaptReport } from "./report.js";
import { Threads } from "./threads/threads.js";

/** Options that name a file to read or a program to run are for `adapt`. */
export type InMemoryOptions = Omit<
  AdaptOptions,
  | "solution"
  | "shape"
  | "mesher"
  | "gmsh"
  | "solver"
  | "watch"
  | "unsteady"
  | "until"
  | "engine"
  | "launcher"
  | "parmmg"
>;

/** Adapts a mesh that is in memory, and leaves it as it was. */
export async function adaptInMemory(
  input: Mesh,
  options: InMemoryOptions = {},
  progress: Partial<Progress> = {},
): Promise<{ mesh: Mesh; report: Omit<AdaptReport, "input" | "output"> }> {
  const settings = settleOptions(options);
  const { solution, shape, solver, engine } = settings;
  const [forAdapt] =
    Object.entries({ solution, shape, solver, engine: engine !== "builtin" }).find(([, on]) => on) ?? [];
  if (forAdapt) throw new InputError(`the option ${forAdapt} is for adapt, not for adaptInMemory`);
  const log = new Logbook(progress);
  checkArrays(input);
  checkValues(input, log);
  const crew = new Threads(settings.threads);
  try {
    const { mesh, figures } = await adaptMesh(input, settings, { progress: log, crew });
    return { mesh, report: { ...figures, stages: log.stages(), warnings: log.warnings } };
  } finally {
    crew.dismiss();
  }
}

/** Writes a mesh, whole or not at all. Gives warnings of what the format cannot hold. */
export function saveGivenMesh(path: string, mesh: Mesh, format?: FileFormat, options?: WriteOptions): string[] {
  checkArrays(mesh);
  return saveMesh(path, mesh, format, options);
}
