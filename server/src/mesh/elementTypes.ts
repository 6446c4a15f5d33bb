export type ElementShape =
  "point" | "line" | "triangle" | "quadrilateral" | "tetrahedron" | "hexahedron" | "prism" | "pyramid";

/** One of Gmsh's element types. Its nodes come in Gmsh's order, corners first. */
export interface ElementType {
  /** The number that MSH files give it. */
  readonly id: number;
  readonly shape: ElementShape;
  readonly dim: number;
  readonly order: number;
  /** Nodes of one element. */
  readonly width: number;
  readonly corners: number;
  /** False for serendipity elements, which have nodes on their edges alone. */
  readonly complete: boolean;
  readonly simplex: boolean;
}

interface ShapeFacts {
  dim: number;
  corners: number;
  /** The corners of each edge and face, in Gmsh's order. Faces turn anticlockwise seen from outside. */
  edges: readonly (readonly number[])[];
  faces: readonly (readonly number[])[];
  width: (order: number) => number;
  /** Type numbers from order 1 up, and of the serendipity elements from order 2 up; 0 where there is none. */
  ids: readonly number[];
  serendipityIds: readonly number[];
}

/** "01 12" is [[0, 1], [1, 2]]. */
export const digits = (text: string): number[][] => text.split(" ").map((word) => [...word].map(Number));
const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const SHAPES: Readonly<Record<ElementShape, ShapeFacts>> = {
  point: { dim: 0, corners: 1, edges: [], faces: [], width: () => 1, ids: [15], serendipityIds: [] },
  line: {
    dim: 1,
    corners: 2,
    edges: digits("01"),
    faces: [],
    width: (k) => k + 1,
    ids: [1, 8, 26, 27, 28, ...range(62, 66)],
    serendipityIds: [],
  },
  triangle: {
    dim: 2,
    corners: 3,
    edges: digits("01 12 20"),
    faces: digits("012"),
    width: (k) => ((k + 1) * (k + 2)) / 2,
    ids: [2, 9, 21, 23, 25, ...range(42, 46)],
    serendipityIds: [0, 20, 22, 24, ...range(52, 56)],
  },
  quadrilateral: {
    dim: 2,
    corners: 4,
    edges: digits("01 12 23 30"),
    faces: digits("0123"),
    width: (k) => (k + 1) ** 2,
    ids: [3, 10, 36, 37, 38, ...range(47, 51)],
    serendipityIds: [16, 39, 40, 41, ...range(57, 61)],
  },
  tetrahedron: {
    dim: 3,
    corners: 4,
    edges: digits("01 12 20 30 32 31"),
    faces: digits("021 013 032 312"),
    width: (k) => ((k + 1) * (k + 2) * (k + 3)) / 6,
    ids: [4, 11, 29, 30, 31, ...range(71, 75)],
    serendipityIds: [0, 137, 32, 33, ...range(79, 83)],
  },
  hexahedron: {
    dim: 3,
    corners: 8,
    edges: digits("01 03 04 12 15 23 26 37 45 47 56 67"),
    faces: digits("0321 0154 0473 1265 2376 4567"),
    width: (k) => (k + 1) ** 3,
    ids: [5, 12, ...range(92, 98)],
    serendipityIds: [17, ...range(99, 105)],
  },
  prism: {
    dim: 3,
    corners: 6,
    edges: digits("01 02 03 12 14 25 34 35 45"),
    faces: digits("021 345 0143 0352 1254"),
    width: (k) => ((k + 1) ** 2 * (k + 2)) / 2,
    ids: [6, 13, 90, 91, ...range(106, 110)],
    serendipityIds: [18, ...range(111, 117)],
  },
  pyramid: {
    dim: 3,
    corners: 5,
    edges: digits("01 03 04 12 14 23 24 34"),
    faces: digits("014 304 124 234 0321"),
    width: (k) => ((k + 1) * (k + 2) * (2 * k + 3)) / 6,
    ids: [7, 14, ...range(118, 124)],
    serendipityIds: [19, ...range(125, 131)],
  },
};

export const SIMPLEX_SHAPES: readonly ElementShape[] = ["point", "line", "triangle", "tetrahedron"];

const TYPES = new Map<number, ElementType>();
for (const shape of Object.keys(SHAPES) as ElementShape[]) {
  const { dim, corners, edges, width, ids, serendipityIds } = SHAPES[shape];
  const add = (id: number, order: number, nodes: number, complete: boolean): void => {
    // A power is stored as a double even when it is whole, and would make a double of every index that it touches.
    if (id) TYPES.set(id, { id, shape, dim, order, width: nodes | 0, corners, complete, simplex: corners === dim + 1 });
  };
  ids.forEach((id, i) => add(id, i + 1, width(i + 1), true));
  serendipityIds.forEach((id, i) => add(id, i + 2, corners + (i + 1) * edges.length, false));
}

export function elementTypeById(id: number): ElementType | undefined {
  return TYPES.get(id);
}

/** The complete Lagrange element of this shape and order. */
export function elementType(shape: ElementShape, order: number): ElementType {
  const type = TYPES.get(SHAPES[shape].ids[shape === "point" ? 0 : order - 1]);
  if (!type) throw new RangeError(`Gmsh has no ${shape} of order ${order}`);
  return type;
}

export function simplexType(dim: number, order: number): ElementType {
  return elementType(SIMPLEX_SHAPES[dim], order);
}
