import { Locator } from "../mesh/locator.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { facetNeighbours } from "../mesh/topology.js";
import { TENSOR, tensorLog } from "../numeric/tensor.js";
import { seriesExp } from "../numeric/tensorSeries.js";
import { shared, sharedCopy } from "../support/crew.js";
import type { Fabric } from "./fabric.js";

/** The metric on the mesh that it was given on. Reading it from the changing mesh would blur thin layers. */
export interface Background {
  /** Tells a thread that it has seen these cells before, although each pass posts them anew. */
  id: number;
  cells: SimplexMesh;
  neighbours: Int32Array;
  logarithms: Float64Array;
}

let backgrounds = 0;
let lastLocator: { id: number; locator: WeakRef<Locator> } | undefined;

export function createBackground(cells: SimplexMesh, metric: Float64Array): Background {
  const { nodes, labels, points } = cells;
  return {
    id: backgrounds++,
    cells: { ...cells, nodes: sharedCopy(nodes), labels: sharedCopy(labels), points: sharedCopy(points) },
    neighbours: sharedCopy(facetNeighbours(cells)),
    logarithms: logarithmsOf(cells, metric),
  };
}

export function logarithmsOf({ dim, count, width, nodes, points }: SimplexMesh, metric: Float64Array): Float64Array {
  const logarithms = shared(Float64Array, (TENSOR * points.length) / 3);
  const done = new Uint8Array(points.length / 3);
  for (let cell = 0; cell < count; cell++) {
    for (let corner = 0; corner <= dim; corner++) {
      const point = nodes[cell * width + corner];
      if (!done[point]) tensorLog(metric, TENSOR * point, logarithms, TENSOR * point);
      done[point] = 1;
    }
  }
  return logarithms;
}

/** Gives vertices the metric of their place, by log-Euclidean interpolation (Arsigny et al. 2006). */
export class MetricSampler {
  private readonly locator: Locator;
  private readonly logarithms: Float64Array;
  private readonly mean = new Float64Array(TENSOR);

  constructor({ id, cells, neighbours, logarithms }: Background) {
    // Its tree takes longer to build than many a pass.
    this.locator = (lastLocator?.id === id && lastLocator.locator.deref()) || new Locator(cells, neighbours);
    lastLocator = { id, locator: new WeakRef(this.locator) };
    this.logarithms = logarithms;
  }

  sample({ points, hosts, metric, densities, planar }: Fabric, vertex: number, near: number): void {
    const { locator, logarithms, mean } = this;
    const { dim, width, nodes } = locator.mesh;
    const host = locator.follow(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2], hosts[near]);
    for (let i = 0; i < TENSOR; i++) mean[i] = 0;
    for (let corner = 0; corner <= dim; corner++) {
      const weight = locator.weights[corner];
      const at = TENSOR * nodes[host * width + corner];
      for (let i = 0; i < TENSOR; i++) mean[i] += weight * logarithms[at + i];
    }
    if (planar) mean[5] = (mean[0] + mean[2]) / 2;
    hosts[vertex] = host;
    const size = seriesExp(mean, 0, metric, TENSOR * vertex);
    densities[vertex] = planar ? size : size * Math.sqrt(size);
  }
}
