import { simplexType } from "../../server/src/mesh/elementTypes.js";
import { consecutiveTags, emptyMesh, type Mesh } from "../../server/src/mesh/mesh.js";
import { referenceSimplex } from "../../server/src/mesh/reference.js";
import { straightMeasure, type SimplexMesh } from "../../server/src/mesh/simplexMesh.js";

export type PointMap = (x: number, y: number, z: number) => number[];

const PATHS = { 2: ["01", "10"], 3: ["012", "021", "102", "120", "201", "210"] } as Record<number, string[]>;

/** The unit square or cube in n^dim boxes of positive simplices, with every node then moved by `map`. */
export function grid(dim: number, n: number, order = 1, map: PointMap = (x, y, z) => [x, y, z]): SimplexMesh {
  const side = n * order + 1;
  const strides = [1, side, side * side];
  const points = new Float64Array(3 * side ** dim);
  const latticeOf = (p: number) => strides.map((stride) => Math.floor(p / stride) % side);
  for (let p = 0; p < side ** dim; p++) points.set(latticeOf(p), 3 * p);
  const { lattice, width } = referenceSimplex(dim, order);
  const nodes: number[] = [];
  for (let box = 0; box < n ** dim; box++) {
    const first = strides.reduce((sum, stride, axis) => sum + (Math.floor(box / n ** axis) % n) * order * stride, 0);
    for (const path of PATHS[dim]) {
      const corners = [first];
      for (const axis of path) corners.push(corners.at(-1)! + order * strides[Number(axis)]);
      const turned = dim === 2 ? path === "10" : straightMeasure(points, 3, Int32Array.from(corners), 0) < 0;
      if (turned) [corners[1], corners[2]] = [corners[2], corners[1]];
      for (let node = 0; node < width; node++) {
        nodes.push(corners.reduce((sum, corner, i) => sum + corner * lattice[node * (dim + 1) + i], 0) / order);
      }
    }
  }
  for (let p = 0; p < side ** dim; p++) {
    const [x, y, z] = latticeOf(p).map((step) => step / (side - 1));
    points.set(map(x, y, z), 3 * p);
  }
  const count = nodes.length / width;
  return { dim, order, count, width, nodes: Int32Array.from(nodes), labels: new Int32Array(count), points };
}

/** The simplices as a mesh file would hold them: one entity, in the group "domain". */
export function asMesh({ dim, order, count, nodes, points }: SimplexMesh): Mesh {
  return {
    ...emptyMesh(),
    points,
    nodeTags: consecutiveTags(points.length / 3),
    blocks: [{ type: simplexType(dim, order), entity: 0, nodes, tags: consecutiveTags(count) }],
    entities: [{ dim, tag: 1, groups: [1], bounds: [] }],
    groupNames: [{ dim, tag: 1, name: "domain" }],
  };
}
