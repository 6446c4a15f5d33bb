import { digits, SHAPES, type ElementShape, type ElementType } from "../mesh/elementTypes.js";
import { nodePlaces } from "./elementBasis.js";
import { jacobianWeights } from "./tangents.js";

const [ROOT_2, ROOT_3, ROOT_6] = [2, 3, 6].map(Math.sqrt);

/** For each axis of the element whose edges are all 1 long, its parts along the reference element's axes. */
function idealAxes(shape: ElementShape, [u, v]: number[]): number[][] {
  const skew = shape === "triangle" || shape === "tetrahedron" || shape === "prism";
  const base = [[1, 0, 0], skew ? [-1 / ROOT_3, 2 / ROOT_3, 0] : [0, 1, 0]];
  if (shape === "tetrahedron") return [...base, [-1 / ROOT_6, -1 / ROOT_6, 3 / ROOT_6]];
  // The third tangent of a pyramid points at the apex; its axis is the same wherever it is taken from.
  if (shape === "pyramid") return [...base, [ROOT_2 * (u - 0.5), ROOT_2 * (v - 0.5), ROOT_2]];
  return [...base, [0, 0, 1]].slice(0, SHAPES[shape].dim);
}

/** The weights for `combineNodes` that give, at each of the first `samples` nodes, the Jacobian from the ideal element. */
export function idealJacobianWeights(type: ElementType, samples: number): Float64Array {
  const { dim, width, shape } = type;
  const places = nodePlaces(type).slice(0, samples);
  const reference = jacobianWeights(type, places);
  const ideal = new Float64Array(reference.length);
  places.forEach((place, p) =>
    idealAxes(shape, place).forEach((parts, axis) => {
      for (let from = 0; from < dim; from++)
        for (let node = 0; node < width; node++)
          ideal[(p * dim + axis) * width + node] += parts[from] * reference[(p * dim + from) * width + node];
    }),
  );
  return ideal;
}

/** The directions of the ideal element's edges, and the sets of them that are independent. */
export interface EdgeFrames {
  directions: number[][];
  frames: number[][];
}

const [X, Y, Z] = digits("100 010 001");
const TRIANGLE = [X, [1 / 2, ROOT_3 / 2, 0], [-1 / 2, ROOT_3 / 2, 0]];
const APEX = [1 / 2, 1 / (2 * ROOT_3), ROOT_2 / ROOT_3];

/** What the inverse gradient error averages over (Johnen, Geuzaine, Toulorge and Remacle 2018). */
export const EDGE_FRAMES: Partial<Record<ElementShape, EdgeFrames>> = {
  triangle: { directions: TRIANGLE, frames: digits("01 02 12") },
  quadrilateral: { directions: [X, Y], frames: digits("01") },
  hexahedron: { directions: [X, Y, Z], frames: digits("012") },
  prism: { directions: [...TRIANGLE, Z], frames: digits("013 023 123") },
  tetrahedron: {
    directions: [...TRIANGLE, ...[[0, 0, 0], X, TRIANGLE[1]].map((from) => APEX.map((to, axis) => to - from[axis]))],
    // Two opposite edges, and one that joins them.
    frames: digits("051 052 053 054 140 142 143 145 230 231 234 235"),
  },
  pyramid: {
    directions: [X, Y, ...digits("11 01 00 10").map(([x, y]) => [x - 0.5, y - 0.5, 1 / ROOT_2])],
    frames: digits("012 013 014 015 234 235 452 453"),
  },
};

/** For each angle: its corner and the two corners that its sides run to; in 3D, then the corner that its edge runs to. */
export function angleCorners(shape: ElementShape): number[][] {
  const { dim, faces, edges, corners } = SHAPES[shape];
  const beside = (face: readonly number[], corner: number): number[] =>
    [-1, 1].map((step) => face[(face.indexOf(corner) + step + face.length) % face.length]);
  if (dim === 2) return faces[0].map((corner) => [corner, ...beside(faces[0], corner)]);
  // The angle between warped faces differs at the two ends of their edge.
  const ends =
    corners === 4
      ? edges
      : edges.flatMap(([a, b]) => [
          [a, b],
          [b, a],
        ]);
  return ends.map(([a, b]) => [
    a,
    ...faces
      .filter((face) => face.includes(a) && face.includes(b))
      .flatMap((face) => beside(face, a).filter((c) => c !== b)),
    b,
  ]);
}
