import { facetCorners, hostOf } from "../../mesh/classify/sides.js";
import { SideTable, tableOf } from "../../mesh/classify/sideTable.js";
import type { Complex, Patch, Shape } from "../../mesh/complex.js";
import { Locator } from "../../mesh/locator.js";
import type { Mesh } from "../../mesh/mesh.js";
import { facetDirection, linearSimplices, straightMeasure, type SimplexMesh } from "../../mesh/simplexMesh.js";
import { facetNeighbours, simplicesAtPoints, type Incidence } from "../../mesh/topology.js";
import { TENSOR } from "../../numeric/tensor.js";
import { addScaled, between, dot, load, vector, type Vector } from "../../numeric/vector.js";
import { IntList } from "../../support/arrays.js";
import type { Remeshed } from "../job.js";
import { withRows } from "./handOver.js";
import { KeptVertices, lost } from "./keptVertices.js";
import { FREE, type Shares } from "./shares.js";

/** A vertex is moved onto the shape only if each of its cells keeps this share of its volume. */
const VOLUME_KEPT = 0.25;
const FEATURES = ["corner", "curve", "surface", "volume"];

/** What ParMmg made of `handOver(input)`, as a complex of the same patches. Nothing in it is taken on trust. */
export function takeBack(
  given: Remeshed,
  { fates }: Shares,
  shape: Shape,
  made: { mesh: Mesh; metric: Float64Array },
): Remeshed {
  const input = given.complex;
  const kept = new KeptVertices(input, fates[3], made.mesh.points);
  const lists = input.simplices.map((old) => listSimplices(old, fates[old.dim], kept, input.patches, made.mesh));
  const points = withRows(made.mesh.points, input.points, 3, kept.added);
  const simplices = lists.map(({ nodes, labels }, dim) => ({ ...linearSimplices(dim, nodes, points), labels }));
  const complex = { ...input, points, origins: kept.origins(), simplices };
  const around = simplicesAtPoints(simplices[3]);
  for (const own of simplices) requireFeatures(own, input.simplices[own.dim], simplices[3], around);
  requireClosed(simplices[3], simplices[2], around);
  for (const dim of [1, 2]) orientLike(simplices[dim], input.simplices[dim], lists[dim].held);
  moveOntoShape(complex, input, shape, around);
  return { complex, metric: withRows(made.metric, given.metric, TENSOR, kept.added) };
}

/** First come the `held` simplices, which are the input's own, and then those that ParMmg made. */
function listSimplices(
  { dim, width, nodes: old, labels: oldLabels }: SimplexMesh,
  fates: Uint8Array,
  kept: KeptVertices,
  patches: Patch[],
  { blocks, entities }: Mesh,
): { nodes: Int32Array; labels: Int32Array; held: number } {
  const [nodes, labels] = [new IntList(), new IntList()];
  const listed = new SideTable(dim);
  const add = (corners: ArrayLike<number>, at: number, patch: number): void => {
    if (dim < 3 && listed.find(corners, at) >= 0) return;
    if (dim < 3) listed.add(corners, at);
    for (let i = 0; i <= dim; i++) nodes.push(corners[at + i]);
    labels.push(patch);
  };
  fates.forEach((fate, simplex) => {
    if (fate === FREE) return;
    const corners = old.subarray(simplex * width, simplex * width + dim + 1);
    add(
      corners.map((point) => kept.of(point)),
      0,
      oldLabels[simplex],
    );
  });
  const held = labels.length;
  for (const block of blocks) {
    const patch = entities[block.entity].tag - 1;
    if (block.type.dim !== dim || patches[patch]?.dim !== dim || patches[patch].frozen) continue;
    for (let at = 0; at < block.nodes.length; at += dim + 1) add(block.nodes, at, patch);
  }
  return { nodes: nodes.toArray(), labels: labels.toArray(), held };
}

function requireClosed(cells: SimplexMesh, triangles: SimplexMesh, around: Incidence): void {
  const [surfaces, corners] = [tableOf(triangles), new Int32Array(3)];
  facetNeighbours(cells, around).forEach((other, slot) => {
    if (other < 0 && surfaces.find(facetCorners(cells, slot >> 2, slot & 3, corners)) < 0) lost("the mesh closed");
  });
}

function requireFeatures(own: SimplexMesh, old: SimplexMesh, cells: SimplexMesh, around: Incidence): void {
  const { dim, count, nodes } = own;
  const present = new Set(own.labels);
  if (!old.labels.subarray(0, old.count).every((patch) => present.has(patch))) lost(`every ${FEATURES[dim]}`);
  for (let at = 0; at < count * (dim + 1); at += dim + 1) {
    if (dim < 3 ? hostOf(cells, around, nodes, at, dim) < 0 : !(straightMeasure(own.points, 3, nodes, at) > 0))
      lost(dim < 3 ? `each ${FEATURES[dim]} in the mesh` : "every tetrahedron valid");
  }
}

/** Mmg turns sides as it likes. */
function orientLike(own: SimplexMesh, old: SimplexMesh, held: number): void {
  const { dim, count, nodes, labels, points } = own;
  const locator = new Locator(old);
  const [centre, corner, facing, oldFacing] = Array.from({ length: 4 }, vector);
  for (let simplex = held, near = -1; simplex < count; simplex++) {
    const at = simplex * (dim + 1);
    centre.fill(0);
    for (let i = 0; i <= dim; i++) addScaled(centre, 1 / (dim + 1), load(points, nodes[at + i], corner));
    near = locator.locate(centre[0], centre[1], centre[2], near, labels[simplex]);
    if (dot(facetDirection(own, simplex, facing), facetDirection(old, near, oldFacing)) < 0)
      [nodes[at], nodes[at + 1]] = [nodes[at + 1], nodes[at]];
  }
}

/** Mmg has followed a smooth surface of its own through the input's vertices, which may even leave a plane. */
function moveOntoShape(
  { points, origins, simplices }: Complex,
  input: Complex,
  shape: Shape,
  { starts, items }: Incidence,
): void {
  const cells = simplices[3].nodes;
  const done = origins.map((origin) => Number(origin >= 0));
  const [old, place, direction] = Array.from({ length: 3 }, vector);
  const volumesAt = (vertex: number): number[] =>
    Array.from(items.subarray(starts[vertex], starts[vertex + 1]), (cell) =>
      straightMeasure(points, 3, cells, 4 * cell),
    );
  for (const sides of simplices.slice(1, 3)) {
    const locator = new Locator(input.simplices[sides.dim]);
    let [hint, near] = [-1, -1];
    sides.nodes.forEach((vertex, slot) => {
      const simplex = Math.floor(slot / sides.width);
      const patch = sides.labels[simplex];
      if (done[vertex]++) return;
      const volumes = volumesAt(vertex);
      place.set(load(points, vertex, old));
      if (shape.isFlat(patch)) near = moveOntoNearest(locator, patch, place, near);
      else hint = shape.project(patch, place, facetDirection(sides, simplex, direction), hint);
      points.set(place, 3 * vertex);
      if (volumesAt(vertex).some((volume, i) => volume < VOLUME_KEPT * volumes[i])) points.set(old, 3 * vertex);
    });
  }
}

const edge = vector();

/** It adds edges to a corner, so a coordinate that the corners share comes out exactly. */
function moveOntoNearest(locator: Locator, patch: number, place: Vector, hint: number): number {
  const { dim, width, nodes, points } = locator.mesh;
  const simplex = locator.locate(place[0], place[1], place[2], hint, patch);
  const corner = nodes[simplex * width];
  load(points, corner, place);
  for (let i = 1; i <= dim; i++)
    addScaled(place, locator.weights[i], between(points, corner, nodes[simplex * width + i], edge));
  return simplex;
}
