import { existsSync } from "node:fs";
import type { FileFormat, SpoiltStep } from "../formats/parsed.js";
import type { Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import type { Progress } from "../support/progress.js";
import { loadFields, loadMesh, solutionPath, warningsOf, withFields } from "./files.js";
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

/** Reads a mesh, or meshes a .geo, and adds the fields of `--solution`. */
export async function loadInput(
  path: string,
  settings: AdaptSettings,
  progress: Progress,
  text?: string,
): Promise<Input> {
  const { spoilt = [], warnings = [], ...input } = await loadOwn(path, settings, progress, text);
  const added = settings.solution === undefined ? undefined : loadFields(settings.solution, input.mesh);
  const mesh = added ? withFields(input.mesh, added.fields) : input.mesh;
  await refuseFollowed([...spoilt, ...(added?.spoilt ?? [])], mesh, settings, path);
  for (const warning of [...warnings, ...(added?.warnings ?? [])]) progress.warn(warning);
  return { ...input, mesh };
}

async function loadOwn(
  path: string,
  settings: AdaptSettings,
  progress: Progress,
  text?: string,
): Promise<Input & { spoilt?: SpoiltStep[]; warnings?: string[] }> {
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
  if (parsed.format.kind === "medit" && !parsed.mesh.fields.length)
    noteUnused(solutionPath(path, parsed.format), settings, progress);
  if (parsed.format.kind === "stl")
    for (const warning of (await import("./checking/surface.js")).surfaceWarnings(parsed.mesh)) progress.warn(warning);
  const { mesh, format, spoilt } = parsed;
  return { mesh, format, spoilt, warnings: warningsOf(parsed, path), shapeFor, toSave: (result) => result };
}

function namesNoTarget({ field, function: formulas, metric, geometry, presentSizes }: AdaptSettings): boolean {
  return field.length + formulas.length + metric.length === 0 && !geometry && !presentSizes;
}

/** Mmg takes the .sol beside a mesh unasked. We cannot tell whether it holds sizes or a solution. */
function noteUnused(beside: string, settings: AdaptSettings, progress: Progress): void {
  if (namesNoTarget(settings) && settings.solution === undefined && settings.solver === undefined && existsSync(beside))
    progress.warn(`${beside} is not used: give it with --metric if it holds sizes, or else with --solution`);
}

/** A solver that diverged leaves nothing to adapt to. In a field that is only carried over, NaN does no harm. */
async function refuseFollowed(spoilt: SpoiltStep[], mesh: Mesh, settings: AdaptSettings, file: string): Promise<void> {
  if (!spoilt.length) return;
  const { DerivedQuantity } = await import("../estimate/derived.js");
  const inFormulas = settings.function.flatMap((text) => new DerivedQuantity(text, mesh.fields).fields);
  const names = [...settings.field, ...settings.metric, ...inFormulas.map(({ name }) => name)];
  const followsAll = namesNoTarget(settings);
  for (const { field, step, reason, place } of spoilt) {
    if (!mesh.fields.includes(field) || !(followsAll || names.includes(field.name))) continue;
    if (settings.steps === "last" && step < field.steps.length - 1) continue;
    const hint = followsAll && mesh.fields.length > 1 ? "; choose among the others with --field" : "";
    throw new InputError(`${reason}, so it cannot be followed${hint}`, { file, ...place });
  }
}
