import { Solver } from "../../external/solver.js";
import type { FileFormat } from "../../formats/parsed.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ProgramError } from "../../support/errors.js";
import type { Adaptation } from "../adaptMesh.js";
import type { AdaptContext } from "../job.js";
import { outputFormat, saveMesh } from "../files.js";
import type { Input } from "../input.js";
import { withMetricFiles } from "../metricFiles.js";
import type { AdaptSettings } from "../options/index.js";
import { Exchange } from "./exchange.js";
import { SolverLoop } from "./loop.js";
import { startOfLoop } from "./start.js";

export interface LoopFiles {
  inputs: (string | undefined)[];
  output: string;
  format: FileFormat;
}

/** Runs the loop of `--solver`. While it runs, and if it fails, the output holds the last mesh that was solved on. */
export async function adaptWithSolver(
  given: Input,
  command: string,
  { inputs, output, format }: LoopFiles,
  settings: AdaptSettings,
  context: AdaptContext,
): Promise<Adaptation> {
  const input = withMetricFiles(given.mesh, settings.metric);
  // A metric from a file travels from pass to pass as a field, which no one else is to see.
  const hidden = input.fields.slice(given.mesh.fields.length).map(({ name }) => name);
  const visible = (mesh: Mesh): Mesh => ({ ...mesh, fields: mesh.fields.filter(({ name }) => !hidden.includes(name)) });
  const toSave = (mesh: Mesh): Mesh => given.toSave(visible(mesh));
  const handed = [format, given.format].find(({ kind }) => kind === "msh" || kind === "medit") ?? outputFormat("a.msh");
  const exchange = new Exchange(new Solver(command, settings.watch), output, handed, toSave);

  const { mesh: start, shapeFor } = await startOfLoop(input, settings, context);
  exchange.open(...inputs);
  let isKept = false;
  const keep = (mesh: Mesh): void => {
    context.progress.stage("writing");
    saveMesh(output, toSave(mesh), format);
    isKept = true;
  };
  try {
    const loop = new SolverLoop(settings, { ...context, shapeFor, exchange, keep });
    const result = await loop.run(start === input ? start : exchange.tagged(start));
    exchange.close();
    return { ...result, mesh: visible(result.mesh) };
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    const kept = isKept ? ` The last mesh that it solved on is in ${output}, with its fields.` : "";
    throw new ProgramError(`${error.message}\nThe solver was given ${exchange.meshPath}.${kept}`);
  }
}
