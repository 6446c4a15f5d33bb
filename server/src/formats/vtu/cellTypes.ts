import { elementType, SHAPES, type ElementShape, type ElementType } from "../../mesh/elementTypes.js";
import { nodeLattice } from "../../quality/elementNodes.js";

export interface VtkCell {
  id: number;
  /** For each of VTK's nodes, the place of that node in Gmsh's order. */
  nodes: number[];
}

interface VtkShape {
  /** VTK's linear, serendipity, quadratic and Lagrange cells; 0 where it has none. */
  ids: [number, number, number, number];
  /** The sides that hold nodes, in VTK's order: each is a corner, then those towards which its nodes run. */
  sides: string;
  /** The same for the Lagrange cell, where it differs. */
  lagrangeSides?: string;
}

const HEXAHEDRON_INSIDES = "034 125 014 327 013 457 0134";
const VTK_SHAPES: Record<ElementShape, VtkShape> = {
  point: { ids: [1, 0, 0, 0], sides: "" },
  line: { ids: [3, 0, 21, 68], sides: "01" },
  triangle: { ids: [5, 0, 22, 69], sides: "01 12 20 012" },
  quadrilateral: { ids: [9, 23, 28, 70], sides: "01 12 32 03 013" },
  tetrahedron: { ids: [10, 0, 24, 71], sides: "01 12 20 03 13 23 013 231 032 021 0123" },
  hexahedron: {
    ids: [12, 25, 29, 72],
    sides: `01 12 32 03 45 56 76 47 04 15 26 37 ${HEXAHEDRON_INSIDES}`,
    // Files of version 1.0, the last that meshio reads, swap the last two edges.
    lagrangeSides: `01 12 32 03 45 56 76 47 04 15 37 26 ${HEXAHEDRON_INSIDES}`,
  },
  prism: { ids: [13, 26, 32, 73], sides: "01 12 20 34 45 53 03 14 25 012 345 013 124 205 0123" },
  pyramid: { ids: [14, 27, 0, 0], sides: "01 12 23 30 04 14 24 34" },
};

/** The VTK cell for an element: the one with the same nodes if there is one, else one with some of them. */
export function vtkCell(type: ElementType): VtkCell {
  const { shape, order, complete, corners } = type;
  const { ids, sides, lagrangeSides } = VTK_SHAPES[shape];
  const [linear, serendipity, quadratic, lagrange] = ids;
  const id = order === 2 ? (complete && quadratic) || serendipity : order > 2 && complete ? lagrange : 0;
  if (!id) return { id: linear, nodes: Array.from({ length: corners }, (_, corner) => corner) };
  const names = nodeLattice(type).map((node) => node.join());
  const lattice = vtkLattice(shape, order, (order > 2 && lagrangeSides) || sides);
  return { id, nodes: lattice.map((node) => names.indexOf(node.join())).filter((node) => node >= 0) };
}

function vtkLattice(shape: ElementShape, order: number, sides: string): number[][] {
  if (order <= 0) return order < 0 ? [] : [new Array<number>(SHAPES[shape].dim).fill(0)];
  const corners = nodeLattice(elementType(shape, 1));
  const insides = sides.split(" ").flatMap((side) => {
    const [origin, ...ends] = [...side].map((digit) => corners[Number(digit)]);
    const directions = ends.map((end) => end.map((value, axis) => value - origin[axis]));
    return stepsInside(shape, order, directions).map((steps) =>
      origin.map((start, axis) =>
        steps.reduce((sum, step, i) => sum + (step + 1) * directions[i][axis], order * start),
      ),
    );
  });
  return [...corners.map((corner) => corner.map((value) => order * value)), ...insides];
}

/** The insides of a simplex are numbered as a smaller simplex, and those of the other shapes row by row. */
function stepsInside(shape: ElementShape, order: number, directions: number[][]): number[][] {
  const dim = directions.length;
  if (dim > 1 && (shape === "triangle" || shape === "tetrahedron")) {
    const inner = dim === 2 ? "triangle" : "tetrahedron";
    return vtkLattice(inner, order - dim - 1, VTK_SHAPES[inner].sides);
  }
  const side = order - 1;
  const grid = Array.from({ length: side ** dim }, (_, at) =>
    directions.map((_, i) => Math.floor(at / side ** i) % side),
  );
  const hasTriangle = shape === "prism" && dim > 1 && directions[1][2] === 0;
  return hasTriangle ? grid.filter(([i, j]) => i + j < order - 2) : grid;
}
