import { SHAPES, SIMPLEX_SHAPES, simplexType } from "../../mesh/elementTypes.js";
import { Locator } from "../../mesh/locator.js";
import { boundingBox } from "../../mesh/mesh.js";
import type { SimplexMesh } from "../../mesh/simplexMesh.js";
import { pointNeighbours } from "../../mesh/topology.js";
import { quadraticForm, TENSOR, tensorPower } from "../../numeric/tensor.js";
import { curvedEdgeLengths, curvedQualities, edgeNodes, integralsOf } from "../../quality/curved.js";
import type { ElementIndex } from "../../quality/elementIndex.js";
import { NodalMetric } from "../../quality/nodalMetric.js";
import { conformity } from "../../remesh/conformity.js";
import type { Measured } from "../figures.js";
import { binOf, distribution, overElements } from "./distributions.js";
import type { Distribution, Measures } from "./scene.js";

interface Fit {
  qualities: ArrayLike<number>;
  /** Of each distinct edge. */
  lengths: ArrayLike<number>;
  lengthOf(cell: number, edge: number): number;
}

const LONGEST_BINNED = 2.5;
const LEAST_MATCHED_SHARE = 0.9;

/** The report's measures, element by element. Undefined if the measured cells are not this mesh's any more. */
export function measuresInMetric(index: ElementIndex, measured: Measured): Omit<Measures, "anisotropy"> | undefined {
  const { cells, metric, errors } = measured;
  const twins = twinsOf(index, cells);
  if (!twins) return undefined;
  const fit = (measured.curved ? alongCurves : betweenCorners)(measured);
  const byElement = (values: ArrayLike<number>): Float32Array =>
    new Float32Array(twins).map((_, element) => (twins[element] < 0 ? NaN : values[twins[element]]));
  const qualityName = "Quality in the metric";
  const quality = byElement(fit.qualities);
  return {
    qualityName,
    quality,
    errors: errors && byElement(errors),
    ellipsoids: ellipsoidsOf(cells, metric, twins, boundingBox(index.mesh.points).diagonal),
    distributions: [overElements(qualityName, quality, [0, 1]), overEdges(fit, cells.dim, twins)],
  };
}

/** For each element, the cell in the same place, or -1. Writing and reading a mesh renumbers it. */
function twinsOf(index: ElementIndex, cells: SimplexMesh): Int32Array | undefined {
  const { dim } = cells;
  const { points } = index.mesh;
  const twins = new Int32Array(index.count).fill(-1);
  const locator = new Locator(cells);
  const centre = new Float64Array(3);
  let [cell, matched] = [-1, 0];
  index.forEach(dim, (element, { type, nodes }, at) => {
    if (!type.simplex) return;
    centre.fill(0);
    for (let i = 0; i <= dim; i++)
      for (let axis = 0; axis < 3; axis++) centre[axis] += points[3 * nodes[at + i] + axis] / (dim + 1);
    cell = locator.locate(centre[0], centre[1], centre[2], Math.min(cell + 1, cells.count - 1));
    for (let i = 0; i <= dim; i++) if (!(Math.abs(locator.weights[i] * (dim + 1) - 1) < 0.25)) return;
    twins[element] = cell;
    matched++;
  });
  return matched >= LEAST_MATCHED_SHARE * cells.count ? twins : undefined;
}

function betweenCorners({ cells, metric }: Measured): Fit {
  const { starts, items } = pointNeighbours(cells);
  const { qualities, lengths } = conformity(cells, metric, { starts, items });
  const lengthAt = new Float32Array(items.length);
  for (let point = 0, edge = 0; point + 1 < starts.length; point++)
    for (let k = starts[point]; k < starts[point + 1]; k++) if (items[k] > point) lengthAt[k] = lengths[edge++];
  const { edges } = SHAPES[SIMPLEX_SHAPES[cells.dim]];
  const lengthOf = (cell: number, edge: number): number => {
    const a = cells.nodes[cell * cells.width + edges[edge][0]];
    const b = cells.nodes[cell * cells.width + edges[edge][1]];
    return a === b ? 0 : lengthAt[items.indexOf(Math.max(a, b), starts[Math.min(a, b)])];
  };
  return { qualities, lengths, lengthOf };
}

function alongCurves({ cells, metric }: Measured): Fit {
  const { dim, order, width, nodes, points } = cells;
  const [line, nodal, edges] = [
    integralsOf(simplexType(1, order)),
    new NodalMetric(metric),
    edgeNodes(simplexType(dim, order)),
  ];
  return {
    qualities: curvedQualities(cells, metric),
    lengths: curvedEdgeLengths(cells, metric),
    lengthOf: (cell, edge) =>
      line.length(
        points,
        edges[edge].map((i) => nodes[cell * width + i]),
        0,
        nodal,
      ),
  };
}

function overEdges({ lengths, lengthOf }: Fit, dim: number, twins: Int32Array): Distribution {
  const result = distribution(
    { name: "Edge length", counted: "edges", low: 0, high: LONGEST_BINNED, logarithmic: false },
    twins.length,
  );
  for (let edge = 0; edge < lengths.length; edge++) result.counts[binOf(result, lengths[edge])]++;
  twins.forEach((cell, element) => {
    for (let edge = 0; cell >= 0 && edge < (dim * (dim + 1)) / 2; edge++)
      result.bins[element] |= 1 << binOf(result, lengthOf(cell, edge));
  });
  return result;
}

/** The mean of the corners' inverse metrics; for a triangle, only the slice that lies in its plane. */
function ellipsoidsOf(
  { dim, width, nodes, points }: SimplexMesh,
  metric: Float64Array,
  twins: Int32Array,
  size: number,
): Float32Array {
  const inverses = new Float64Array(metric.length);
  for (let at = 0; at < metric.length; at += TENSOR) tensorPower(metric, at, -1, inverses, at);
  const ellipsoids = new Float32Array(TENSOR * twins.length).fill(NaN);
  const mean = new Float64Array(TENSOR);
  twins.forEach((cell, element) => {
    if (cell < 0) return;
    mean.fill(0);
    for (let i = 0; i <= dim; i++)
      for (let k = 0; k < TENSOR; k++)
        mean[k] += inverses[TENSOR * nodes[cell * width + i] + k] / ((dim + 1) * size * size);
    if (dim === 2) flatten(mean, points, nodes, cell * width);
    ellipsoids.set(mean, TENSOR * element);
  });
  return ellipsoids;
}

/** S - S n n' S / n' S n, for the triangle's normal n. */
function flatten(s: Float64Array, points: Float64Array, nodes: Int32Array, at: number): void {
  const edge = (corner: number, axis: number): number =>
    points[3 * nodes[at + corner] + (axis % 3)] - points[3 * nodes[at] + (axis % 3)];
  const [x, y, z] = [0, 1, 2].map((i) => edge(1, i + 1) * edge(2, i + 2) - edge(1, i + 2) * edge(2, i + 1));
  const image = [s[0] * x + s[1] * y + s[3] * z, s[1] * x + s[2] * y + s[4] * z, s[3] * x + s[4] * y + s[5] * z];
  const across = quadraticForm(s, 0, x, y, z);
  for (let i = 0, k = 0; i < 3; i++) for (let j = 0; j <= i; j++) s[k++] -= (image[i] * image[j]) / across;
}
