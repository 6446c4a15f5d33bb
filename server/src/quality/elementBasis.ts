import { inverse, Matrix } from "ml-matrix";
import { elementType, SHAPES, type ElementShape, type ElementType } from "../mesh/elementTypes.js";
import { barycentric, BernsteinBasis } from "./bernstein.js";
import { nodeLattice } from "./elementNodes.js";

/** Each shape as a product of simplices. A pyramid is a cube whose top has shrunk to a point. */
export const SIMPLEX_FACTORS: Readonly<Record<ElementShape, readonly number[]>> = {
  point: [],
  line: [1],
  triangle: [2],
  tetrahedron: [3],
  quadrilateral: [1, 1],
  prism: [2, 1],
  hexahedron: [1, 1, 1],
  pyramid: [1, 1, 1],
};

/** Where each node lies in that product. */
export function nodePlaces(type: ElementType): number[][] {
  return nodeLattice(type).map((node) =>
    node.map((step, axis) => step / (type.shape === "pyramid" && axis < 2 ? type.order - node[2] || 1 : type.order)),
  );
}

/** The Bernstein basis that holds an element's shape functions, and its coefficients (rows) for each node (columns). */
export function bezierForm(type: ElementType): { basis: BernsteinBasis; fromNodes: Matrix } {
  const factors = SIMPLEX_FACTORS[type.shape];
  const basis = new BernsteinBasis(
    factors,
    factors.map(() => type.order),
  );
  const tabulate = (places: number[][], modes: Modes): Matrix => new Matrix(places.map(modes));
  const bernstein: Modes = (place) => basis.valuesAt(place);
  if (type.width === basis.size) return { basis, fromNodes: inverse(tabulate(nodePlaces(type), bernstein)) };
  const modes = type.complete ? pyramidModes(type) : edgeModes(type);
  const grid = basis.exponents.map((exponents) => exponents.map((exponent) => exponent / type.order));
  const onGrid = tabulate(grid, modes).mmul(inverse(tabulate(nodePlaces(type), modes)));
  return { basis, fromNodes: inverse(tabulate(grid, bernstein)).mmul(onGrid) };
}

/** The values, at a place, of some functions that span an element's shape functions. */
type Modes = (place: number[]) => number[];

/** The rational space of Bergot, Cohen and Duruflé (2010), which is polynomial on the cube. */
function pyramidModes(type: ElementType): Modes {
  const exponents = nodeLattice(type);
  return ([u, v, w]) =>
    exponents.map(([i, j, k]) => (2 * u - 1) ** i * (2 * v - 1) ** j * (1 - w) ** Math.max(i, j) * (2 * w - 1) ** k);
}

/** A serendipity element is its corners' element, and the bulge of each edge fading towards the opposite sides. */
function edgeModes({ shape, order }: ElementType): Modes {
  const factors = SIMPLEX_FACTORS[shape];
  const cornerIn = nodePlaces(elementType(shape, 1)).map((corner) =>
    barycentric(factors, corner).map((own) => own.indexOf(1)),
  );
  return (place) => {
    const weights = barycentric(factors, place);
    const cornerValues = cornerIn.map((own) => own.reduce((product, i, f) => product * weights[f][i], 1));
    if (shape === "pyramid") cornerValues[4] = place[2];
    const bulges = SHAPES[shape].edges.flatMap(([a, b]) => {
      if (shape === "pyramid" && b === 4)
        return powersOf(2 * place[2] - 1, order - 1, cornerValues[a] * cornerValues[b]);
      const along = cornerIn[a].findIndex((i, f) => i !== cornerIn[b][f]);
      const shrink = shape === "pyramid" ? 1 - place[2] : 1;
      const [start, end] = [a, b].map((corner) => shrink * weights[along][cornerIn[corner][along]]);
      return powersOf(end - start, order - 1, cornerValues[a] * end);
    });
    return [...cornerValues, ...bulges];
  };
}

function powersOf(base: number, count: number, scale: number): number[] {
  return Array.from({ length: count }, (_, power) => scale * base ** power);
}
