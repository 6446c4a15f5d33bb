import type { Mesh } from "../mesh/mesh.js";
import { Printer } from "./bytes/printer.js";
import { collected, type ByteSink } from "./bytes/source.js";
import { writeMedit } from "./medit/write.js";
import { writeMsh } from "./msh/write.js";
import type { FileFormat } from "./parsed.js";
import { writePos } from "./pos.js";
import { writeStl } from "./stl/write.js";
import { writeVtu } from "./vtu/write.js";

export interface WriteOptions {
  /** The node tags mean nothing to anyone yet, so they may be put in the order that the format prefers. */
  renumber?: boolean;
}

/** A Medit mesh does not hold fields: `writeSolution` writes the file that does. */
export function writeMesh(
  mesh: Mesh,
  format: FileFormat,
  sink: ByteSink,
  { renumber = false }: WriteOptions = {},
): void {
  printTo(sink, (out) => {
    if (format.kind === "msh") writeMsh(out, mesh, format, renumber);
    else if (format.kind === "medit") writeMedit(out, mesh, format);
    else if (format.kind === "stl") writeStl(out, mesh, format.binary);
    else if (format.kind === "vtu") writeVtu(out, mesh);
    else writePos(out, mesh);
  });
}

export function meshBytes(mesh: Mesh, format: FileFormat, options?: WriteOptions): Uint8Array {
  return collected((sink) => writeMesh(mesh, format, sink, options));
}

export function printTo(sink: ByteSink, write: (out: Printer) => void): void {
  const out = new Printer(sink);
  write(out);
  out.flush();
}
