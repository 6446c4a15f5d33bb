import { basename } from "node:path";
import type { Field } from "../../field/field.js";
import type { ParsedMesh } from "../../formats/parsed.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Circumstances } from "../../quality/faults/inspect.js";
import { asMetric, ownMetric, type NamedMetric } from "../../quality/ownMetric.js";
import { InputError } from "../../support/errors.js";
import { solutionBeside } from "../beside.js";
import { withMetricFiles } from "../metricFiles.js";

export type JudgingMetric = NonNullable<Circumstances["metric"]>;

/** The metric that was asked for, or else the file's own, or else the tensors in the .sol beside a Medit mesh. */
export function judgingMetric(path: string, { mesh, format }: ParsedMesh, asked?: string): JudgingMetric | undefined {
  const certain = asked === undefined ? ownMetric(mesh) : askedMetric(mesh, asked, path);
  if (certain) return { ...certain, severity: "error" };
  const presumed = format.kind === "medit" ? metricBeside(path, mesh) : undefined;
  return presumed && { ...presumed, severity: "warning" };
}

function askedMetric(mesh: Mesh, name: string, file: string): NamedMetric {
  const field = withMetricFiles(mesh, [name]).fields.findLast((field) => field.name === name);
  if (!field) {
    const names = mesh.fields.map((field) => JSON.stringify(field.name)).join(", ");
    throw new InputError(`--metric: there is no view or file "${name}"${names && `; the views are ${names}`}`, {
      file,
    });
  }
  const metric = asMetric(mesh, field);
  if (!metric) throw new InputError(`--metric: "${name}" is not one size or one tensor at each node`, { file });
  return metric;
}

/** Mmg takes the .sol of the same name for a metric. Scalars there may as well be a level set, and say nothing of shape. */
export function presumedMetric(mesh: Mesh, fields: Field[], name: string): NamedMetric | undefined {
  return fields.length === 1 && fields[0].components === 9 ? asMetric(mesh, { ...fields[0], name }) : undefined;
}

function metricBeside(path: string, mesh: Mesh): NamedMetric | undefined {
  const beside = solutionBeside(path, mesh);
  return beside && presumedMetric(mesh, beside.mesh.fields, basename(beside.path));
}
