import { join } from "node:path";
import { saveMesh } from "../server/src/jobs/files.js";
import { FLAT_SHAPE } from "../server/src/mesh/complex.js";
import { remesh } from "../server/src/remesh/remesh.js";
import { SILENT } from "../server/src/support/progress.js";
import { asMesh, grid } from "../test/support/grids.js";
import { linearLayer, metricView } from "../test/support/metrics.js";
import { complexOf } from "../test/support/shapes.js";
import { scratch } from "./command.js";

/** A file with a mesh that fits the layer's metric at one fineness, and the view "metric" for another. */
export function layerFile(dim: number, coarse: number, fine: number): string {
  let complex = complexOf(grid(dim, 10));
  for (let pass = 0; pass < 4; pass++) {
    complex = remesh(complex, FLAT_SHAPE, linearLayer(complex.points, dim, coarse), {}, SILENT).complex;
  }
  const path = join(scratch, `layer-${dim}d-${fine}.msh`);
  const mesh = { ...asMesh(complex.simplices[dim]), fields: [metricView(linearLayer(complex.points, dim, fine))] };
  saveMesh(path, mesh, { kind: "msh", version: "4.1", binary: true });
  return path;
}
