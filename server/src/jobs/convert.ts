import { checkOutput, loadMesh, outputFormat, saveMesh, warningsOf, withSolution } from "./files.js";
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
  const parsed = loadMesh(input, text);
  const mesh = settings.solution === undefined ? parsed.mesh : withSolution(parsed.mesh, settings.solution);
  const format = outputFormat(output, parsed.format, settings);
  const warnings = [...warningsOf(parsed), ...saveMesh(output, mesh, format)];
  return { input, output, format: describeFormat(format), warnings };
}
