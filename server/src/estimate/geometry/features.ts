import { flatTolerance } from "../../mesh/classify/turns.js";
import type { Complex, Shape } from "../../mesh/complex.js";
import { Locator } from "../../mesh/locator.js";
import { boundingBox } from "../../mesh/mesh.js";
import { Curvatures } from "../../mesh/shape/curvature.js";
import { curvedDimensions } from "../../mesh/shape/pieces.js";
import { sampleShape } from "../../mesh/shape/samples.js";
import { facetDirection, selectPatches, type SimplexMesh } from "../../mesh/simplexMesh.js";
import { grade } from "../../metric/gradation.js";
import { setIsotropic, TENSOR } from "../../numeric/tensor.js";
import { addScaled, between, dot, load, norm, normalize, vector, type Vector } from "../../numeric/vector.js";
import { GapGauge } from "./gaps.js";

export interface FeatureSettings {
  edgesPerCircle: number;
  layersPerGap: number;
  hmin?: number;
  hmax?: number;
  gradation?: number | "off";
}

/** The defaults of Bawin 2024, chapter 8. Sizes are shares of the longest side of the bounding box. */
const GRADATION = 1.1;
const LARGEST = 1 / 20;
const SMALLEST = 1 / 1000;
/** A gap is measured this far in from a vertex, so that the ray does not run along the wall round the corner. */
const INSET = 0.05;

/** The round metric that resolves the shape's curvature and its narrow gaps, at the vertices of a complex that was made from `input`. */
export function featureMetric(
  complex: Complex,
  shape: Shape,
  settings: FeatureSettings,
  input = complex,
): Float64Array {
  const cells = complex.simplices[complex.dim];
  const { low, high } = boundingBox(cells.points, cells.nodes);
  const extent = Math.max(...high.map((value, axis) => value - low[axis]));
  const largest = settings.hmax ?? Math.max(LARGEST * extent, settings.hmin ?? 0);
  const smallest = settings.hmin ?? Math.min(SMALLEST * extent, largest);
  const { gradation = GRADATION } = settings;

  const sizes = new Float64Array(cells.points.length / 3).fill(largest);
  limitByCurvature(complex, input, shape, settings.edgesPerCircle, sizes);
  if (settings.layersPerGap > 0) {
    limitByGaps(complex, shape, settings.layersPerGap, gradation === "off" ? 0 : gradation - 1, largest, sizes);
  }
  const metric = new Float64Array(TENSOR * sizes.length);
  sizes.forEach((size, point) => setIsotropic(metric, TENSOR * point, Math.max(size, smallest) ** -2));
  return gradation === "off" ? metric : grade(cells, metric, gradation);
}

/** Curvature is measured on the input and interpolated: a finer mesh would take the joints of the shape for bends. */
function limitByCurvature(
  complex: Complex,
  input: Complex,
  shape: Shape,
  edgesPerCircle: number,
  sizes: Float64Array,
): void {
  const { points } = complex;
  for (const dim of curvedDimensions(complex)) {
    const curved = (patch: number): boolean => !shape.isFlat(patch);
    const samples = sampleShape(input, shape, dim, curved);
    const { count, fanOf } = samples.rings.fans;
    const curvatures = new Curvatures(samples);
    const largest = new Float64Array(count).map((_, fan) => Math.max(...curvatures.at(fan).values));
    const locator = new Locator(samples.mesh);
    const { nodes, labels } = selectPatches(complex.simplices[dim], curved, true);
    const lastPatch = new Int32Array(sizes.length).fill(-1);
    let host = -1;
    nodes.forEach((vertex, slot) => {
      const patch = labels[(slot / (dim + 1)) | 0];
      if (lastPatch[vertex] === patch) return;
      lastPatch[vertex] = patch;
      if (complex === input) host = (slot / (dim + 1)) | 0;
      host = locator.follow(points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2], host, patch);
      let curvature = 0;
      for (let i = 0; i <= dim; i++) curvature += locator.weights[i] * largest[fanOf[host * (dim + 1) + i]];
      sizes[vertex] = Math.min(sizes[vertex], (2 * Math.PI) / (curvature * edgesPerCircle));
    });
  }
}

function limitByGaps(
  complex: Complex,
  shape: Shape,
  layers: number,
  slope: number,
  largest: number,
  sizes: Float64Array,
): void {
  const plane = complex.dim === 2 ? commonPlane(complex.simplices[2]) : undefined;
  const walls = complex.simplices[plane ? 1 : 2];
  const { dim, width, nodes, points } = walls;
  const gauge = new GapGauge(walls, shape, layers * largest, plane);
  const offset = vector();
  const ask = (wall: number, point: Vector, size: number): void => {
    for (let at = wall * width; at <= wall * width + dim; at++) {
      const distance = norm(addScaled(load(points, nodes[at], offset), -1, point));
      sizes[nodes[at]] = Math.min(sizes[nodes[at]], size + slope * Math.max(0, distance - size));
    }
  };
  sampleWalls(walls, largest, (wall, point) => {
    for (let side = -1; side <= 1; side += 2) {
      const size = gauge.widthAt(wall, point, side) / layers;
      if (size >= largest) continue;
      ask(wall, point, size);
      ask(gauge.opposite, gauge.hit, size);
    }
  });
}

/** The unit normal of the plane in which all the triangles lie, if there is one. */
function commonPlane(triangles: SimplexMesh): Vector | undefined {
  const { count, nodes, points } = triangles;
  const [normal, facet] = [vector(), vector()];
  for (let triangle = 0; triangle < count; triangle++)
    addScaled(normal, dot(facetDirection(triangles, triangle, facet), normal) < 0 ? -1 : 1, facet);
  const tolerance = 4 * flatTolerance(points, nodes[0], boundingBox(points, nodes).diagonal);
  const inPlane = (node: number): boolean => Math.abs(dot(between(points, nodes[0], node, facet), normal)) <= tolerance;
  return normalize(normal) > 0 && nodes.every(inPlane) ? normal : undefined;
}

/** Visits a place beside each vertex of each patch, and places at most `spacing` apart on the walls that are larger. */
function sampleWalls(walls: SimplexMesh, spacing: number, visit: (wall: number, point: Vector) => void): void {
  const { dim, count, width, nodes, points, labels } = walls;
  const lastPatch = new Int32Array(points.length / 3).fill(-1);
  const [point, first, second] = [vector(), vector(), vector()];
  for (let wall = 0; wall < count; wall++) {
    for (let i = 0; i <= dim; i++) {
      const [vertex, next, last] = [i, (i + 1) % (dim + 1), (i + dim) % (dim + 1)].map((k) => nodes[wall * width + k]);
      between(points, vertex, next, first);
      between(points, vertex, last, second);
      if (lastPatch[vertex] !== labels[wall])
        visit(wall, addScaled(addScaled(load(points, vertex, point), INSET, first), INSET, second));
      lastPatch[vertex] = labels[wall];
      // Each corner covers its part of the wall: the quadrilateral between it, the middles of its edges and the centre.
      const steps = Math.floor(norm(first) / (2 * spacing) + 0.25);
      const rows = dim === 1 ? 0 : Math.floor(norm(second) / (2 * spacing) + 0.25);
      for (let k = 1; k < (steps + 1) * (rows + 1); k++) {
        const s = (INSET + (k % (steps + 1))) / (steps + 2 * INSET);
        const t = dim === 1 ? 0 : (INSET + Math.floor(k / (steps + 1))) / (rows + 2 * INSET);
        addScaled(load(points, vertex, point), s * (1 / 2 - t / 6), first);
        visit(wall, addScaled(point, t * (1 / 2 - s / 6), second));
      }
    }
  }
}
