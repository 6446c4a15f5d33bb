import { renumbered } from "../formats/numbering.js";
import { checkOutput, loadWithSolution, outputFormat, saveMesh } from "./files.js";
import { describeFormat } from "./info.js";
import { checked } from "./options/declare.js";
import { convertSchema, type ConvertOptions } from "./options/output.js";

export interface ConvertReport {
  input: string;
  output: string;
  format: string;
  warnings: string[];
}

/** Writes a mesh and its fields in the format that the output's extension names. */
export function convert(
  input: string,
  output: string,
  { text, ...options }: ConvertOptions & { text?: string } = {},
): ConvertReport {
  const settings = checked(convertSchema, options);
  checkOutput(output, input, settings.solution);
  const given = loadWithSolution(input, settings.solution, text);
  const format = outputFormat(output, given.format, settings);
  const { renumber } = settings;
  const mesh = renumber ? renumbered(given.mesh) : given.mesh;
  const warnings = [...given.warnings, ...saveMesh(output, mesh, format, { renumber })];
  return { input, output, format: describeFormat(format), warnings };
}
