import { classify } from "../../server/src/mesh/classify/classify.js";
import { SideTable } from "../../server/src/mesh/classify/sideTable.js";
import type { Complex } from "../../server/src/mesh/complex.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { SimplexMap } from "../../server/src/mesh/simplexMap.js";
import { straightMeasure, type SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { simplexQuadrature } from "../../server/src/numeric/quadrature.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid, type PointMap } from "./grids.js";

export const SMOOTH = { boundary: "smooth", ridgeAngle: 45, keep: [] } as const;

export function complexOf(mesh: Mesh | SimplexMesh, settings = {}): Complex {
  return classify("blocks" in mesh ? mesh : asMesh(mesh), { ...SMOOTH, ...settings }, SILENT).complex;
}

/** How many patches there are of each dimension; for corners, how many points. */
export function featureCounts({ dim, patches, simplices }: Complex): number[] {
  return Array.from({ length: dim + 1 }, (_, d) =>
    d ? patches.filter((p) => p.dim === d).length : simplices[0].count,
  );
}

/** The mesh with its coincident points made one, and without the simplices that this flattens. */
export function welded(mesh: SimplexMesh): SimplexMesh {
  const first = new Map<string, number>();
  const all = mesh.nodes.map((node) => {
    const key = Array.from(mesh.points.subarray(3 * node, 3 * node + 3), (x) => Math.round(1e9 * x) + 0).join();
    if (!first.has(key)) first.set(key, node);
    return first.get(key)!;
  });
  const whole = (s: number) => new Set(all.subarray(s * mesh.width, s * mesh.width + mesh.dim + 1)).size > mesh.dim;
  const nodes = all.filter((_, k) => whole(Math.floor(k / mesh.width)));
  const count = nodes.length / mesh.width;
  return { ...mesh, nodes, count, labels: new Int32Array(count) };
}

/** The unit disc or ball, from a square or cube of n boxes a side. */
export function ball(dim: number, n: number, order = 1, map: PointMap = (x, y, z) => [x, y, z]): SimplexMesh {
  return grid(dim, n, order, (x, y, z) => {
    const p = [2 * x - 1, 2 * y - 1, dim === 3 ? 2 * z - 1 : 0];
    const factor = Math.max(...p.map(Math.abs)) / (Math.hypot(...p) || 1);
    return map(p[0] * factor, p[1] * factor, p[2] * factor);
  });
}

export function torus(n: number, tube: number, order = 1): SimplexMesh {
  return welded(
    grid(2, n, order, (x, y) => {
      const [around, across] = [2 * Math.PI * x, 2 * Math.PI * y];
      const radius = 1 + tube * Math.cos(across);
      return [radius * Math.cos(around), radius * Math.sin(around), tube * Math.sin(across)];
    }),
  );
}

/** The distinct edges of some simplices. */
export function edgesOf({ dim, count, width, nodes }: SimplexMesh): number[][] {
  const edges = new SideTable(1);
  for (let at = 0; at < count * width; at += width)
    for (let i = 1; i <= dim; i++) for (let j = 0; j < i; j++) edges.add([nodes[at + j], nodes[at + i]]);
  return Array.from({ length: edges.count }, (_, e) => [...edges.corners.items.subarray(2 * e, 2 * e + 2)]);
}

export const torusDistance = (tube: number) => (x: number, y: number, z: number) =>
  Math.hypot(Math.hypot(x, y) - 1, z) - tube;

/** The distance at points all over some straight or curved simplices. */
export function distancesOver(mesh: SimplexMesh, distance: (x: number, y: number, z: number) => number): number[] {
  const rule = simplexQuadrature(mesh.dim, 7);
  const map = new SimplexMap(mesh);
  const point = new Float64Array(3);
  return Array.from({ length: mesh.count * rule.count }, (_, k) => {
    map.place(Math.floor(k / rule.count), rule.points, (k % rule.count) * (mesh.dim + 1), point);
    return Math.abs(distance(point[0], point[1], point[2]));
  });
}

/** The root mean square of the distance over a surface. */
export function meanDistance(mesh: SimplexMesh, distance: (x: number, y: number, z: number) => number): number {
  const { weights, count } = simplexQuadrature(2, 7);
  let [sum, total] = [0, 0];
  distancesOver(mesh, distance).forEach((gap, k) => {
    const area = weights[k % count] * straightMeasure(mesh.points, 2, mesh.nodes, Math.floor(k / count) * mesh.width);
    sum += area * gap * gap;
    total += area;
  });
  return Math.sqrt(sum / total);
}
