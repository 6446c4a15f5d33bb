import { existsSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Solver } from "../../external/solver.js";
import type { Field } from "../../field/field.js";
import { tagsInFileOrder } from "../../formats/msh/writeBlocks.js";
import type { FileFormat } from "../../formats/parsed.js";
import type { Mesh } from "../../mesh/mesh.js";
import { InputError } from "../../support/errors.js";
import type { Progress } from "../../support/progress.js";
import { makeFolder, removeOwnFiles } from "../disk/folders.js";
import { checkOutput, saveMesh, stemOf, withFields, withSolution } from "../files.js";

export interface Solved {
  /** The mesh that was handed over, with the solver's fields in place of any of the same name. */
  mesh: Mesh;
  /** Those that the solver wrote. */
  fields: Field[];
  /** Whether its fields are of a later time than the ones it was given. */
  advanced: boolean;
  time: number;
  watched: Record<string, number>;
}

/** The files through which meshes go to the solver and fields come back. They lie beside the output, where a cluster's nodes see them. */
export class Exchange {
  readonly meshPath: string;
  private readonly folder: string;
  private readonly solutionPath: string;
  /** Where the mesh's own fields go. */
  private readonly fieldsPath: string;

  constructor(
    private readonly solver: Solver,
    output: string,
    private readonly format: FileFormat,
    private readonly toSave: (mesh: Mesh) => Mesh,
  ) {
    const binary = format.kind === "medit" && format.binary ? "b" : "";
    const [ofMesh, ofFields] = format.kind === "medit" ? [`mesh${binary}`, `sol${binary}`] : ["msh", "msh"];
    this.folder = resolve(`${stemOf(output)}.loop`);
    this.meshPath = join(this.folder, `mesh.${ofMesh}`);
    this.fieldsPath = join(this.folder, `mesh.${ofFields}`);
    this.solutionPath = solver.writesInPlace ? this.fieldsPath : join(this.folder, `solution.${ofFields}`);
  }

  /** Refuses to work where it would replace one of the inputs. */
  open(...inputs: (string | undefined)[]): void {
    makeFolder(this.folder);
    for (const path of this.files()) checkOutput(path, ...inputs);
  }

  close(): void {
    removeOwnFiles(this.folder, this.files());
  }

  /** A mesh that we made, with the node tags that its file will have. */
  tagged(mesh: Mesh): Mesh {
    const inBlocks = this.format.kind === "msh" && this.format.version === "4.1";
    return inBlocks ? { ...mesh, nodeTags: tagsInFileOrder(this.toSave(mesh)) } : mesh;
  }

  async solve(mesh: Mesh, pass: number, progress: Progress): Promise<Solved> {
    progress.stage("solver");
    for (const path of this.files()) rmSync(path, { force: true });
    for (const warning of saveMesh(this.meshPath, this.toSave(mesh), this.format)) progress.warn(warning);
    const unwritten = versionOf(this.solutionPath);
    const start = latestTime(mesh.fields);
    const blanks = { mesh: this.meshPath, solution: this.solutionPath, pass, time: start };
    const run = await this.solver.run(blanks, (line) => progress.advance(0, `pass ${pass}: ${line.trim()}`));
    if (versionOf(this.solutionPath) === unwritten) throw run.failure(`wrote nothing to ${this.solutionPath}`);
    try {
      const all = withSolution({ ...mesh, fields: [] }, this.solutionPath).fields;
      // A solver that appends to the mesh file leaves the views that it was given before its own.
      const fields = [...new Map(all.map((field) => [field.name, field])).values()];
      const time = latestTime(fields);
      return { mesh: withFields(mesh, fields), fields, advanced: time > start, time, watched: run.watched };
    } catch (error) {
      throw error instanceof InputError
        ? run.failure(`wrote a solution that cannot be used (${error.message})`)
        : error;
    }
  }

  private files(): Set<string> {
    return new Set([this.meshPath, this.fieldsPath, this.solutionPath]);
  }
}

function versionOf(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const { ino, size, mtimeNs } = statSync(path, { bigint: true });
  return size ? [ino, size, mtimeNs].join() : undefined;
}

function latestTime(fields: Field[]): number {
  const times = fields.flatMap(({ steps }) => steps.at(-1)?.time ?? []);
  return times.length ? Math.max(...times) : 0;
}
