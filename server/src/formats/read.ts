import { emptyMesh, type Mesh } from "../mesh/mesh.js";
import { Scanner } from "./bytes/scanner.js";
import { sourceOf, type ByteSource } from "./bytes/source.js";
import { detect } from "./detect.js";
import { readMedit } from "./medit/read.js";
import { readMsh } from "./msh/read.js";
import type { ParsedMesh } from "./parsed.js";
import { Reading } from "./reading.js";
import { readStl } from "./stl/read.js";
import { narrowed } from "./text.js";

export interface ReadOptions {
  /** Note the line of each node, element and section. */
  lines?: boolean;
  /** The mesh that the fields belong to, if the file has none. */
  base?: Mesh;
}

/** Reads a Gmsh, Medit or STL file, whatever its name. Bad input gives problems, never an exception. */
export function readMesh(
  bytes: Uint8Array | ByteSource,
  name: string,
  { lines = false, base }: ReadOptions = {},
): ParsedMesh {
  const source = narrowed(sourceOf(bytes));
  const found = detect(source, name);
  if (found.kind === "other") {
    const problem = { severity: "error", code: found.code, message: found.message, line: 1 } as const;
    return { mesh: emptyMesh(), format: { kind: "msh", version: "4.1", binary: false }, problems: [problem] };
  }

  const reading = new Reading(new Scanner(source), lines);
  const { nodeLines, elementLines, ...contents } =
    found.kind === "msh"
      ? readMsh(reading, base)
      : found.kind === "medit"
        ? readMedit(reading, found.binary, base)
        : readStl(reading, found.binary);
  const parsed: ParsedMesh = { ...contents, problems: reading.problems };
  const spoilt = reading.spoiltSteps(contents.mesh.fields);
  if (spoilt.length) parsed.spoilt = spoilt;
  if (lines && reading.input.countsLines)
    parsed.lines = { nodes: nodeLines, elements: elementLines, sections: reading.sections };
  return parsed;
}
