// The steady examples with GetDP, against a uniform mesh with as many unknowns, and against published forces.
import { hasGetdp, loop, unadapted, variant } from "../getdp.js";
import type { Row } from "../row.js";

/** Of Schäfer and Turek's benchmark 2D-1. */
const FORCES = { drag: 5.57953523384, lift: 0.010618948146 };

export async function run(): Promise<Row[]> {
  return hasGetdp ? [...(await boundaryLayer()), ...cylinder()] : [];
}

async function boundaryLayer(): Promise<Row[]> {
  const uniform = (await unadapted(variant("square.geo", "n", 70), "boundary-layer.pro")).get("true error")!;
  const { after, passes } = loop(
    "square.geo",
    "boundary-layer.pro",
    "u",
    "--dofs",
    20000,
    "--watch",
    "true error",
  ).report;
  const adapted = after.watched!["true error"];
  return [
    { label: "layer: true error, 19,881 uniform unknowns", value: uniform, unit: "" },
    { label: `layer: true error, ${after.dofs} unknowns after ${passes.length} passes`, value: adapted, unit: "" },
    { label: "layer: uniform over adapted", value: uniform / adapted, unit: "x", limit: "at least 100" },
    { label: "layer: true over estimated error", value: adapted / after.estimatedError!, unit: "x" },
  ];
}

function cylinder(): Row[] {
  const options = ["--elements", 4000, "--norm", "H1", "--watch", "drag", "--watch", "lift"];
  const { after } = loop("cylinder.geo", "cylinder.pro", "u,v,p", ...options).report;
  return Object.entries(FORCES).map(([name, truth]) => ({
    label: `cylinder: error of the ${name}`,
    value: Math.abs(after.watched![name] - truth),
    unit: "",
  }));
}
