import { joinBlocks } from "../../mesh/blocks.js";
import { gatherCells } from "../../mesh/classify/cells.js";
import { meshDimension, type Mesh } from "../../mesh/mesh.js";
import { ownMetric } from "../../quality/ownMetric.js";
import { InputError } from "../../support/errors.js";
import { SILENT } from "../../support/progress.js";
import { solutionBeside } from "../beside.js";
import { wantedElements } from "../budget.js";
import { presumedMetric } from "../checking/metric.js";
import type { Measured } from "../figures.js";
import { loadMesh, parseFile, withSolution } from "../files.js";
import { previewGeometry } from "../geo/picture.js";
import type { ScriptOptions } from "../geo/script.js";
import { isGeo } from "../input.js";
import { planMetric } from "../metricPlan.js";
import { settleOptions, type AdaptOptions } from "../options/index.js";
import { buildScene, type Exhibit } from "./build.js";
import { geometryExhibit } from "./geometry.js";
import type { Scene } from "./scene.js";

export interface SceneRequest {
  /** What an adaptation measured on this mesh. */
  measured?: Measured;
  /** Whether to find the metric and errors that the options lead to, if none are at hand. */
  estimate?: boolean;
  options?: AdaptOptions;
  allowStretching?: boolean;
}

/** Draws as much of a file as can be read. It runs no program and writes nothing. */
export async function loadScene(
  path: string,
  text?: string,
  request: SceneRequest = {},
  reading?: ScriptOptions,
): Promise<Scene> {
  const { options = {}, estimate, allowStretching } = request;
  const exhibit = isGeo(path)
    ? geometryExhibit(previewGeometry(path, text, reading), request.measured?.cells)
    : meshExhibit(path, text, options.solution);
  const { mesh, notes } = exhibit;
  let { measured } = request;
  if (estimate && !measured) measured = await estimated(mesh, options).catch((error) => void notes.push(asNote(error)));
  if (estimate && measured && !measured.errors)
    notes.push("No field or formula is followed, so no error is estimated.");
  return buildScene(exhibit, measured ?? inOwnMetric(mesh, /\.meshb?$/i.test(path)), allowStretching);
}

function meshExhibit(path: string, text: string | undefined, solution: string | undefined): Exhibit {
  const { mesh, lines, problems } = parseFile(path, text, { lines: true });
  // With nothing to draw, this throws and says why.
  if (!mesh.blocks.length) loadMesh(path, text);
  const error = problems.find(({ severity }) => severity === "error");
  const notes = error ? [`Shown as far as it can be read. ${new InputError(error.message, error).message}`] : [];
  const exhibit = { mesh, lines: lines?.elements, nodeLines: lines?.nodes, notes };
  try {
    if (!error) exhibit.mesh = solution ? withSolution(mesh, solution) : (solutionBeside(path, mesh)?.mesh ?? mesh);
  } catch (failure) {
    notes.push(asNote(failure));
  }
  return exhibit;
}

async function estimated(mesh: Mesh, options: AdaptOptions): Promise<Measured> {
  const settings = settleOptions(options);
  const { simplices: cells, elements: cellElements } = gatherCells(mesh, SILENT);
  const plan = await planMetric(mesh, cells, settings, { cellElements }, SILENT);
  return { cells, metric: plan.metricFor(wantedElements(settings, cells, plan)), errors: plan.errorsOn?.(cells) };
}

function inOwnMetric(mesh: Mesh, medit: boolean): Measured | undefined {
  const dimension = meshDimension(mesh);
  const blocks = mesh.blocks.filter(({ type }) => type.dim === dimension);
  const uniform = dimension > 1 && blocks.every(({ type }) => type.simplex && type.id === blocks[0].type.id);
  const metric = uniform ? (medit ? presumedMetric(mesh, mesh.fields, "") : ownMetric(mesh))?.tensors : undefined;
  return metric && { cells: joinBlocks(blocks, mesh.points), metric };
}

function asNote(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}
