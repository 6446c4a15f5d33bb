import { referenceSimplex } from "../mesh/reference.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { TENSOR, tensorExp, tensorLog } from "../numeric/tensor.js";

/** Gives the cells' other nodes the metric of their corners, interpolated by its logarithm, in place. */
export function spreadFromCorners(
  { dim, order, count, width, nodes }: SimplexMesh,
  metric: Float64Array,
): Float64Array {
  const { barycentric } = referenceSimplex(dim, order);
  const logs = new Float64Array(TENSOR * (dim + 1));
  const done = new Uint8Array(metric.length / TENSOR);
  for (let cell = 0; order > 1 && cell < count; cell++) {
    for (let i = 0; i <= dim; i++) tensorLog(metric, TENSOR * nodes[cell * width + i], logs, TENSOR * i);
    for (let node = dim + 1; node < width; node++) {
      const point = nodes[cell * width + node];
      if (done[point]) continue;
      done[point] = 1;
      for (let k = 0; k < TENSOR; k++) {
        let sum = 0;
        for (let i = 0; i <= dim; i++) sum += barycentric[node * (dim + 1) + i] * logs[TENSOR * i + k];
        metric[TENSOR * point + k] = sum;
      }
      tensorExp(metric, TENSOR * point, metric, TENSOR * point);
    }
  }
  return metric;
}
