import { isPlanar, straightMeasure, type SimplexMesh } from "../mesh/simplexMesh.js";
import { simplicesAtPoints, type Incidence } from "../mesh/topology.js";
import { Eigensystem, TENSOR } from "../numeric/tensor.js";
import { addScaled, between, cross, dot, frameAround, load, normalize, vector } from "../numeric/vector.js";
import { IntList } from "../support/arrays.js";

/**
 * The places where a field is smooth enough to have derivatives. A vertex is one site for each label round it, and on a
 * surface for each side of a fold.
 */
export interface Sites {
  dim: number;
  count: number;
  /** Triangles that do not lie in a plane of constant z. */
  onSurface: boolean;
  /** The site at `cell * (dim + 1) + corner`. */
  ofCorner: Int32Array;
  /** The vertex of each site, in rising order. */
  vertices: Int32Array;
  cells: Incidence;
  /** Each site's share of the area or volume. */
  measures: Float64Array;
  /** Three orthonormal vectors for each site: the principal axes of its cells, and for triangles then their normal. */
  axes: Float64Array;
  /** Three for each site: the size of its cells along each axis. */
  sizes: Float64Array;
}

/** The cosine of the sharpest turn that a surface takes within one site, or within one patch of sites. */
export const SAME_SHEET = 0.5;

export function findSites(mesh: SimplexMesh): Sites {
  const { dim, width, nodes, labels } = mesh;
  const onSurface = dim === 2 && !isPlanar(mesh);
  const around = simplicesAtPoints(mesh);
  const ofCorner = new Int32Array(mesh.count * (dim + 1));
  const vertices = new IntList();
  const starts = new IntList();
  const { items } = around;
  const [seedNormal, normal] = [vector(), vector()];
  for (let vertex = 0; vertex + 1 < around.starts.length; vertex++) {
    const end = around.starts[vertex + 1];
    for (let first = around.starts[vertex], next = first; first < end; first = next) {
      const seed = items[first];
      if (onSurface) normalize(areaNormal(mesh, seed, seedNormal));
      for (let k = first; k < end; k++) {
        const cell = items[k];
        if (labels[cell] !== labels[seed]) continue;
        if (onSurface && k > first && normalize(areaNormal(mesh, cell, normal)) > 0) {
          if (dot(normal, seedNormal) < SAME_SHEET) continue;
        }
        items[k] = items[next];
        items[next++] = cell;
        for (let i = 0; i <= dim; i++)
          if (nodes[cell * width + i] === vertex) ofCorner[cell * (dim + 1) + i] = vertices.length;
      }
      vertices.push(vertex);
      starts.push(first);
    }
  }
  starts.push(items.length);
  const count = vertices.length;
  const sites: Sites = {
    dim,
    count,
    onSurface,
    ofCorner,
    vertices: vertices.toArray(),
    cells: { starts: starts.toArray(), items },
    measures: new Float64Array(count),
    axes: new Float64Array(9 * count),
    sizes: new Float64Array(3 * count),
  };
  measureSites(mesh, sites);
  return sites;
}

const [u, v] = [vector(), vector()];

function areaNormal({ points, nodes, width }: SimplexMesh, cell: number, out: Float64Array): Float64Array {
  const at = cell * width;
  return cross(between(points, nodes[at], nodes[at + 1], u), between(points, nodes[at], nodes[at + 2], v), out);
}

function measureSites(mesh: SimplexMesh, sites: Sites): void {
  const { dim, width, nodes, points } = mesh;
  const { starts, items } = sites.cells;
  const frame = [Float64Array.of(1, 0, 0), Float64Array.of(0, 1, 0), Float64Array.of(0, 0, 1)];
  const spread = new Float64Array(TENSOR);
  const eigen = new Eigensystem();
  const edge = vector();
  for (let site = 0; site < sites.count; site++) {
    if (sites.onSurface) {
      frame[2].fill(0);
      for (let k = starts[site]; k < starts[site + 1]; k++) addScaled(frame[2], 1, areaNormal(mesh, items[k], edge));
      if (!normalize(frame[2])) frame[2][2] = 1;
      frameAround(frame[2], frame[0], frame[1]);
    }
    spread.fill(0);
    for (let k = starts[site]; k < starts[site + 1]; k++) {
      const at = items[k] * width;
      sites.measures[site] += Math.abs(straightMeasure(points, dim, nodes, at)) / (dim + 1);
      for (let i = 1; i <= dim; i++) {
        for (let j = 0; j < i; j++) {
          between(points, nodes[at + i], nodes[at + j], edge);
          const x = dot(edge, frame[0]);
          const y = dot(edge, frame[1]);
          const z = dim === 3 ? edge[2] : 0;
          spread[0] += x * x;
          spread[1] += x * y;
          spread[2] += y * y;
          spread[3] += x * z;
          spread[4] += y * z;
          spread[5] += z * z;
        }
      }
    }
    // The edges of a regular unit simplex spread (dim + 1) / 2 along every direction.
    const unit = ((starts[site + 1] - starts[site]) * (dim + 1)) / 2;
    const { values, vectors } = eigen.decompose(spread, 0);
    const least = 1e-15 * (values[0] + values[1] + values[2]) || Number.MIN_VALUE;
    for (let i = 0; i < 3; i++) {
      sites.sizes[3 * site + i] = Math.sqrt(Math.max(values[i], least) / unit);
      load(vectors, i, u);
      for (let j = 0; j < 3; j++)
        sites.axes[9 * site + 3 * i + j] = u[0] * frame[0][j] + u[1] * frame[1][j] + u[2] * frame[2][j];
    }
  }
}
