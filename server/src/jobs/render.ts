import { basename, extname } from "node:path";
import { cutAt } from "../formats/svg/cut.js";
import { drawMeshes } from "../formats/svg/picture.js";
import { boundingBox } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import { checkWritable } from "./disk/output.js";
import { loadWithSolution, saveBytes, stemOf } from "./files.js";
import { checked } from "./options/declare.js";
import { renderSchema, type RenderOptions } from "./options/output.js";

export interface RenderReport {
  input: string;
  output: string;
  warnings: string[];
}

/** Draws a mesh as SVG; with `compare`, a before-and-after picture. */
export function render(
  input: string,
  { output = `${stemOf(input)}.svg`, ...options }: RenderOptions & { output?: string } = {},
): RenderReport {
  const settings = checked(renderSchema, options);
  const { compare, solution, field, cut } = settings;
  const paths = compare === undefined ? [input] : [input, compare];
  if (extname(output).toLowerCase() !== ".svg")
    throw new InputError("the name of a picture must end in .svg", { file: output });
  checkWritable(output, paths);
  const files = paths.map((path, i) => loadWithSolution(path, i === 0 ? solution : undefined));
  const meshes = files.map(({ mesh }) => mesh);
  const names = new Set(meshes.flatMap(({ fields }) => fields.map(({ name }) => `"${name}"`)));
  if (field !== undefined && !names.has(`"${field}"`)) {
    throw new InputError(`there is no field "${field}"; it has ${[...names].join(", ") || "none"}`, { file: input });
  }
  const { low, high } = boundingBox(meshes[0].points);
  const panels = meshes.map((mesh, i) => ({
    mesh,
    title: basename(paths[i]),
    shown: cut < 1 && high[1] > low[1] ? cutAt(mesh, high[1] - cut * (high[1] - low[1])) : undefined,
  }));
  saveBytes(output, drawMeshes(panels, settings));
  return { input, output, warnings: files.flatMap(({ warnings }) => warnings) };
}
