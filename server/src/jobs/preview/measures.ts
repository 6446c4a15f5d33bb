import { SHAPES } from "../../mesh/elementTypes.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ElementIndex } from "../../quality/elementIndex.js";
import { elementQualities, judgedQualities } from "../../quality/qualities.js";
import type { Measured } from "../figures.js";
import { overElements } from "./distributions.js";
import { measuresInMetric } from "./inMetric.js";
import type { Measures } from "./scene.js";

/** In the metric if one is given that fits the mesh, and else as the diagnostics judge it. */
export function measuresOf(mesh: Mesh, measured: Measured | undefined, allowStretching: boolean): Measures {
  const index = new ElementIndex(mesh);
  const cellCount = index.starts[mesh.blocks.findLastIndex(({ type }) => type.dim === index.dim) + 1];
  const ofCells = (values: Float32Array): Float32Array => values.fill(NaN, cellCount);
  const anisotropy = ofCells(elementQualities(mesh, "anisotropy"));
  const inMetric = measured && measuresInMetric(index, measured);
  if (inMetric) return { ...inMetric, anisotropy };
  const quality = ofCells(allowStretching ? judgedQualities(mesh) : elementQualities(mesh, "sicn"));
  const qualityName = "Quality (SICN)";
  const distributions = [overElements("Shortest edge", shortestEdges(index))];
  if (index.dim > 1) distributions.unshift(overElements(qualityName, quality, [0, 1]));
  return { qualityName, quality, anisotropy, distributions };
}

function shortestEdges(index: ElementIndex): Float32Array {
  const { points } = index.mesh;
  const lengths = new Float32Array(index.count).fill(NaN);
  index.forEach(index.dim, (element, { type, nodes }, at) => {
    let least = Infinity;
    for (const edge of SHAPES[type.shape].edges) {
      const a = 3 * nodes[at + edge[0]];
      const b = 3 * nodes[at + edge[1]];
      least = Math.min(
        least,
        (points[a] - points[b]) ** 2 + (points[a + 1] - points[b + 1]) ** 2 + (points[a + 2] - points[b + 2]) ** 2,
      );
    }
    if (least < Infinity) lengths[element] = Math.sqrt(least);
  });
  return lengths;
}
