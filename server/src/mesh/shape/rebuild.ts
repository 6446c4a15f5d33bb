import { addScaled, angleBetween, between, dot, load, normalize, reject, scale, vector } from "../../numeric/vector.js";
import { findFans } from "../classify/fans.js";
import { facetCorners } from "../classify/sides.js";
import { SideTable, tableOf } from "../classify/sideTable.js";
import type { Complex } from "../complex.js";
import { referenceSimplex } from "../reference.js";
import { facetDirection, selectPatches, type SimplexMesh } from "../simplexMesh.js";
import { facetNeighbours, NO_NEIGHBOUR } from "../topology.js";
import { estimateNormals } from "./normals.js";
import { smoothNeighbours } from "./pieces.js";
import { CubicEdge, estimateTangents } from "./tangents.js";

/** Two surfaces whose normals differ by less than this at a vertex are one smooth surface there. */
const SAME_SURFACE = Math.PI / 12;
const SMOOTH_SEAM = Math.PI / 5;

/**
 * Cubic lines and triangles through the vertices of the `curved` patches, by dimension. An edge that is a feature is
 * shaped by its curve, and any other by the normals at its ends, so the surfaces close up (after Vlachos et al. 2001).
 * Curves of one edge that turn out to be curved are added to `curved`.
 */
export function rebuildAsCubics(complex: Complex, curved: Uint8Array): SimplexMesh[] {
  const lines = selectPatches(complex.simplices[1], () => true, true);
  const lineTable = tableOf(lines);
  const tangents = estimateTangents(lines, smoothNeighbours(lines, complex));
  const triangles = selectPatches(complex.simplices[2], (patch) => curved[patch] === 1, true);
  const fans = findFans(triangles, neighboursAcrossSeams(triangles, complex, lineTable));
  const normals = estimateNormals(triangles, fans, tableOf(complex.simplices[0]));
  const held = frozenEdges(complex, [lines, triangles]);
  const normalAt = (slot: number, out: Float64Array): Float64Array => load(normals, fans.fanOf[slot], out);

  for (let line = 0; line < lines.count; line++) {
    if (!curved[lines.labels[line]]) tangents.fill(0, 6 * line, 6 * line + 6);
  }
  for (const line of layLoneEdges(lines, lineTable, triangles, normalAt, tangents)) {
    if (held.find(lines.nodes, 2 * line) < 0) curved[lines.labels[line]] = 1;
  }

  const ends = new Int32Array(2);
  const [startNormal, endNormal] = [vector(), vector()];
  const bendEdge = (edge: CubicEdge, { nodes }: SimplexMesh, from: number, to: number): void => {
    ends[0] = nodes[from];
    ends[1] = nodes[to];
    edge.span(ends[0], ends[1]);
    if (held.find(ends) < 0) {
      const line = lineTable.find(ends);
      if (line >= 0) edge.follow(tangents, line, lines.nodes[2 * line] !== ends[0]);
      else edge.layOn(normalAt(from, startNormal), normalAt(to, endNormal));
    }
    edge.bend();
  };
  const curves = selectPatches(lines, (patch) => curved[patch] === 1, true);
  return [complex.simplices[0], raiseToCubic(curves, bendEdge), raiseToCubic(triangles, bendEdge)];
}

/** A labelled curve with one surface on both sides, as a CAD kernel leaves on a sphere, is no crease unless it shows one. */
function neighboursAcrossSeams(triangles: SimplexMesh, { simplices, patches }: Complex, lines: SideTable): Int32Array {
  const [mine, theirs, ends] = [vector(), vector(), new Int32Array(2)];
  return facetNeighbours(triangles).map((other, slot) => {
    const triangle = (slot / 3) | 0;
    const line = other < 0 ? -1 : lines.find(facetCorners(triangles, triangle, slot % 3, ends));
    if (line < 0) return other;
    const seam =
      triangles.labels[other] === triangles.labels[triangle] && patches[simplices[1].labels[line]].owners.length > 0;
    const turn = angleBetween(facetDirection(triangles, triangle, mine), facetDirection(triangles, other, theirs));
    return seam && turn < SMOOTH_SEAM ? other : NO_NEIGHBOUR;
  });
}

/** The edges of frozen simplices, as far as they join vertices of these meshes. They stay straight. */
function frozenEdges({ points, simplices, patches }: Complex, meshes: SimplexMesh[]): SideTable {
  const used = new Uint8Array(points.length / 3);
  for (const { nodes } of meshes) for (const node of nodes) used[node] = 1;
  const edges = new SideTable(1);
  for (const { dim, count, width, nodes, labels } of simplices) {
    for (let at = 0; at < count * width; at += width) {
      if (!patches[labels[at / width]].frozen) continue;
      for (let i = at + 1; i <= at + dim; i++)
        for (let j = at; j < i; j++) if (used[nodes[i]] && used[nodes[j]]) edges.add([nodes[i], nodes[j]]);
    }
  }
  return edges;
}

/**
 * A curve of one edge has no neighbours to tell its shape. Where it runs between two parts of one smooth surface, as
 * on the jagged border of a label, it gets its tangents from that surface. Returns those lines.
 */
function layLoneEdges(
  lines: SimplexMesh,
  lineTable: SideTable,
  triangles: SimplexMesh,
  normalAt: (slot: number, out: Float64Array) => Float64Array,
  tangents: Float64Array,
): number[] {
  const sizes = new Map<number, number>();
  for (const label of lines.labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  const slotsAtEnds = new Map<number, number[]>();
  const ends = new Int32Array(2);
  for (let slot = 0; slot < triangles.nodes.length; slot++) {
    const next = slot - (slot % 3) + ((slot + 1) % 3);
    ends[0] = triangles.nodes[slot];
    ends[1] = triangles.nodes[next];
    const line = lineTable.find(ends);
    if (line < 0 || sizes.get(lines.labels[line]) !== 1) continue;
    const pair = lines.nodes[2 * line] === ends[0] ? [slot, next] : [next, slot];
    slotsAtEnds.set(line, [...(slotsAtEnds.get(line) ?? []), ...pair]);
  }
  const [startNormal, endNormal, right] = [vector(), vector(), vector()];
  const laid: number[] = [];
  for (const [line, slots] of slotsAtEnds) {
    if (slots.length !== 4) continue;
    const smooth = [startNormal, endNormal].every((left, end) => {
      if (dot(normalAt(slots[end], left), normalAt(slots[2 + end], right)) < 0) scale(right, -1);
      const angle = angleBetween(left, right);
      normalize(addScaled(left, 1, right));
      return angle < SAME_SURFACE;
    });
    if (!smooth) continue;
    const chord = between(lines.points, lines.nodes[2 * line], lines.nodes[2 * line + 1], right);
    tangents.set(reject(chord.slice(), startNormal), 6 * line);
    tangents.set(reject(chord, endNormal), 6 * line + 3);
    laid.push(line);
  }
  return laid;
}

/** `bendEdge` shapes the edge between two entries of `mesh.nodes`. The new nodes are not shared. */
function raiseToCubic(
  mesh: SimplexMesh,
  bendEdge: (edge: CubicEdge, mesh: SimplexMesh, from: number, to: number) => void,
): SimplexMesh {
  const { dim, count } = mesh;
  const { width } = referenceSimplex(dim, 3);
  const nodes = new Int32Array(count * width);
  const points = new Float64Array(3 * count * width);
  const numbers = new Int32Array(mesh.points.length / 3).fill(-1);
  const edge = new CubicEdge(mesh.points);
  const [shift, middle] = [vector(), vector()];
  let pointCount = 0;
  const addPoint = (vertex: number, offset: Float64Array): number => {
    for (let axis = 0; axis < 3; axis++) points[3 * pointCount + axis] = mesh.points[3 * vertex + axis] + offset[axis];
    return pointCount++;
  };
  for (let simplex = 0, to = 0; simplex < count; simplex++) {
    const at = simplex * (dim + 1);
    for (let i = 0; i <= dim; i++) {
      const vertex = mesh.nodes[at + i];
      if (numbers[vertex] < 0) numbers[vertex] = addPoint(vertex, shift.fill(0));
      nodes[to++] = numbers[vertex];
    }
    middle.fill(0);
    for (let i = 0; i < 2 * dim - 1; i++) {
      bendEdge(edge, mesh, at + i, at + ((i + 1) % (dim + 1)));
      for (let third = 1; third <= 2; third++) {
        addScaled(shift.fill(0), third / 3, edge.chord);
        addScaled(addScaled(shift, (6 - 2 * third) / 9, edge.first), (2 * third) / 9, edge.second);
        nodes[to++] = addPoint(mesh.nodes[at + i], shift);
      }
      // This share of the edges' bulges reproduces a quadratic triangle.
      addScaled(addScaled(middle, 1 / 6, edge.first), 1 / 6, edge.second);
    }
    if (dim === 1) continue;
    for (let i = 1; i <= 2; i++)
      addScaled(middle, 1 / 3, between(mesh.points, mesh.nodes[at], mesh.nodes[at + i], shift));
    nodes[to++] = addPoint(mesh.nodes[at], middle);
  }
  return { ...mesh, order: 3, width, nodes, points: points.subarray(0, 3 * pointCount) };
}
