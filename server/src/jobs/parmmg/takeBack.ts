import { hostOf } from "../../mesh/classify/sides.js";
import { SideTable } from "../../mesh/classify/sideTable.js";
import type { Complex, Shape } from "../../mesh/complex.js";
import { Locator } from "../../mesh/locator.js";
import { boundingBox, type Mesh } from "../../mesh/mesh.js";
import { linearSimplices, straightMeasure, type SimplexMesh } from "../../mesh/simplexMesh.js";
import { simplicesAtPoints, type Incidence } from "../../mesh/topology.js";
import { addScaled, dot, load, vector, type Vector } from "../../numeric/vector.js";
import { NONE } from "../../remesh/fabric.js";
import { sideDirection } from "../../remesh/fidelity.js";
import { IntList } from "../../support/arrays.js";
import { ProgramError } from "../../support/errors.js";
import { heldPatches } from "./handOver.js";

/** Mmg scales a mesh to the unit box and back, which moves even required vertices by rounding. */
const SAME_PLACE = 1e-11;
/** A vertex is moved onto the shape only if each of its cells keeps this share of its volume. */
const VOLUME_KEPT = 0.25;
const FEATURES = ["corner", "curve", "surface", "volume"];

/** What ParMmg made of `handOver(input)`, as a complex of the same patches. Nothing in it is taken on trust. */
export function takeBack(input: Complex, shape: Shape, made: Mesh): Complex {
  const { points } = made;
  const held = heldPatches(input);
  const origins = new Int32Array(points.length / 3).fill(-1);
  const twinOf = twinFinder(input, points, origins);
  const simplices = input.simplices.map((old) => {
    const { dim, count, width } = old;
    const [nodes, labels] = [new IntList(), new IntList()];
    // Held simplices are ours, as ParMmg does not list all that it keeps.
    for (let simplex = 0; simplex < count; simplex++) {
      if (!held[old.labels[simplex]]) continue;
      for (let i = 0; i <= dim; i++) nodes.push(twinOf(old.nodes[simplex * width + i]));
      labels.push(old.labels[simplex]);
    }
    const listed = new SideTable(dim);
    for (const block of made.blocks) {
      const patch = made.entities[block.entity].tag - 1;
      if (block.type.dim !== dim || input.patches[patch]?.dim !== dim || held[patch]) continue;
      for (let at = 0; at < block.nodes.length; at += dim + 1) {
        // Two ranks may both list a side that they share.
        if (dim < 3 && listed.find(block.nodes, at) >= 0) continue;
        if (dim < 3) listed.add(block.nodes, at);
        for (let i = 0; i <= dim; i++) nodes.push(block.nodes[at + i]);
        labels.push(patch);
      }
    }
    return { ...linearSimplices(dim, nodes.toArray(), points), labels: labels.toArray() };
  });
  const complex = { ...input, points, origins, simplices };
  const around = simplicesAtPoints(simplices[3]);
  for (const own of simplices) requireFeatures(own, input.simplices[own.dim], simplices[3], around);
  for (const dim of [1, 2]) orientLike(simplices[dim], input.simplices[dim], held);
  moveOntoShape(complex, shape, around);
  return complex;
}

function lost(what: string): never {
  throw new ProgramError(`ParMmg did not keep ${what}; --engine builtin does`);
}

/** Finds the new vertex that an input's point still is, and gives it back its exact place. */
function twinFinder(input: Complex, points: Float64Array, origins: Int32Array): (point: number) => number {
  const locator = new Locator(
    linearSimplices(
      0,
      origins.map((_, vertex) => vertex),
      points,
    ),
  );
  const { low, high, diagonal } = boundingBox(points);
  const tolerance = SAME_PLACE * Math.max(diagonal, ...[...low, ...high].map(Math.abs));
  const twins = new Int32Array(input.origins.length).fill(-1);
  return (point) => {
    if (twins[point] >= 0) return twins[point];
    const place = load(input.points, point, vector());
    const twin = locator.locate(place[0], place[1], place[2], -1);
    if (!(locator.distance <= tolerance) || origins[twin] >= 0) lost(`the required vertex at ${place.join(", ")}`);
    points.set(place, 3 * twin);
    origins[twin] = input.origins[point];
    return (twins[point] = twin);
  };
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
function orientLike(own: SimplexMesh, old: SimplexMesh, held: Uint8Array): void {
  const { dim, count, nodes, labels, points } = own;
  const locator = new Locator(old);
  const [centre, corner, facing, oldFacing] = Array.from({ length: 4 }, vector);
  for (let simplex = 0, near = -1; simplex < count; simplex++) {
    if (held[labels[simplex]]) continue;
    const at = simplex * (dim + 1);
    centre.fill(0);
    for (let i = 0; i <= dim; i++) addScaled(centre, 1 / (dim + 1), load(points, nodes[at + i], corner));
    near = locator.locate(centre[0], centre[1], centre[2], near, labels[simplex]);
    if (dot(directionOf(own, simplex, facing), directionOf(old, near, oldFacing)) < 0)
      [nodes[at], nodes[at + 1]] = [nodes[at + 1], nodes[at]];
  }
}

function directionOf({ dim, width, nodes, points }: SimplexMesh, simplex: number, out: Vector): Vector {
  const at = simplex * width;
  sideDirection(points, nodes[at], nodes[at + 1], dim === 2 ? nodes[at + 2] : NONE, out);
  return out;
}

/** Mmg has followed a smooth surface of its own through the input's vertices. */
function moveOntoShape({ points, origins, simplices }: Complex, shape: Shape, { starts, items }: Incidence): void {
  const cells = simplices[3].nodes;
  const done = origins.map((origin) => Number(origin >= 0));
  const [old, place, direction] = Array.from({ length: 3 }, vector);
  const volumesAt = (vertex: number): number[] =>
    Array.from(items.subarray(starts[vertex], starts[vertex + 1]), (cell) =>
      straightMeasure(points, 3, cells, 4 * cell),
    );
  let hint = -1;
  for (const sides of simplices.slice(1, 3)) {
    sides.nodes.forEach((vertex, slot) => {
      const simplex = Math.floor(slot / sides.width);
      if (done[vertex]++ || shape.isFlat(sides.labels[simplex])) return;
      const volumes = volumesAt(vertex);
      place.set(load(points, vertex, old));
      hint = shape.project(sides.labels[simplex], place, directionOf(sides, simplex, direction), hint);
      points.set(place, 3 * vertex);
      if (volumesAt(vertex).some((volume, i) => volume < VOLUME_KEPT * volumes[i])) points.set(old, 3 * vertex);
    });
  }
}
