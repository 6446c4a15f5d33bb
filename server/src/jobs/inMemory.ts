import type { Mesh } from "../mesh/mesh.js";
import { SILENT, type Progress } from "../support/progress.js";
import { adaptMesh } from "./adaptMesh.js";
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
  progress: Progress = SILENT,
): Promise<{ mesh: Mesh; report: Omit<AdaptReport, "input" | "output"> }> {
  const settings = settleOptions(options);
  const log = new Logbook(progress);
  const crew = new Threads(settings.threads);
  try {
    const { mesh, figures } = await adaptMesh(input, settings, { progress: log, crew });
    return { mesh, report: { ...figures, stages: log.stages(), warnings: log.warnings } };
  } finally {
    crew.dismiss();
  }
}
