import type { Complex, Shape } from "../mesh/complex.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { copyTensor, positiveDeterminant, TENSOR } from "../numeric/tensor.js";
import { addScaled, load, normalize, vector } from "../numeric/vector.js";
import { InputError } from "../support/errors.js";
import { attach, createFabric, listSimplices, NONE, type Fabric } from "./fabric.js";
import { sideDirection } from "./fidelity.js";
import { TO_DO_ALL } from "./zone.js";
import { zoneCount } from "./zoning.js";

/** The corners of a complex as a fabric without room, costs or zones. Its vertices keep their numbers. */
export function fabricOf(input: Complex, shape: Shape, metric: Float64Array): Fabric {
  const { dim, planar, points, simplices, patches } = input;
  const count = points.length / 3;
  const frozenPatches = Uint8Array.from(patches, (patch) => Number(patch.frozen));
  const curvedPatches = Uint8Array.from(patches, (patch, id) => Number(patch.dim > 0 && !shape.isFlat(id)));
  const rooms = simplices.map((all) => all.count);
  const fabric = createFabric(
    { dim, planar, frozenPatches, curvedPatches, gluings: input.gluings ?? [] },
    count,
    rooms,
  );
  fabric.points.set(points);
  fabric.metric.set(metric);
  fabric.origins.set(input.origins);
  fabric.pending.fill(TO_DO_ALL);
  for (let d = dim; d >= 0; d--) linkSimplices(fabric, simplices[d]);
  const { first } = fabric.stores[dim];
  for (let vertex = 0; vertex < count; vertex++) {
    fabric.hosts[vertex] = first[vertex] >> 2;
    const density = (fabric.densities[vertex] = densityOf(metric, TENSOR * vertex, planar));
    if (first[vertex] !== NONE && !(density > 0 && density < Infinity)) {
      const place = [...points.subarray(3 * vertex, 3 * vertex + 3)].join(", ");
      throw new InputError(`the sizes at (${place}) are too large, too small or too unequal to compute with`);
    }
  }
  findDirections(fabric, shape);
  return fabric;
}

export function densityOf(metric: Float64Array, at: number, planar: boolean): number {
  return Math.sqrt(planar ? metric[at] * metric[at + 2] - metric[at + 1] ** 2 : positiveDeterminant(metric, at));
}

/** Lower dimensions come later, so that a vertex ends with the lowest patch that it is on. */
function linkSimplices({ stores, ranks, patches, frozenPatches }: Fabric, simplices: SimplexMesh): void {
  const { dim, count, width, nodes, labels } = simplices;
  const store = stores[dim];
  const cells = stores[stores.length - 1];
  store.corners.fill(NONE);
  store.labels.set(labels.subarray(0, count));
  for (let simplex = 0; simplex < count; simplex++) {
    for (let i = 0; i <= dim; i++) {
      const vertex = nodes[simplex * width + i];
      const pinned = ranks[vertex] === 0 && cells.first[vertex] !== NONE;
      ranks[vertex] = pinned || frozenPatches[labels[simplex]] ? 0 : dim;
      patches[vertex] = labels[simplex];
      attach(store, 4 * simplex + i, vertex);
    }
  }
}

/** A flat patch has one direction, from all of its simplices, so that it stays flat however thin they become. */
function findDirections(fabric: Fabric, shape: Shape): void {
  const { planar, points, stores, ranks, patches, directions, shapeHints, curvedPatches } = fabric;
  const ofPatches = Array.from(curvedPatches, vector);
  const [side, point] = [vector(), vector()];
  for (let dim = 1; dim < (planar ? 2 : 3); dim++) {
    const { corners, labels } = stores[dim];
    labels.forEach((patch, simplex) => {
      const at = 4 * simplex;
      const size = sideDirection(points, corners[at], corners[at + 1], corners[at + 2], side);
      addScaled(ofPatches[patch], size, side);
      for (let i = 0; i <= dim; i++) {
        if (ranks[corners[at + i]] === dim) addScaled(directions.subarray(3 * corners[at + i]), size, side);
      }
    });
  }
  let hint = NONE;
  ranks.forEach((rank, vertex) => {
    if (rank === 0 || rank === (planar ? 2 : 3)) return;
    const curved = curvedPatches[patches[vertex]];
    if (curved) load(directions, vertex, side);
    else side.set(ofPatches[patches[vertex]]);
    normalize(side);
    if (curved) shapeHints[vertex] = hint = shape.project(patches[vertex], load(points, vertex, point), side, hint);
    directions.set(side, 3 * vertex);
  });
}

/** The fabric as a complex of order 1, with the metric at its points. */
export function complexOf(fabric: Fabric, input: Complex): { complex: Complex; metric: Float64Array } {
  const order = inBlockOrder(fabric);
  const numbers = new Int32Array(fabric.ranks.length);
  const points = new Float64Array(3 * order.length);
  const metric = new Float64Array(TENSOR * order.length);
  const origins = new Int32Array(order.length);
  for (let point = 0; point < order.length; point++) {
    const vertex = order[point];
    numbers[vertex] = point;
    for (let axis = 0; axis < 3; axis++) points[3 * point + axis] = fabric.points[3 * vertex + axis];
    copyTensor(fabric.metric, TENSOR * vertex, metric, TENSOR * point);
    origins[point] = fabric.origins[vertex];
  }
  const simplices = fabric.stores.map((store, dim): SimplexMesh => {
    const list = listSimplices(store, order);
    const width = dim + 1;
    const nodes = new Int32Array(width * list.length);
    const labels = new Int32Array(list.length);
    for (let k = 0; k < list.length; k++) {
      labels[k] = store.labels[list[k]];
      for (let i = 0; i < width; i++) nodes[k * width + i] = numbers[store.corners[4 * list[k] + i]];
    }
    return { dim, order: 1, count: list.length, width, nodes, labels, points };
  });
  return { complex: { ...input, points, origins, simplices }, metric };
}

/** Neighbours end up with near numbers, which later stages and the user's solver gain from. */
function inBlockOrder({ members, zoneStarts, blocks, parts, blocksInPart }: Fabric): Int32Array {
  const count = zoneStarts[zoneCount(parts)];
  const starts = new Int32Array(parts * blocksInPart + 1);
  const order = new Int32Array(count);
  for (let k = 0; k < count; k++) starts[blocks[members[k]] + 1]++;
  for (let block = 1; block < starts.length; block++) starts[block] += starts[block - 1];
  for (let k = 0; k < count; k++) order[starts[blocks[members[k]]]++] = members[k];
  return order;
}
