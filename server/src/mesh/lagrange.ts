import { IntList } from "../support/arrays.js";
import { referenceSimplex } from "./reference.js";
import type { SimplexMesh } from "./simplexMesh.js";
import { simplicesAtPoints } from "./topology.js";

/**
 * The same simplices with the nodes of another degree, placed on their curved shape and shared between neighbours.
 * Corners keep their indices, and the other nodes follow all the old points.
 */
export function lagrangeNodes(cells: SimplexMesh, degree: number): SimplexMesh {
  if (degree === cells.order) return cells;
  const { dim, count } = cells;
  const { width, lattice } = referenceSimplex(dim, degree);
  const nodes = new Int32Array(count * width);
  const around = simplicesAtPoints(cells);
  const weightAt = new Int32Array(cells.points.length / 3);
  const nodeAt = new Int32Array((degree + 1) ** (dim + 1));
  const corners = (node: number): Int32Array => lattice.subarray(node * (dim + 1), (node + 1) * (dim + 1));
  const supports = Array.from({ length: width }, (_, node) =>
    [...corners(node).keys()].filter((i) => corners(node)[i]),
  );
  for (let node = 0; node < width; node++) nodeAt[corners(node).reduce((key, n) => key * (degree + 1) + n)] = node;

  /** The number that an earlier simplex gave to the node whose weights are in `weightAt`, or -1. */
  const earlier = (cell: number, corner: number): number => {
    for (let k = around.starts[corner]; around.items[k] < cell; k++) {
      const other = around.items[k];
      let key = 0;
      let sum = 0;
      for (let i = 0; i <= dim; i++) {
        const weight = weightAt[cells.nodes[other * cells.width + i]];
        key = key * (degree + 1) + weight;
        sum += weight;
      }
      if (sum === degree) return nodes[other * width + nodeAt[key]];
    }
    return -1;
  };

  let total = cells.points.length / 3;
  for (let cell = 0; cell < count; cell++) {
    const at = cell * cells.width;
    for (let i = 0; i <= dim; i++) nodes[cell * width + i] = cells.nodes[at + i];
    for (let node = dim + 1; node < width; node++) {
      for (let i = 0; i <= dim; i++) weightAt[cells.nodes[at + i]] = lattice[node * (dim + 1) + i];
      const known = supports[node].length > dim ? -1 : earlier(cell, cells.nodes[at + supports[node][0]]);
      nodes[cell * width + node] = known < 0 ? total++ : known;
    }
    for (let i = 0; i <= dim; i++) weightAt[cells.nodes[at + i]] = 0;
  }
  const points = nodePositions(cells, degree, nodes, total);
  points.set(cells.points);
  return { ...cells, order: degree, width, nodes, points };
}

/** Where the `total` nodes of a degree lie, given the index of each node of each simplex. */
export function nodePositions(cells: SimplexMesh, degree: number, indices: Int32Array, total: number): Float64Array {
  const { dim, nodes, points } = cells;
  const { width, barycentric } = referenceSimplex(dim, degree);
  const positions = new Float64Array(3 * total);
  const placed = new Uint8Array(total);
  const basis = new Float64Array(cells.width);
  const used = new IntList();
  for (let node = 0; node < width; node++) {
    referenceSimplex(dim, cells.order).basis(barycentric, node * (dim + 1), basis);
    used.length = 0;
    basis.forEach((weight, i) => Math.abs(weight) > 1e-14 && used.push(i));
    for (let cell = 0; cell < cells.count; cell++) {
      const index = indices[cell * width + node];
      if (index < 0 || placed[index]) continue;
      placed[index] = 1;
      // Offsets from a node nearby keep their digits far from the origin.
      const origin = 3 * nodes[cell * cells.width + used.items[0]];
      for (let axis = 0; axis < 3; axis++) {
        let offset = 0;
        for (let k = 1; k < used.length; k++) {
          const i = used.items[k];
          offset += basis[i] * (points[3 * nodes[cell * cells.width + i] + axis] - points[origin + axis]);
        }
        positions[3 * index + axis] = points[origin + axis] + offset;
      }
    }
  }
  return positions;
}
