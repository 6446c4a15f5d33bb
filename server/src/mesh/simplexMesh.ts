import { between, cross, vector, type Vector } from "../numeric/vector.js";
import { boundingBox } from "./mesh.js";

/** Simplices of one dimension and order, as the engine sees them. Some of the points may be unused. */
export interface SimplexMesh {
  dim: number;
  order: number;
  count: number;
  /** Nodes of one simplex. */
  width: number;
  /** Point indices in Gmsh's order, corners first. */
  nodes: Int32Array;
  /** What each simplex belongs to. Fields may jump or kink where the label changes. */
  labels: Int32Array;
  /** x, y and z of each point. */
  points: Float64Array;
}

/** Whether the simplices are triangles or lines in a plane of constant z, to rounding. */
export function isPlanar(mesh: Pick<SimplexMesh, "dim" | "points"> & { nodes?: Int32Array }): boolean {
  if (mesh.dim === 3) return false;
  let level = true;
  for (let at = 5; level && at < mesh.points.length; at += 3) level = mesh.points[at] === mesh.points[2];
  if (level) return true;
  const { low, high, diagonal } = boundingBox(mesh.points, mesh.nodes);
  return high[2] - low[2] <= 1e-12 * diagonal + 4 * Number.EPSILON * Math.abs(high[2]);
}

/** The length, area or volume of the straight simplex on the corners `nodes[at ..]`. Only a volume has a sign. */
export function straightMeasure(points: Float64Array, dim: number, nodes: Int32Array, at: number): number {
  if (dim === 0) return 1;
  const a = 3 * nodes[at];
  const b = 3 * nodes[at + 1];
  const ux = points[b] - points[a];
  const uy = points[b + 1] - points[a + 1];
  const uz = points[b + 2] - points[a + 2];
  if (dim === 1) return Math.sqrt(ux * ux + uy * uy + uz * uz);
  const c = 3 * nodes[at + 2];
  const vx = points[c] - points[a];
  const vy = points[c + 1] - points[a + 1];
  const vz = points[c + 2] - points[a + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  if (dim === 2) return Math.sqrt(nx * nx + ny * ny + nz * nz) / 2;
  const d = 3 * nodes[at + 3];
  return (
    (nx * (points[d] - points[a]) + ny * (points[d + 1] - points[a + 1]) + nz * (points[d + 2] - points[a + 2])) / 6
  );
}

/** Straight simplices on these corners, all with one label. */
export function linearSimplices(dim: number, nodes: Int32Array, points: Float64Array, label = 0): SimplexMesh {
  const count = nodes.length / (dim + 1);
  return { dim, order: 1, count, width: dim + 1, nodes, labels: new Int32Array(count).fill(label), points };
}

const second = vector();

/** A line's chord or a triangle's normal, in proportion to its measure. */
export function facetDirection({ dim, width, nodes, points }: SimplexMesh, simplex: number, out: Vector): Vector {
  const at = simplex * width;
  between(points, nodes[at], nodes[at + 1], out);
  return dim === 1 ? out : cross(out, between(points, nodes[at], nodes[at + 2], second), out);
}

/** The simplices of the patches that are wanted, without their high-order nodes if `straight`. */
export function selectPatches(mesh: SimplexMesh, wanted: (patch: number) => boolean, straight: boolean): SimplexMesh {
  const width = straight ? mesh.dim + 1 : mesh.width;
  const labels = mesh.labels.subarray(0, mesh.count).filter(wanted);
  const nodes = new Int32Array(labels.length * width);
  for (let simplex = 0, to = 0; simplex < mesh.count; simplex++) {
    if (wanted(mesh.labels[simplex]))
      for (let i = 0; i < width; i++) nodes[to++] = mesh.nodes[simplex * mesh.width + i];
  }
  return { ...mesh, order: straight ? 1 : mesh.order, count: labels.length, width, nodes, labels };
}
