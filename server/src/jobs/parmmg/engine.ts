import { join } from "node:path";
import { defaultHausdorff } from "../../estimate/geometry/hausdorff.js";
import { PARMMG_FILES, parmmgCommand, runParMmg } from "../../external/parmmg.js";
import { metricField } from "../../formats/metricField.js";
import type { FileFormat } from "../../formats/parsed.js";
import { gatherCells } from "../../mesh/classify/cells.js";
import type { Complex } from "../../mesh/complex.js";
import type { Mesh } from "../../mesh/mesh.js";
import { givenMetric } from "../../metric/given.js";
import { fitMetric, polish, removeEars, type Budget } from "../../remesh/remesh.js";
import { InputError, ProgramError } from "../../support/errors.js";
import { SILENT } from "../../support/progress.js";
import { remesherFor, type Engine, type Job, type Remeshed } from "../job.js";
import { makeFolder, removeOwnFiles } from "../disk/folders.js";
import { loadMesh, loadNodeValues, saveMesh, stemOf } from "../files.js";
import { fitsInMemory } from "../memory.js";
import { handOver } from "./handOver.js";
import { FREE, shareOut } from "./shares.js";
import { takeBack } from "./takeBack.js";

const MEDIT: FileFormat = { kind: "medit", binary: true, coordinates: 3 };
/** The tetrahedra that ParMmg makes for each unit one that fits. */
const DENSITY = 1.3;
/** A count that is further off than this is mended by our own remesher. */
const BUDGET_GAP = 0.04;

/** Runs ParMmg in a folder beside the output, where a cluster's nodes see it. After a failure the folder stays. */
export function parmmgEngine(output: string): Engine {
  const folder = `${stemOf(output)}.parmmg`;
  return async (job, complex, metric, budget) => {
    const command = writeInputs(job, complex, metric, budget !== undefined, folder);
    job.progress.stage("ParMmg");
    try {
      await runParMmg(command, folder, job.progress);
      const result = await collectingEngine(folder)(job, complex, metric, budget);
      removeOwnFiles(folder, Object.values(PARMMG_FILES));
      return result;
    } catch (error) {
      throw error instanceof ProgramError ? new ProgramError(`${error.message}\nIts files are in ${folder}.`) : error;
    }
  };
}

/** Takes the result of a run that is over. */
export function collectingEngine(folder: string): Engine {
  return (job, complex, metric, budget) => {
    job.progress.stage("restoring");
    const shares = shareOut(complex);
    const scale = budget ? DENSITY : 1;
    const made = readResult(folder);
    const restored = takeBack({ complex, metric }, shares, job.shape, { ...made, metric: scaled(made.metric, scale) });
    return Promise.resolve(repair(job, restored, shares.isPartial, budget));
  };
}

/** Our own remesher mends the worst cells. If the count is off, or a part was left out, it goes over all of them. */
function repair(job: Job, made: Remeshed, isPartial: boolean, budget?: Budget): Remeshed {
  const { meshOrder, progress } = job;
  if (!fitsInMemory(made.complex.simplices[3].count, 3, meshOrder)) {
    progress.warn(
      "ParMmg's worst elements are left as they are, and its count too: there is not the memory to repair them",
    );
    if (isPartial)
      progress.warn("periodic sides, and cells round a curve or a surface inside a volume, keep the input's elements");
    return made;
  }
  progress.stage("repairing");
  const remesher = remesherFor(job, made.complex, made.metric);
  polish(remesher);
  const rescaled = (factor: number): Float64Array => scaled(made.metric, factor);
  const isOff = budget && Math.abs(remesher.cellCount / budget.elements(remesher) - 1) > BUDGET_GAP;
  if (isOff || isPartial) fitMetric(remesher, budget && { ...budget, rescaled }, progress);
  if (meshOrder > 1) removeEars(remesher);
  return remesher.result();
}

/** Gives the command that is to be run in the folder. */
export function writeInputs(
  job: Job,
  complex: Complex,
  metric: Float64Array,
  counted: boolean,
  folder: string,
): string[] {
  const { settings, model, progress } = job;
  if (complex.dim !== 3) throw new InputError("ParMmg adapts only tetrahedra: leave out --engine parmmg");
  if (model.invalid.tags.length)
    throw new InputError(`element ${model.invalid.tags[0]} is inverted or flat: --engine builtin can repair it`);
  const hausdorff = settings.hausdorff ?? defaultHausdorff(complex);
  const command = parmmgCommand({ launcher: settings.launcher, program: settings.parmmg, hausdorff });
  progress.stage("writing");
  const shares = shareOut(complex);
  if (!shares.fates[3].includes(FREE))
    throw new InputError("nothing is left for ParMmg to adapt: leave out --engine parmmg");
  const { mesh, metric: atCorners } = handOver(complex, shares, scaled(metric, counted ? 1 / DENSITY : 1));
  removeOwnFiles(folder, Object.values(PARMMG_FILES));
  makeFolder(folder);
  saveMesh(join(folder, PARMMG_FILES.mesh), { ...mesh, fields: [metricField(mesh, atCorners, MEDIT)] }, MEDIT);
  return command;
}

/** The metric for this many times the count. */
function scaled(metric: Float64Array, factor: number): Float64Array {
  const scale = factor ** (2 / 3);
  return metric.map((entry) => scale * entry);
}

function readResult(folder: string): { mesh: Mesh; metric: Float64Array } {
  try {
    const { mesh } = loadMesh(join(folder, PARMMG_FILES.result));
    const [field] = loadNodeValues(join(folder, PARMMG_FILES.resultMetric), mesh);
    // Without a metric it carries on with sizes of its own choice.
    if (field.components !== 9) throw new ProgramError(`ParMmg did not use the metric in ${PARMMG_FILES.metric}`);
    return { mesh, metric: givenMetric(mesh, gatherCells(mesh, SILENT).simplices, field) };
  } catch (error) {
    throw error instanceof InputError ? new ProgramError(`ParMmg's result cannot be used: ${error.message}`) : error;
  }
}
