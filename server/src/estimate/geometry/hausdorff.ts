import type { Complex, Shape } from "../../mesh/complex.js";
import { boundingBox } from "../../mesh/mesh.js";
import { Curvatures } from "../../mesh/shape/curvature.js";
import { curvedDimensions } from "../../mesh/shape/pieces.js";
import { sampleShape, type ShapeSamples } from "../../mesh/shape/samples.js";
import { intersectTensor } from "../../metric/intersect.js";
import { quadraticForm, setIsotropic, TENSOR } from "../../numeric/tensor.js";
import { between, vector } from "../../numeric/vector.js";

/** The distance from the shape that is allowed unless the user gives one, as a share of the size of what is measured. */
const DEFAULT_GAP = 0.01;
/** The square of the longest edge that still counts as one of unit length. */
const LONGEST_SQUARED = 2;
/** The size, as a multiple of the mesh's, that stands for no limit. */
const UNLIMITED = 10;
/** The ratio of sizes at one point beyond which a tensor would lose its small eigenvalues to rounding. */
const MOST_STRETCHED = 1e4;

export function defaultHausdorff({ points, simplices, dim }: Complex): number {
  return DEFAULT_GAP * boundingBox(points, simplices[dim].nodes).diagonal;
}

/**
 * The largest sizes with which elements of this order stay within `hausdorff` of the shape; undefined if all is flat.
 * With no distance given, they only keep a patch from being coarsened out of shape: each has a distance in proportion
 * to its own size, no edge turns enough to be taken for a ridge later, and none of the present edges is too long.
 */
export function curvatureMetric(
  complex: Complex,
  shape: Shape,
  { hausdorff, ridgeAngle }: { hausdorff?: number; ridgeAngle: number },
  order: number,
): Float64Array | undefined {
  const free = (patch: number): boolean => !shape.isFlat(patch) && !complex.patches[patch].frozen;
  if (!complex.patches.some((_, patch) => free(patch))) return undefined;
  const metric = new Float64Array((TENSOR * complex.points.length) / 3);
  const loosest = (DEFAULT_GAP / (UNLIMITED * defaultHausdorff(complex))) ** 2;
  for (let at = 0; at < metric.length; at += TENSOR) setIsotropic(metric, at, loosest);

  const straightTurn = hausdorff ? Math.PI / 3 : (0.6 * Math.min(Math.max(ridgeAngle, 20), 45) * Math.PI) / 180;
  const turn = order === 1 ? straightTurn : Math.PI / 4;
  const tensor = new Float64Array(TENSOR);
  for (const dim of curvedDimensions(complex)) {
    const samples = sampleShape(complex, shape, dim, free);
    const { rings } = samples;
    const curvatures = new Curvatures(samples);
    const sizes = patchSizes(samples);
    for (let fan = 0; fan < rings.fans.count; fan++) {
      const gap = hausdorff ?? DEFAULT_GAP * (sizes.get(rings.labelOf(fan)) ?? 0);
      const principal = curvatures.at(fan);
      const { values } = principal;
      for (let i = 0; i < 3; i++) values[i] = Math.max(densityFor(values[i], gap, dim, order), (values[i] / turn) ** 2);
      const least = Math.max(loosest, Math.max(values[0], values[1], values[2]) / MOST_STRETCHED ** 2);
      for (let i = 0; i < 3; i++) values[i] = Math.max(values[i], least);
      principal.compose(tensor, 0);
      if (!hausdorff) admitPresentEdges(samples, fan, tensor);
      intersectTensor(metric, TENSOR * rings.vertexOf(fan), tensor, 0);
    }
  }
  return metric;
}

/** One over the squared size at which the longest unit simplex is this far from a shape of this curvature. */
function densityFor(curvature: number, gap: number, dim: number, order: number): number {
  if (order === 1) return (LONGEST_SQUARED * curvature) / ((dim === 1 ? 8 : 6) * gap);
  // A parabola misses by a hundredth of h^3 times the slope of the curvature, which is taken to be its square;
  // each further order gains about five times the turn of the edge.
  return LONGEST_SQUARED * (curvature ** order / (4 * 5 ** order * gap)) ** (2 / (order + 1));
}

const edge = vector();

/** Scales the tensor down until no edge of the fan's first ring, which is to be gathered, is too long in it. */
function admitPresentEdges({ mesh, rings }: ShapeSamples, fan: number, tensor: Float64Array): void {
  let longest = LONGEST_SQUARED;
  for (let k = 0; k < rings.found.length; k++) {
    between(mesh.points, rings.vertexOf(fan), rings.vertexOf(rings.found.items[k]), edge);
    longest = Math.max(longest, quadraticForm(tensor, 0, edge[0], edge[1], edge[2]));
  }
  for (let i = 0; i < TENSOR; i++) tensor[i] *= LONGEST_SQUARED / longest;
}

/** The diagonal of the box round each patch. */
function patchSizes({ mesh, rings }: ShapeSamples): Map<number, number> {
  const vertices = new Map<number, number[]>();
  for (let fan = 0; fan < rings.fans.count; fan++) {
    const list = vertices.get(rings.labelOf(fan));
    if (list) list.push(rings.vertexOf(fan));
    else vertices.set(rings.labelOf(fan), [rings.vertexOf(fan)]);
  }
  return new Map(
    [...vertices].map(([patch, list]) => [patch, boundingBox(mesh.points, Int32Array.from(list)).diagonal]),
  );
}
