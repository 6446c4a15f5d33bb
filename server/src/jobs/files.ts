import { extname } from "node:path";
import type { Field, NodeField } from "../field/field.js";
import { bytesOf, type ByteSource } from "../formats/bytes/source.js";
import { lossesIn } from "../formats/losses.js";
import { writeSolution } from "../formats/medit/writeSolution.js";
import { metricField } from "../formats/metricField.js";
import type { FileFormat, MeditFormat, ParsedMesh, SpoiltStep } from "../formats/parsed.js";
import { readMesh, type ReadOptions } from "../formats/read.js";
import { decodeText } from "../formats/text.js";
import { printTo, writeMesh, type WriteOptions } from "../formats/write.js";
import { emptyMesh, type Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import { withSource } from "./disk/input.js";
import { checkWritable, writeWhole, type PendingFile } from "./disk/output.js";
import type { OutputOptions } from "./options/output.js";
import { fieldsOnMesh } from "./solution.js";

const LONGEST_TEXT = 2 ** 28;
const MESH_EXTENSION = /^\.(msh|meshb?|stl)$/i;
const SOLUTION_EXTENSION = /^\.solb?$/i;

/** What can be read of a file, or of the editor's `text` of it. Throws only if the file cannot be opened. */
export function parseFile(path: string, text?: string, options?: ReadOptions): ParsedMesh {
  const read = (source: Uint8Array | ByteSource): ParsedMesh => readMesh(source, path, options);
  return text === undefined ? withSource(path, read) : read(Buffer.from(text));
}

/** A mesh with no error and at least one element. */
export function loadMesh(path: string, text?: string): ParsedMesh {
  const parsed = withoutErrors(path, parseFile(path, text));
  if (parsed.fieldsOnly)
    throw new InputError("this holds fields but no mesh: give the mesh, and this with --solution", { file: path });
  if (!parsed.mesh.blocks.length) {
    const hint = parsed.format.kind === "msh" ? "; Gmsh saves only those of physical groups, once there is any" : "";
    throw new InputError(`the file has no elements${hint}`, { file: path });
  }
  return parsed;
}

/** What the reader found odd, as sentences for a report. */
export function warningsOf({ problems }: ParsedMesh, file: string): string[] {
  return problems
    .filter(({ severity }) => severity === "warning")
    .map((problem) => new InputError(problem.message, { ...problem, file }).message);
}

export function loadText(path: string): string {
  return withSource(path, (source) => {
    if (source.size > LONGEST_TEXT) throw new InputError(`a script may have up to ${LONGEST_TEXT / 2 ** 20} MB`);
    return decodeText(bytesOf(source, 0, source.size));
  });
}

/** A mesh with the fields of a solution file, if there is one, and what is odd in either. */
export function loadWithSolution(
  path: string,
  solution?: string,
  text?: string,
): { mesh: Mesh; format: FileFormat; warnings: string[] } {
  const parsed = loadMesh(path, text);
  const { fields = [], warnings = [] } = solution === undefined ? {} : loadFields(solution, parsed.mesh);
  const mesh = withFields(parsed.mesh, fields);
  return { mesh, format: parsed.format, warnings: [...warningsOf(parsed, path), ...warnings] };
}

/** The mesh with the fields of another file too, none of which may be NaN or infinite. */
export function withSolution(mesh: Mesh, path: string): Mesh {
  return withFields(mesh, loadFiniteFields(path, mesh));
}

/** The added fields take the place of the mesh's own of the same name. */
export function withFields(mesh: Mesh, added: Field[]): Mesh {
  const names = new Set(added.map(({ name }) => name));
  return { ...mesh, fields: [...mesh.fields.filter(({ name }) => !names.has(name)), ...added] };
}

/** The fields that a .sol, or a .msh, has at the nodes of this mesh. */
export function loadNodeValues(path: string, mesh: Mesh): NodeField[] {
  const fields = loadFiniteFields(path, mesh).filter((field) => field.kind === "node");
  if (!fields.length) throw new InputError("the file has no values at nodes", { file: path });
  return fields;
}

function loadFiniteFields(path: string, base: Mesh): Field[] {
  const { fields, spoilt } = loadFields(path, base);
  if (spoilt.length) throw new InputError(spoilt[0].reason, spoilt[0].place);
  return fields;
}

/** The fields of a file, laid on this mesh. */
export function loadFields(file: string, base: Mesh): { fields: Field[]; warnings: string[]; spoilt: SpoiltStep[] } {
  const parsed = withoutErrors(file, parseFile(file, undefined, { base }));
  const own = parsed.mesh.fields;
  if (!own.length) throw new InputError("the file has no field", { file });
  const fields = parsed.fieldsOnly ? own : fieldsOnMesh(parsed.mesh, base, file);
  const spoilt = (parsed.spoilt ?? []).map((step) => ({
    ...step,
    field: fields[own.indexOf(step.field)],
    place: { ...step.place, file },
  }));
  return { fields, warnings: warningsOf(parsed, file), spoilt };
}

function withoutErrors(file: string, parsed: ParsedMesh): ParsedMesh {
  const error = parsed.problems.find(({ severity }) => severity === "error");
  if (error) throw new InputError(error.message, { file, line: error.line, column: error.column, byte: error.byte });
  return parsed;
}

/** NAME.adapted.msh, or the like for another format. */
export function adaptedPath(input: string): string {
  const extension = extname(input);
  return `${stemOf(input)}.adapted${MESH_EXTENSION.test(extension) ? extension : ".msh"}`;
}

/** The format that the extension names, in the input's version and encoding where it has a choice. */
export function outputFormat(
  path: string,
  input?: FileFormat,
  { mshVersion, encoding }: OutputOptions = {},
): FileFormat {
  const extension = extname(path).toLowerCase();
  const isBinary = (kind: "msh" | "stl"): boolean =>
    encoding ? encoding === "binary" : input?.kind === kind && input.binary;
  if (extension === ".msh") {
    const version = mshVersion ?? (input?.kind === "msh" && !input.version.startsWith("4") ? "2.2" : "4.1");
    return { kind: "msh", version, binary: isBinary("msh") };
  }
  if (extension === ".stl") return { kind: "stl", binary: isBinary("stl") };
  if (extension === ".vtu") return { kind: "vtu" };
  if (extension === ".pos") return { kind: "pos" };
  if (MESH_EXTENSION.test(extension) || SOLUTION_EXTENSION.test(extension)) {
    return {
      kind: "medit",
      binary: extension.endsWith("b"),
      coordinates: input?.kind === "medit" ? input.coordinates : 2,
    };
  }
  throw new InputError("the name of an output must end in .msh, .mesh, .meshb, .sol, .solb, .stl, .vtu or .pos", {
    file: path,
  });
}

/** Refuses, before any work is done, an output that could not be written or that would replace an input. */
export function checkOutput(output: string, ...inputs: (string | undefined)[]): void {
  const given = inputs.filter((input) => input !== undefined);
  const format = outputFormat(output);
  checkWritable(output, given);
  if (format.kind === "medit") checkWritable(solutionPath(output, format), given);
}

/** Gives warnings of what the format cannot hold. The fields of a Medit mesh go to a .sol beside it. */
export function saveMesh(path: string, mesh: Mesh, format = outputFormat(path), options?: WriteOptions): string[] {
  const files: PendingFile[] = [];
  const solutionOnly = SOLUTION_EXTENSION.test(extname(path));
  if (format.kind === "medit" && mesh.fields.some(({ kind }) => kind !== "element-node")) {
    files.push({
      path: solutionPath(path, format),
      write: (sink) => printTo(sink, (out) => writeSolution(out, mesh, format)),
    });
  } else if (solutionOnly)
    throw new InputError("a .sol file holds only fields, and the mesh has none for it", { file: path });
  if (!solutionOnly) files.push({ path, write: (sink) => writeMesh(mesh, format, sink, options) });
  writeWhole(...files);
  if (!solutionOnly) return lossesIn(format, mesh);
  return [
    "a .sol file holds only fields: the mesh is not written",
    ...lossesIn(format, { ...emptyMesh(), fields: mesh.fields }),
  ];
}

/** Writes a metric, of `TENSOR` numbers for each node, in the form that the tools of that format take. */
export function saveMetric(path: string, mesh: Mesh, metric: Float64Array, input?: FileFormat): void {
  const format = outputFormat(path, input);
  if (format.kind === "stl")
    throw new InputError("an STL file cannot hold a metric: write .sol, .solb, .msh or .pos", { file: path });
  saveMesh(path, { ...mesh, fields: [metricField(mesh, metric, format)] }, format);
}

export function saveBytes(path: string, contents: Uint8Array | string): void {
  writeWhole({ path, write: (sink) => sink(typeof contents === "string" ? Buffer.from(contents) : contents) });
}

/** The file that holds the fields of a Medit mesh. */
export function solutionPath(path: string, { binary }: MeditFormat): string {
  return SOLUTION_EXTENSION.test(extname(path)) ? path : `${stemOf(path)}.sol${binary ? "b" : ""}`;
}

/** The path without its extension. */
export function stemOf(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}
