import type { Mesh } from "../../server/src/mesh/mesh.js";
import type { SimplexMesh } from "../../server/src/mesh/simplexMesh.js";
import { asMesh, grid } from "../support/grids.js";
import type { ScalarFunction } from "./trueError.js";

/** A function, as a formula and as code, and a uniform mesh of its domain. */
export interface Problem {
  text: string;
  value: ScalarFunction;
  start: SimplexMesh;
}

/** f1 of Bawin (2024). */
export const FRONT: Problem = {
  text: "x^3 + x^2 * y + tanh((2 * x - sin(5 * y)) / 0.1)",
  value: (x, y) => x * x * (x + y) + Math.tanh((2 * x - Math.sin(5 * y)) / 0.1),
  start: grid(2, 30, 1, (x, y) => [4 * x - 2, 2 * y - 1, 0]),
};

/** The smooth shock of Coulaud, Loseille and Schrooyen (2024). The first mesh is bent, so that no face follows it. */
export const SHOCK: Problem = {
  text: "10 * atan(100 * x) + cos(y * z)",
  value: (x, y, z) => 10 * Math.atan(100 * x) + Math.cos(y * z),
  start: grid(3, 7, 1, (x, y, z) => [
    x - 0.5 + 0.03 * Math.sin(Math.PI * x) * Math.sin(Math.PI * (3 * y + 2 * z)),
    y - 0.5,
    z - 0.5,
  ]),
};

/** The cells with the function at their nodes, as a solver would write them. */
export function nodalMesh(cells: SimplexMesh, value: ScalarFunction): Mesh {
  const { points: p } = cells;
  const values = Float64Array.from({ length: p.length / 3 }, (_, i) => value(p[3 * i], p[3 * i + 1], p[3 * i + 2]));
  return {
    ...asMesh(cells),
    fields: [{ kind: "node", name: "u", components: 1, steps: [{ index: 0, time: 0, values }] }],
  };
}
