import { digits, SHAPES, type ElementShape, type ElementType } from "../mesh/elementTypes.js";
import { referenceSimplex } from "../mesh/reference.js";

const CORNERS: Partial<Record<ElementShape, number[][]>> = {
  quadrilateral: digits("00 10 11 01"),
  hexahedron: digits("000 100 110 010 001 101 111 011"),
  prism: digits("000 100 010 001 101 011"),
  pyramid: digits("000 100 110 010 001"),
};

/** Where each node lies in its reference element, in steps of 1 / order from corner 0. A pyramid's apex is above it. */
export function nodeLattice({ shape, order, width }: ElementType): number[][] {
  return latticeOf(shape, order).slice(0, width);
}

/** The order of nodes that gives the same element with the opposite orientation. */
export function mirroredNodes(type: ElementType): number[] {
  const lattice = nodeLattice(type);
  const names = lattice.map((node) => node.join());
  return lattice.map(([u, v, ...rest]) => names.indexOf((type.dim === 1 ? [type.order - u] : [v, u, ...rest]).join()));
}

/** Corners, then the insides of the edges, the faces and the volume, each ordered as a smaller element. */
function latticeOf(shape: ElementShape, order: number): number[][] {
  const { dim, edges, faces } = SHAPES[shape];
  if (order <= 0) return order < 0 ? [] : [new Array<number>(dim).fill(0)];
  const corners = CORNERS[shape];
  if (!corners) {
    const { lattice, width } = referenceSimplex(dim, order);
    return Array.from({ length: width }, (_, node) => [
      ...lattice.subarray(node * (dim + 1) + 1, (node + 1) * (dim + 1)),
    ]);
  }
  const from = (origin: number, towards: number[], steps: number[]): number[] =>
    corners[origin].map((start, axis) =>
      steps.reduce((sum, step, i) => sum + (step + 1) * (corners[towards[i]][axis] - start), order * start),
    );
  return [
    ...corners.map((_, corner) => from(corner, [], [])),
    ...edges.flatMap(([a, b]) => Array.from({ length: order - 1 }, (_, step) => from(a, [b], [step]))),
    ...faces.flatMap((face) =>
      (face.length === 3 ? latticeOf("triangle", order - 3) : latticeOf("quadrilateral", order - 2)).map((steps) =>
        from(face[0], [face[1], face[face.length - 1]], steps),
      ),
    ),
    ...volumeLattice(shape, order).map((node) => node.map((step) => step + 1)),
  ];
}

function volumeLattice(shape: ElementShape, order: number): number[][] {
  if (shape === "quadrilateral") return [];
  if (shape !== "prism") return latticeOf(shape, order - (shape === "pyramid" ? 3 : 2));
  return latticeOf("triangle", order - 3).flatMap((base) => latticeOf("line", order - 2).map(([w]) => [...base, w]));
}
