import type { Batch, Scene, Stencil } from "../../server/src/protocol/index.js";

export function batchOf({ batches }: Scene, element: number): Batch {
  return batches.find(({ first, count }) => element < first + count) as Batch;
}

/** Writes x, y and z of each sample of a face or an edge. `index` counts within the batch. */
export function samplePoints(scene: Scene, batch: Batch, index: number, stencil: Stencil, out: Float64Array): void {
  const { points } = scene;
  const { samples, nodes, weights } = stencil;
  for (let i = 0; i < 3 * samples; i++) out[i] = 0;
  for (let n = 0; n < nodes.length; n++) {
    const at = 3 * batch.nodes[index * batch.width + nodes[n]];
    for (let sample = 0; sample < samples; sample++) {
      const weight = weights[sample * nodes.length + n];
      out[3 * sample] += weight * points[at];
      out[3 * sample + 1] += weight * points[at + 1];
      out[3 * sample + 2] += weight * points[at + 2];
    }
  }
}

/** An element's edges as polylines. */
export function outlineOf(scene: Scene, element: number): Float64Array[] {
  const batch = batchOf(scene, element);
  return batch.edges.map((edge) => {
    const line = new Float64Array(3 * edge.samples);
    samplePoints(scene, batch, element - batch.first, edge, line);
    return line;
  });
}

/** One coordinate of the mean of an element's corners. */
export function centreAlong({ points }: Scene, { nodes, width, corners }: Batch, index: number, axis: number): number {
  let sum = 0;
  for (let i = 0; i < corners; i++) sum += points[3 * nodes[index * width + i] + axis];
  return sum / corners;
}

export function centreOf(scene: Scene, element: number): number[] {
  const batch = batchOf(scene, element);
  return [0, 1, 2].map((axis) => centreAlong(scene, batch, element - batch.first, axis));
}

export function cellCount({ batches, dimension }: Scene): number {
  return batches.reduce((sum, { dim, count }) => (dim === dimension ? sum + count : sum), 0);
}

/** For each surface element that lies on a solid, that solid. */
export function solidsUnderSheets({ batches }: Scene): Map<number, number> {
  const solids = new Map<number, number>();
  for (const { first, faces, linings = [] } of batches)
    for (let at = 0; at < linings.length; at += 2)
      solids.set(linings[at + 1], first + Math.floor(linings[at] / faces.length));
  return solids;
}

/** The elements of least quality, the worst first. */
export function worstElements({ measures: { quality } }: Scene, most: number): number[] {
  const worst: number[] = [];
  for (let element = 0; element < quality.length; element++) {
    if (!(quality[element] < (worst.length < most ? Infinity : quality[worst[most - 1]]))) continue;
    const place = worst.findIndex((other) => quality[element] < quality[other]);
    worst.splice(place < 0 ? worst.length : place, 0, element);
    if (worst.length > most) worst.pop();
  }
  return worst;
}

/** What stands on this line of the file. */
export function atLine({ lines, nodeLines }: Scene, line: number): { elements: number[]; node?: number } {
  const elements: number[] = [];
  for (let at = lines?.indexOf(line) ?? -1; lines && at >= 0; at = lines.indexOf(line, at + 1)) elements.push(at);
  const node = nodeLines?.indexOf(line) ?? -1;
  return { elements, node: node < 0 ? undefined : node };
}

const MOST_OUTLINED_CELLS = 20;
const MOST_OUTLINES = 5000;

/** A few cells are outlined and many are painted. Points and lines can only be outlined. */
export function divideSelection(scene: Scene, elements: number[]): { outlined: number[]; painted: number[] } {
  const cells = elements.filter((element) => batchOf(scene, element).dim > 1);
  if (cells.length <= MOST_OUTLINED_CELLS) return { outlined: elements.slice(0, MOST_OUTLINES), painted: [] };
  return { outlined: elements.slice(cells.length, cells.length + MOST_OUTLINES), painted: cells };
}
