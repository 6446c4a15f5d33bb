import { existsSync, readFileSync } from "node:fs";
import { MeshingError, runGmsh } from "../../external/gmsh.js";
import { readMesh } from "../../formats/read.js";
import type { Script } from "../../geo/evaluate/script.js";
import { refuse } from "../../geo/mesher/refusal.js";
import type { FormName } from "../../geo/syntax/forms.js";
import { descendants, isForm } from "../../geo/syntax/tree.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ProgramError } from "../../support/errors.js";
import type { Progress } from "../../support/progress.js";

export interface GmshRequest {
  dim: number;
  /** Gmsh's options, which override the script's. */
  options: Record<string, number | undefined>;
  /** Statements to leave out, beside those that would write files. */
  without?: FormName[];
}

/** These make a mesh while the script is read, before our options could take effect. */
export const EARLY_MESHING: FormName[] = ["mesh", "setOrder", "meshCommand"];

/** All the elements that Gmsh makes of a script. */
export async function meshThroughGmsh(
  script: Script,
  program: string,
  request: GmshRequest,
  progress: Progress,
): Promise<Mesh> {
  const { path } = script.source;
  const text = textForGmsh(script, request.without ?? []);
  const asOnDisk = existsSync(path) && readFileSync(path).equals(Buffer.from(text)) && path.endsWith(".geo");
  const settings = Object.entries(request.options).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name} = ${value};`],
  );
  const epilogue = settings.join("\n");
  try {
    const bytes = await runGmsh(
      { program, script: path, text: asOnDisk ? undefined : text, dim: request.dim, epilogue },
      progress,
    );
    const { mesh, problems } = readMesh(bytes, "gmsh.msh");
    const error = problems.find(({ severity }) => severity === "error");
    if (error) throw new ProgramError(`Gmsh wrote a mesh that cannot be read: ${error.message}`);
    return mesh;
  } catch (error) {
    if (error instanceof MeshingError) blameEntity(script, error.message);
    throw error;
  }
}

/** The script with some statements blanked, so that every line keeps its number. */
function textForGmsh({ trees: [{ root, findings }] }: Script, without: FormName[]): string {
  const edits = findings.flatMap(({ code, span }) =>
    code === "fortran-exponent" ? [{ ...span, edit: (old: string) => old.replace(/d/i, "e") }] : [],
  );
  for (const node of descendants(root)) {
    if (isForm(node, "output", ...without)) edits.push({ ...node, edit: (old) => old.replace(/[^\r\n]/g, " ") });
    else if (isForm(node, "stop")) edits.push({ ...node, edit: (old) => `Abort;${old.replace(/[^\r\n]/g, "")}` });
  }
  let [text, done] = ["", 0];
  for (const { start, end, edit } of edits.sort((a, b) => a.start - b.start)) {
    if (start < done) continue;
    text += root.source.text.slice(done, start) + edit(root.source.text.slice(start, end));
    done = end;
  }
  text += root.source.text.slice(done);
  // Gmsh takes a lone carriage return for no line break, and may drop a last line that has none.
  return text.replace(/\r(?!\n)/g, "\n").replace(/(?<!\n)$/, "\n");
}

/** Puts an error that names an entity on the statement that made it. */
function blameEntity({ model }: Script, message: string): void {
  for (const [, word, tag] of message.matchAll(/\b(point|curve|surface|volume) (\d+)/gi)) {
    const entity = model.find(["point", "curve", "surface", "volume"].indexOf(word.toLowerCase()), Number(tag));
    if (entity?.epoch === model.epoch) refuse(entity.origin, "gmsh", message);
  }
}
