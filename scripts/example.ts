// Makes examples/wake.msh: the mesh of wake.geo, with a formula that stands in for a solver's temperature.
import { resolve } from "node:path";
import { loadMesh, meshGeometry, saveMesh } from "../server/src/index.js";

const RADIUS = 0.16;

/** A boundary layer on the cylinder, and behind it a plume that meanders, widens and cools. */
function temperature(x: number, y: number): number {
  const layer = Math.exp(-(Math.hypot(x, y) - RADIUS) / 0.04);
  const behind = Math.log1p(Math.exp(10 * (x - RADIUS))) / 10;
  const across = y - 0.16 * Math.tanh(2 * behind) * Math.sin(4.5 * behind);
  const halfWidth = 0.09 + 0.06 * behind;
  const plume =
    ((1 + Math.tanh(8 * x)) * (Math.tanh((across + halfWidth) / 0.035) - Math.tanh((across - halfWidth) / 0.035))) / 4;
  return layer + (1 - layer) * plume * 0.85 * Math.exp(-0.25 * behind);
}

const examples = resolve(import.meta.dirname, "../examples");
const { output } = await meshGeometry(resolve(examples, "wake.geo"), { mesher: "builtin" });
const { mesh, format } = loadMesh(output);
const points = mesh.points.map((value) => Number(value.toFixed(9)));
const values = mesh.nodeTags.map((_, node) => Number(temperature(points[3 * node], points[3 * node + 1]).toFixed(9)));
const steps = [{ index: 0, time: 0, values }];
saveMesh(output, { ...mesh, points, fields: [{ kind: "node", name: "temperature", components: 1, steps }] }, format);
