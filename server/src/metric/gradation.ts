import { isPlanar, type SimplexMesh } from "../mesh/simplexMesh.js";
import { pointNeighbours, type Incidence } from "../mesh/topology.js";
import { Eigensystem, quadraticForm, TENSOR } from "../numeric/tensor.js";
import { intersectTensor } from "./intersect.js";
import { settleNormals } from "./limits.js";

/**
 * How a size spreads (Alauzet 2010): `metric` keeps the shape of the cells, `physical` rounds them with distance, and
 * `exp-metric` loosens the ratio with each layer, so that a small size stays local.
 */
export type GradationSpace = "metric" | "physical" | "exp-metric";

/** A change below this share of an eigenvalue is not passed on. */
const SLACK = 0.02;
const LOOSENING = 1.05;

/** Shrinks sizes in place until none grows by more than `ratio` from one unit edge to the next. */
export function grade(
  cells: SimplexMesh,
  metric: Float64Array,
  ratio: number,
  space: GradationSpace = "metric",
  { starts, items }: Incidence = pointNeighbours(cells),
): Float64Array {
  const { points } = cells;
  const count = starts.length - 1;
  const eigen = new Eigensystem();
  const own = new Float64Array(3);
  const spanned = new Float64Array(TENSOR);
  const pending = new Uint8Array(count).fill(1);
  const layered = space === "exp-metric";
  const slack = Math.min(SLACK, Math.log(ratio) / 10);
  const planar = isPlanar(cells);
  if (planar) settleNormals(metric);

  let growth = Math.log(ratio);
  for (let sweep = 0, changed = true; changed; sweep++) {
    changed = false;
    const source = layered ? metric.slice() : metric;
    const active = layered ? pending.slice() : pending;
    if (layered) pending.fill(0);
    for (let k = 0; k < count; k++) {
      // Turning round at each sweep carries a size far in either direction of the numbering.
      const p = sweep % 2 ? count - 1 - k : k;
      if (!active[p] || starts[p] === starts[p + 1]) continue;
      active[p] = 0;
      if (space === "physical") own.set(eigen.decompose(source, TENSOR * p).values);
      for (let edge = starts[p]; edge < starts[p + 1]; edge++) {
        const q = items[edge];
        const x = points[3 * q] - points[3 * p];
        const y = points[3 * q + 1] - points[3 * p + 1];
        const z = points[3 * q + 2] - points[3 * p + 2];
        let grown;
        if (space === "physical") {
          const square = x * x + y * y + z * z;
          for (let i = 0; i < 3; i++) eigen.values[i] = own[i] / (1 + growth * Math.sqrt(own[i] * square)) ** 2;
          eigen.compose(spanned, 0);
          grown = intersectTensor(metric, TENSOR * q, spanned, 0, 1, slack);
        } else {
          const widening = 1 + growth * Math.sqrt(quadraticForm(source, TENSOR * p, x, y, z));
          grown = intersectTensor(metric, TENSOR * q, source, TENSOR * p, 1 / (widening * widening), slack);
        }
        if (grown) pending[q] = 1;
        changed ||= grown;
      }
    }
    if (layered) growth += Math.log(LOOSENING);
  }
  return metric;
}
