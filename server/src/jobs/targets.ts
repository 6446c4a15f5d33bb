import { basename } from "node:path";
import type { Field } from "../field/field.js";
import { solutionBeside } from "./beside.js";
import { loadWithSolution } from "./files.js";
import type { AdaptOptions } from "./options/index.js";

/** Something that an adaptation could follow, and the options that say so. */
export interface Target {
  name: string;
  description: string;
  options: AdaptOptions;
}

const KINDS: Record<number, string> = { 1: "scalar", 3: "vector", 9: "tensor" };

/** What a user may mean by adapting this file. Where there is no choice to make, there are fewer than two. */
export function listTargets(path: string, text: string | undefined, { solution }: AdaptOptions): Target[] {
  const { mesh } = loadWithSolution(path, solution, text);
  const beside = solution === undefined ? solutionBeside(path, mesh) : undefined;
  const source = solution ?? beside?.path;
  const { fields } = beside?.mesh ?? mesh;
  const given = source === undefined ? {} : { solution: source };
  const targets = fields.map((field): Target => ({
    name: field.name,
    description: describe(field),
    options: { ...given, field: [field.name] },
  }));
  if (fields.length > 1)
    targets.unshift({ name: "All fields", description: "one mesh that serves them all", options: given });
  // A .sol does not say whether it holds a solution or the sizes wanted.
  if (beside && fields.length === 1 && fields[0].kind === "node" && fields[0].components !== 3)
    targets.unshift({
      name: basename(beside.path),
      description: "as a metric, the way Mmg takes it",
      options: { metric: [beside.path] },
    });
  return targets;
}

function describe({ components, kind, steps }: Field): string {
  const times = steps.length > 1 ? `, ${steps.length} time steps` : "";
  return `${KINDS[components] ?? `${components}-component`} field on ${kind === "node" ? "nodes" : "elements"}${times}`;
}
