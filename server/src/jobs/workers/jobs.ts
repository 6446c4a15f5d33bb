import { untangle } from "../../curve/untangle.js";
import type { Mesh } from "../../mesh/mesh.js";
import { analyseMesh } from "../check.js";
import { EDITOR_JOBS } from "../editor.js";
import { meshingProblems } from "../geo/check.js";
import type { QualitySettings } from "../options/quality.js";
import type { JobTable } from "./serve.js";

/** What the language server may ask of a worker. */
export const JOBS = {
  ...EDITOR_JOBS,
  analyseMesh: (_, path: string, text: string, settings: QualitySettings) => analyseMesh(path, text, settings),
  meshingProblems: (_, ...args: Parameters<typeof meshingProblems>) => meshingProblems(...args),
  untangle: (_, mesh: Mesh) => untangle(mesh),
} satisfies JobTable;

export type Jobs = typeof JOBS;
