import { compileFormula } from "../../server/src/field/formula.js";
import { SHOCK, type Problem } from "../../test/estimate/problems.js";
import { trueError } from "../../test/estimate/trueError.js";
import { grid } from "../../test/support/grids.js";
import { converge } from "../converge.js";
import type { Row } from "../row.js";

const ORDER = 2;
/** A uniform grid of 13 boxes a side has this many quadratic nodes. */
const DOFS = 27 ** 3;

const cube = (boxes: number, side: number) => grid(3, boxes, 1, (...place) => place.map((x) => side * (x - 0.5)));

function problemOf(text: string, side = 1): Problem {
  const formula = compileFormula(text, ["x", "y", "z"]);
  return { text, value: (x, y, z) => formula([x, y, z]), start: cube(6, side) };
}

/** From Coulaud and Loseille (2016), and from Bois et al. (2012). */
const GYROID =
  "10 * (500 * cos(x) * sin(y) + 50 * cos(y) * sin(z) + 10 * cos(z) * sin(x)) - 2 * (cos(x) * cos(y) + cos(y) * cos(z) / 2 + cos(z) * cos(x)) - 10";
const OSCILLATING =
  "8 * x * y * z * sin(5 * pi * x * y * z)^4 + (1 - sin(5 * pi * x * y * z)^4)^8 * cos(100 * pi * x * y * z) / 10";
const GEORGE =
  "exp(-3 * ((3*x + 0.3)^2 + (3*y + 0.2)^2 + (3*z + 0.1)^2)) - exp(-3 * ((3*x - 0.3)^2 + (3*y - 0.4)^2 + (3*z - 0.1)^2)) + tanh(sin(9 * (x^2 - y^2)) * cos(90 * (x^2 + y^2))) / 2";
const TURNED_SHOCK = "10 * atan(100 * (6*x + 2*y + 3*z) / 7) + cos((2*x + 3*y - 6*z) * (3*x - 6*y - 2*z) / 49)";

async function rate(name: string, problem: Problem): Promise<Row> {
  const coarse = await converge(problem, ORDER, DOFS >> 1);
  const fine = await converge(coarse, ORDER, 2 * DOFS, "auto", 4);
  const value = ORDER + 1 + (3 * Math.log(coarse.constant / fine.constant)) / Math.log(4);
  return { label: `${name}: rate in the mean size`, value, unit: "", limit: `${ORDER + 1} is optimal` };
}

async function gain(name: string, problem: Problem): Promise<Row> {
  const uniform = trueError(cube(13, 1), problem.value, ORDER) * DOFS;
  const { constant } = await converge(problem, ORDER, DOFS, "auto", 5);
  return { label: `${name}: uniform error over adapted`, value: uniform / constant, unit: "times", limit: "above 1" };
}

/** Whether degree 2 in 3D converges whatever the first mesh, the axes and the function. */
export async function run(): Promise<Row[]> {
  const graded = grid(3, 8, 1, (x, y, z) => [4 * (x - 0.5) ** 3, y - 0.5, z - 0.5]);
  const fromUniform = await converge(SHOCK, ORDER, DOFS);
  const fromGraded = await converge({ ...SHOCK, start: graded }, ORDER, DOFS);
  const ratio = fromUniform.constant / fromGraded.constant;
  return [
    { label: "shock: error from a uniform start over a graded one", value: ratio, unit: "", limit: "0.87 to 1.15" },
    await rate("turned shock", problemOf(TURNED_SHOCK)),
    await rate("gyroid", problemOf(GYROID, 2 * Math.PI)),
    await gain("oscillating function", problemOf(OSCILLATING)),
    await gain("George's function", problemOf(GEORGE)),
  ];
}
