import type { Highs } from "highs";
import type { LinearProgram, ProgramSolver } from "./dualSimplex.js";

let loading: Promise<Highs> | undefined;

/** Solves the program with HiGHS, which is loaded on the first call: most runs never need it. */
export async function highsSolver({ cost, rows }: LinearProgram): Promise<ProgramSolver> {
  const highs = await (loading ??= loadHighs());
  const size = cost.length;
  const number = (value: number): string => `${value < 0 ? "-" : "+"} ${Math.abs(value).toFixed(15)}`;
  const sum = (factors: Float64Array): string => [...factors].map((factor, j) => `${number(factor)} x${j}`).join(" ");
  const left = Array.from({ length: rows.length / size }, (_, row) => sum(rows.subarray(row * size, (row + 1) * size)));
  const free = [...cost.keys()].map((j) => `x${j} free`);
  return (bounds, x) => {
    const constraints = left.map((terms, row) => `r${row}: ${terms} >= ${bounds[row].toFixed(15)}`);
    const text = ["Minimize", `cost: ${sum(cost)}`, "Subject To", ...constraints, "Bounds", ...free, "End"].join("\n");
    const solution = highs.solve(text, { output_flag: false });
    if (solution.Status !== "Optimal") return false;
    for (let j = 0; j < size; j++) x[j] = solution.Columns[`x${j}`].Primal;
    return true;
  };
}

async function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, whose default export lies one level deeper.
  const { default: load } = (await import("highs")) as unknown as { default: () => Promise<Highs> };
  return load();
}
