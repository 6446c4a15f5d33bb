// The moving Gaussian with GetDP at degree 2, on 9,500 adapted triangles and on 131,072 uniform ones.
import { hasGetdp, loop, unadapted, variant } from "../getdp.js";
import type { Row } from "../row.js";

const END = 0.1;
const ONE_RUN = 0.02;

export async function run(): Promise<Row[]> {
  if (!hasGetdp) return [];
  const options = ["--elements", 9500, "--unsteady", "forecast", "--until", END, "--watch", "true error"];
  const { passes } = loop("square.geo", "moving-gaussian.pro", "u", ...options).report;
  const errors = passes.map(({ watched }) => watched!["true error"]);
  // It starts late, from the exact solution, which spares time and can only flatter it.
  const late = ["-setnumber", "start", String(END - ONE_RUN)];
  const uniform = (await unadapted(variant("square.geo", "n", 256), "moving-gaussian.pro", ...late)).get("true error")!;
  return [
    { label: `true error at t = ${END}, uniform`, value: uniform, unit: "" },
    { label: `true error at t = ${END}, adapted`, value: errors.at(-1)!, unit: "" },
    { label: "uniform over adapted", value: uniform / errors.at(-1)!, unit: "x", limit: "at least 1" },
    ...errors.map((value, pass) => ({ label: `  after pass ${pass + 1}`, value, unit: "" })),
  ];
}
