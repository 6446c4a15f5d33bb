import { existsSync } from "node:fs";
import type { Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import { loadNodeValues } from "./files.js";

/**
 * The mesh with each `--metric` that names a file as one more field, called by that name. Carried over with the other
 * fields, it serves later passes too.
 */
export function withMetricFiles(mesh: Mesh, names: readonly string[]): Mesh {
  const isFile = (name: string): boolean => existsSync(name) || /\.(solb?|msh)$/i.test(name);
  const files = names.filter((name) => !mesh.fields.some((field) => field.name === name) && isFile(name));
  const loaded = files.map((name) => {
    const fields = loadNodeValues(name, mesh);
    const metric = fields.find((field) => field.components > 3) ?? fields.find((field) => field.components === 1);
    if (!metric) throw new InputError("it holds neither a size nor a tensor for each node", { file: name });
    return { ...metric, name };
  });
  return loaded.length ? { ...mesh, fields: [...mesh.fields, ...loaded] } : mesh;
}
