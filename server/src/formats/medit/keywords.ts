import { digits, elementType, type ElementShape, type ElementType } from "../../mesh/elementTypes.js";

/** A section of a Medit file: its word in text, and its number in binary. */
export interface Keyword {
  word: string;
  code: number;
}

export interface ElementKeyword extends Keyword {
  type: ElementType;
  /** The place in Gmsh's order of each node in Medit's, where they differ. It is its own inverse. */
  order?: number[];
}

/** A table that says where each node of a type of element lies, by its Bézier indices. */
export interface OrderingKeyword extends Keyword {
  type: ElementType;
  /** Those of the nodes in Gmsh's order. */
  indices: number[][];
}

/** A list of the numbers of some vertices or elements, which marks them. */
export interface MarkKeyword extends Keyword {
  shape: ElementShape;
  mark: "sharp" | "required";
}

export interface SolutionKeyword extends Keyword {
  shape: ElementShape;
}

export const DIMENSION: Keyword = { word: "Dimension", code: 3 };
export const VERTICES: Keyword = { word: "Vertices", code: 4 };
export const END: Keyword = { word: "End", code: 54 };

export const ELEMENTS: ElementKeyword[] = [
  { word: "Edges", code: 5, type: elementType("line", 1) },
  { word: "EdgesP2", code: 25, type: elementType("line", 2) },
  { word: "Triangles", code: 6, type: elementType("triangle", 1) },
  { word: "TrianglesP2", code: 24, type: elementType("triangle", 2) },
  { word: "Quadrilaterals", code: 7, type: elementType("quadrilateral", 1) },
  { word: "QuadrilateralsQ2", code: 27, type: elementType("quadrilateral", 2) },
  { word: "Tetrahedra", code: 8, type: elementType("tetrahedron", 1) },
  { word: "TetrahedraP2", code: 30, type: elementType("tetrahedron", 2), order: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8] },
  { word: "Prisms", code: 9, type: elementType("prism", 1) },
  { word: "Pyramids", code: 49, type: elementType("pyramid", 1) },
  { word: "Hexahedra", code: 10, type: elementType("hexahedron", 1) },
];

export const ORDERINGS: OrderingKeyword[] = [
  { word: "EdgesP2Ordering", code: 127, type: elementType("line", 2), indices: digits("0 2 1") },
  {
    word: "TrianglesP2Ordering",
    code: 129,
    type: elementType("triangle", 2),
    indices: digits("200 020 002 110 011 101"),
  },
  {
    word: "QuadrilateralsQ2Ordering",
    code: 131,
    type: elementType("quadrilateral", 2),
    indices: digits("00 20 22 02 10 21 12 01 11"),
  },
  {
    word: "TetrahedraP2Ordering",
    code: 133,
    type: elementType("tetrahedron", 2),
    indices: digits("2000 0200 0020 0002 1100 0110 1010 1001 0011 0101"),
  },
];

/** Polyhedra, and elements whose nodes have no customary order. To skip them would lose part of the mesh. */
export const UNREAD_ELEMENTS: Keyword[] = Object.entries({
  Polyhedra: 46,
  PolyhedraHeaders: 207,
  BoundaryPolygonHeaders: 203,
  HexahedraQ2: 33,
  PrismsP2: 86,
  PyramidsP2: 87,
  QuadrilateralsQ3: 88,
  QuadrilateralsQ4: 89,
  TrianglesP3: 90,
  TrianglesP4: 91,
  EdgesP3: 92,
  EdgesP4: 93,
  TetrahedraP3: 96,
  TetrahedraP4: 97,
  HexahedraQ3: 98,
  HexahedraQ4: 99,
  PyramidsP3: 100,
  PyramidsP4: 101,
  PrismsP3: 102,
  PrismsP4: 103,
}).map(([word, code]) => ({ word, code }));

export const MARKS: MarkKeyword[] = [
  { word: "Corners", code: 13, shape: "point", mark: "sharp" },
  { word: "RequiredVertices", code: 15, shape: "point", mark: "required" },
  { word: "Ridges", code: 14, shape: "line", mark: "sharp" },
  { word: "RequiredEdges", code: 16, shape: "line", mark: "required" },
  { word: "RequiredTriangles", code: 17, shape: "triangle", mark: "required" },
  { word: "RequiredQuadrilaterals", code: 18, shape: "quadrilateral", mark: "required" },
  { word: "RequiredTetrahedra", code: 12, shape: "tetrahedron", mark: "required" },
];

export const SOLUTIONS: SolutionKeyword[] = [
  { word: "SolAtVertices", code: 62, shape: "point" },
  { word: "SolAtEdges", code: 63, shape: "line" },
  { word: "SolAtTriangles", code: 64, shape: "triangle" },
  { word: "SolAtQuadrilaterals", code: 65, shape: "quadrilateral" },
  { word: "SolAtTetrahedra", code: 66, shape: "tetrahedron" },
  { word: "SolAtPrisms", code: 67, shape: "prism" },
  { word: "SolAtHexahedra", code: 68, shape: "hexahedron" },
  { word: "SolAtPyramids", code: 26, shape: "pyramid" },
];

export const SCALAR = 1;
export const VECTOR = 2;
export const SYMMETRIC = 3;
export const MATRIX = 4;

/**
 * For each number of a solution of this kind, the components of a field that it stands for. Fields have Gmsh's shapes:
 * vectors of 3, and tensors of 9 by rows.
 */
export function componentsOf(kind: number, coordinates: number): number[][] | undefined {
  const axes = [0, 1, 2].slice(0, coordinates);
  if (kind === SCALAR) return [[0]];
  if (kind === VECTOR) return axes.map((axis) => [axis]);
  if (kind === SYMMETRIC) return axes.flatMap((j) => axes.slice(0, j + 1).map((i) => [3 * i + j, 3 * j + i]));
  return kind === MATRIX ? axes.flatMap((i) => axes.map((j) => [3 * i + j])) : undefined;
}
