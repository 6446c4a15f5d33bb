import { bytesOf, type ByteSource } from "./bytes/source.js";
import type { ReaderCode } from "./codes.js";
import { STL_FACET_BYTES, STL_HEADER_BYTES } from "./stl/read.js";

/** The reader for a file, or why there is none. */
export type Detected =
  { kind: "msh" | "medit" | "stl"; binary: boolean } | { kind: "other"; code: ReaderCode; message: string };

const HEAD_BYTES = 1 << 16;

/** Other formats that share our extensions, or that people mistake for ours, by how they start. */
const STRANGERS: [RegExp, string][] = [
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the mesh itself; run `git lfs pull` to fetch it"],
  [/^MFEM /, "an MFEM mesh, not a Medit or Gmsh one; use the file that MFEM read it from"],
  [/^\(\s*\d+[\s("]/, "an ANSYS Fluent mesh, not a Gmsh one; meshio can convert it"],
  [
    /^\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]/,
    'a FreeFEM mesh, not a Gmsh one; in FreeFEM, savemesh(Th, "name.mesh") writes a Medit file',
  ],
  [/^MESH\s+("[^"]*"\s+)?dimension/i, "a GiD mesh, not a Gmsh one"],
  [/^(# vtk DataFile|(<\?xml[^>]*>\s*)?<VTKFile)/, "a VTK file, which is written but not read; meshio can convert it"],
  [/^(<!doctype html|<html)/i, "a web page, not a mesh; download the raw file"],
  [/^\p{Cc}\u008b/u, "compressed with gzip; unpack it first"],
  [/^PK\p{Cc}{2}/u, "a ZIP archive; unpack it first"],
  [/^\u0089HDF/, "an HDF5 file, such as MED or CGNS; have Gmsh save it as .msh"],
  [/^(View\s+"|\$PostFormat)/, "a Gmsh .pos view, which has no mesh; save the view as .msh"],
];

/** Goes by the contents; the name is asked only when they show nothing. */
export function detect(source: ByteSource, name: string): Detected {
  const head = Buffer.from(bytesOf(source, 0, HEAD_BYTES));
  const text = head.toString("latin1").trimStart();
  const facetBytes = head.length < STL_HEADER_BYTES ? NaN : STL_FACET_BYTES * head.readUInt32LE(STL_HEADER_BYTES - 4);
  if (STL_HEADER_BYTES + facetBytes === source.size) return { kind: "stl", binary: true };
  if (!text && source.size <= HEAD_BYTES) return { kind: "other", code: "empty", message: "the file is empty" };
  if (head.length >= 8 && (head.readInt32LE(0) === 1 || head.readInt32BE(0) === 1))
    return { kind: "medit", binary: true };
  const stranger = STRANGERS.find(([start]) => start.test(text));
  if (stranger) return { kind: "other", code: "other-format", message: `this is ${stranger[1]}` };
  if (/^(\$\w|[ \t]*\$(MeshFormat|NOD|Nodes)\b)/m.test(text)) return { kind: "msh", binary: false };
  if (/^[ \t]*(MeshVersionFormatted|Dimension)\b/im.test(text)) return { kind: "medit", binary: false };
  if (/^solid\b/i.test(text) && !head.includes(0)) return { kind: "stl", binary: false };
  if (/\.stl$/i.test(name) && facetBytes >= 0 && head.includes(0)) return { kind: "stl", binary: true };
  if (/\.geo$/i.test(name))
    return {
      kind: "other",
      code: "other-format",
      message: "this is a script, not a mesh; `anisomesh mesh` makes one of it",
    };
  const message = "this is not a Gmsh, Medit or STL file: those start with $MeshFormat, MeshVersionFormatted or solid";
  return { kind: "other", code: "other-format", message };
}
