import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { PARMMG_FILES } from "../../external/parmmg.js";
import type { Complex } from "../../mesh/complex.js";
import { InputError } from "../../support/errors.js";
import type { Progress } from "../../support/progress.js";
import { adaptWith, loadJobInput, type AdaptRequest } from "../adapt.js";
import { planPass, startOf } from "../pass.js";
import { prepareJob, type Engine } from "../job.js";
import { loadText, saveBytes } from "../files.js";
import { Logbook } from "../logbook.js";
import { settleOptions, type AdaptOptions } from "../options/index.js";
import type { AdaptReport } from "../report.js";
import { collectingEngine, writeInputs } from "./engine.js";

export interface PreparedReport {
  input: string;
  folder: string;
  /** What the script in the folder runs there. */
  command: string[];
  script: string;
  warnings: string[];
}

const TICKET = "anisomesh.json";
const SCRIPT = "run.sh";
const ticketSchema = z.object({ fingerprint: z.string(), options: z.record(z.string(), z.unknown()) });

/** Writes ParMmg's inputs and a script that runs it, for a batch system. `collectParMmg` finishes the job. */
export async function prepareParMmg(
  input: string,
  folder: string,
  request: AdaptOptions & { output?: string } = {},
  progress: Partial<Progress> = {},
): Promise<PreparedReport> {
  const { output, ...options } = request;
  const settings = settleOptions(forBatch(options));
  const log = new Logbook(progress);
  try {
    const { mesh, shapeFor } = await loadJobInput(input, settings, log);
    const job = await prepareJob(mesh, settings, { progress: log, shapeFor });
    const { metric, wanted } = await planPass(job, startOf(job));
    const command = writeInputs(job, job.model.complex, metric, wanted !== undefined, folder);
    const script = join(folder, SCRIPT);
    // A batch system runs a copy of the script, from another place.
    saveBytes(script, `#!/bin/sh\ncd ${quoted(resolve(folder))} || exit\n${command.map(quoted).join(" ")}\n`);
    const ticket = { fingerprint: fingerprintOf(job.model.complex), options: { ...options, output } };
    saveBytes(join(folder, TICKET), `${JSON.stringify(ticket, null, 2)}\n`);
    return { input, folder, command, script, warnings: log.warnings };
  } catch (error) {
    throw error instanceof InputError ? error.inFile(input) : error;
  }
}

/** Adapts as `prepareParMmg` was asked to, with the mesh that ParMmg has left in the folder. */
export async function collectParMmg(
  input: string,
  folder: string,
  request: AdaptRequest = {},
  progress: Partial<Progress> = {},
): Promise<AdaptReport> {
  const { fingerprint, options } = readTicket(folder);
  if (!existsSync(join(folder, PARMMG_FILES.result)))
    throw new InputError(`there is no ${PARMMG_FILES.result} yet: run ${SCRIPT} first`, { file: folder });
  const engine: Engine = (job, complex, ...rest) => {
    if (fingerprintOf(complex) !== fingerprint)
      throw new InputError(`${folder} was prepared from another mesh, or with other boundary options`);
    return collectingEngine(folder)(job, complex, ...rest);
  };
  return await adaptWith(() => engine, input, forBatch({ ...options, ...request }), progress);
}

function forBatch<Options extends AdaptOptions>(options: Options): Options {
  if (options.solver !== undefined || (options.passes ?? 1) > 1)
    throw new InputError("a batch job is one pass: it takes neither --solver nor --passes");
  return { ...options, engine: "parmmg", passes: 1 };
}

function readTicket(folder: string): z.output<typeof ticketSchema> {
  const file = join(folder, TICKET);
  const text = loadText(file);
  try {
    return ticketSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError("this is not the file that --prepare wrote", { file });
  }
}

function fingerprintOf({ points, simplices, patches }: Complex): string {
  const hash = createHash("sha256").update(points);
  for (const { nodes, labels } of simplices) hash.update(nodes).update(labels);
  return hash.update(Uint8Array.from(patches, ({ frozen }) => Number(frozen))).digest("hex");
}

function quoted(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
