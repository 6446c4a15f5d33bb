// The measures that look at an element's corners alone. `offsets` holds its nodes, as a Gauge does.
import { SHAPES, type ElementShape, type ElementType } from "../mesh/elementTypes.js";
import { addScaled, angleBetween, between, cross, dot, norm, normalize, reject, vector } from "../numeric/vector.js";
import { angleCorners } from "./idealElement.js";

const [u, v, w, normal, centre] = Array.from({ length: 5 }, vector);
const anglesByShape: Partial<Record<ElementShape, number[][]>> = {};

/** The least (`sign` -1) or greatest (`sign` 1) angle in degrees: between edges on a surface, between faces in a volume. */
export function extremeAngle({ shape, dim }: ElementType, offsets: Float64Array, sign: -1 | 1): number {
  let most = -Infinity;
  for (const corners of (anglesByShape[shape] ??= angleCorners(shape))) {
    between(offsets, corners[0], corners[1], u);
    between(offsets, corners[0], corners[2], v);
    if (dim === 3) {
      normalize(between(offsets, corners[0], corners[3], w));
      reject(u, w);
      reject(v, w);
    }
    most = Math.max(most, sign * angleBetween(u, v));
  }
  return (sign * most * 180) / Math.PI;
}

/** For a simplex, the inscribed over the circumscribed radius, scaled to 1. NaN for shapes that Gmsh gives none. */
export function gamma(type: ElementType, offsets: Float64Array): number {
  if (type.shape === "triangle") return triangleGamma(offsets) || 0;
  if (type.shape === "tetrahedron") return tetrahedronGamma(offsets) || 0;
  if (type.shape !== "quadrilateral") return NaN;
  return 1 - Math.max(90 - extremeAngle(type, offsets, -1), extremeAngle(type, offsets, 1) - 90) / 90;
}

function triangleGamma(offsets: Float64Array): number {
  const a = norm(between(offsets, 0, 1, u));
  const b = norm(between(offsets, 0, 2, v));
  const c = norm(between(offsets, 1, 2, w));
  cross(u, v, normal);
  return (4 * dot(normal, normal)) / ((a + b + c) * a * b * c);
}

function tetrahedronGamma(offsets: Float64Array): number {
  let twiceArea = 0;
  for (const face of SHAPES.tetrahedron.faces)
    twiceArea += norm(cross(between(offsets, face[0], face[1], u), between(offsets, face[0], face[2], v), normal));
  between(offsets, 0, 1, u);
  between(offsets, 0, 2, v);
  between(offsets, 0, 3, w);
  // The circumcentre, times twice the determinant.
  centre.fill(0);
  addScaled(centre, dot(u, u), cross(v, w, normal));
  addScaled(centre, dot(v, v), cross(w, u, normal));
  addScaled(centre, dot(w, w), cross(u, v, normal));
  return (6 * dot(normal, w) ** 2) / (twiceArea * norm(centre));
}
