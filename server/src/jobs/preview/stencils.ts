import { Matrix } from "ml-matrix";
import { elementType, SHAPES, type ElementType } from "../../mesh/elementTypes.js";
import { bezierForm } from "../../quality/elementBasis.js";
import { nodeLattice } from "../../quality/elementNodes.js";
import type { Face, Stencil } from "./scene.js";

const NEGLIGIBLE_WEIGHT = 1e-9;

/** Faces cut into `divisions` along each edge, with the element's shape functions at the cuts. */
export function faceStencils(type: ElementType, divisions: number): Face[] {
  const tabulate = tabulator(type);
  return SHAPES[type.shape].faces.map((corners) => {
    const { blends, ...pattern } = corners.length === 3 ? trianglePattern(divisions) : squarePattern(divisions);
    return { ...tabulate(corners, blends), ...pattern };
  });
}

export function edgeStencils(type: ElementType, divisions: number): Stencil[] {
  if (type.dim === 0) return [constantStencil(1)];
  const tabulate = tabulator(type);
  const blends = Array.from({ length: divisions + 1 }, (_, i) => [1 - i / divisions, i / divisions]);
  return SHAPES[type.shape].edges.map((corners) => tabulate(corners, blends));
}

export function constantStencil(samples: number): Stencil {
  return { samples, nodes: Int32Array.of(0), weights: new Float64Array(samples).fill(1) };
}

const tabulators = new Map<number, (corners: readonly number[], blends: number[][]) => Stencil>();

/** From some corners, and samples given as blends of them, to the stencil. Nodes that have no say are left out. */
function tabulator(type: ElementType): (corners: readonly number[], blends: number[][]) => Stencil {
  const known = tabulators.get(type.id);
  if (known) return known;
  const { basis, fromNodes } = bezierForm(type);
  const cornerPlaces = nodeLattice(elementType(type.shape, 1));
  const placeOf = (corners: readonly number[], blend: number[]): number[] => {
    const place = cornerPlaces[0].map((_, axis) =>
      blend.reduce((sum, share, i) => sum + share * cornerPlaces[corners[i]][axis], 0),
    );
    return type.shape === "pyramid"
      ? place.map((along, axis) => (axis < 2 ? along / (1 - place[2] || 1) : along))
      : place;
  };
  tabulators.set(type.id, (corners, blends) => {
    const all = new Matrix(blends.map((blend) => basis.valuesAt(placeOf(corners, blend)))).mmul(fromNodes);
    const nodes = [...Array(type.width).keys()].filter((node) =>
      all.getColumn(node).some((weight) => Math.abs(weight) > NEGLIGIBLE_WEIGHT),
    );
    // Weights that do not quite sum to 1 would move a mesh that is far from the origin.
    const kept = all.subMatrixColumn(nodes);
    const weights = Float64Array.from(kept.divColumnVector(kept.sum("row")).to1DArray());
    return { samples: blends.length, nodes: Int32Array.from(nodes), weights };
  });
  return tabulator(type);
}

type Pattern = Pick<Face, "triangles" | "borders"> & { blends: number[][] };

function trianglePattern(n: number): Pattern {
  const blends: number[][] = [];
  const triangles: number[] = [];
  for (let row = 0; row <= n; row++) {
    for (let column = 0; column + row <= n; column++) {
      const here = blends.push([(n - row - column) / n, column / n, row / n]) - 1;
      const above = here + n + 1 - row;
      if (column + row < n) triangles.push(here, here + 1, above);
      if (column + row < n - 1) triangles.push(here + 1, above + 1, above);
    }
  }
  return {
    blends,
    triangles: Int32Array.from(triangles),
    borders: Float32Array.from(blends.flatMap((blend) => [...blend, 1])),
  };
}

function squarePattern(n: number): Pattern {
  const blends: number[][] = [];
  const triangles: number[] = [];
  const borders: number[] = [];
  for (let row = 0; row <= n; row++) {
    for (let column = 0; column <= n; column++) {
      const [u, v] = [column / n, row / n];
      const here = blends.push([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v]) - 1;
      borders.push(u, v, 1 - u, 1 - v);
      if (row < n && column < n) triangles.push(here, here + 1, here + n + 2, here, here + n + 2, here + n + 1);
    }
  }
  return { blends, triangles: Int32Array.from(triangles), borders: Float32Array.from(borders) };
}
