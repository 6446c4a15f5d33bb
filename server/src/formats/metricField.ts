import type { NodeField } from "../field/field.js";
import type { Mesh } from "../mesh/mesh.js";
import { TENSOR } from "../numeric/tensor.js";
import { coordinatesOf } from "./medit/writer.js";
import type { FileFormat } from "./parsed.js";

const BY_ROWS = [0, 1, 3, 1, 2, 4, 3, 4, 5];

/** A metric as a field of tensors, for a file of this format. A plane Medit file takes only the part in the plane. */
export function metricField(mesh: Mesh, metric: Float64Array, format: FileFormat): NodeField {
  const kept = format.kind === "medit" && coordinatesOf(mesh, format) === 2 ? 3 : TENSOR;
  const values = new Float64Array(9 * mesh.nodeTags.length);
  for (let node = 0; node < mesh.nodeTags.length; node++) {
    for (let i = 0; i < 9; i++) if (BY_ROWS[i] < kept) values[9 * node + i] = metric[TENSOR * node + BY_ROWS[i]];
  }
  return { kind: "node", name: "metric", components: 9, steps: [{ index: 0, time: 0, values }] };
}
