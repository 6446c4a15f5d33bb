import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { METHODS } from "../../server/src/estimate/method.js";
import type { Field } from "../../server/src/field/field.js";
import { compileFormula } from "../../server/src/field/formula.js";
import { loadMesh, outputFormat, saveMesh } from "../../server/src/jobs/files.js";
import { meshGeometry } from "../../server/src/jobs/mesh.js";
import type { AdaptOptions } from "../../server/src/jobs/options/index.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { metricOn, metricView } from "../support/metrics.js";
import { randomBlocks, type Domain } from "./blocks.js";
import { Dice } from "./dice.js";
import { randomOutline } from "./outline.js";

export interface Scenario {
  input: string;
  options: AdaptOptions;
  domain: Domain;
}

/** Writes the input that the seed stands for. Two seeds in five are in 3D. */
export async function scenarioOf(seed: number, folder: string): Promise<Scenario> {
  const dice = new Dice(seed);
  const options: AdaptOptions = { threads: 1 };
  const domain = seed % 5 === 0 ? await outlined(dice, folder, options) : randomBlocks(dice, seed % 5 < 3 ? 2 : 3);
  chooseTarget(dice, domain, options);
  chooseManner(dice, domain, options);
  const input = join(folder, "in.msh");
  const written = { mshVersion: dice.pick("2.2", "4.1"), encoding: dice.pick("ascii", "binary") } as const;
  saveMesh(input, domain.mesh, outputFormat(input, undefined, written));
  return { input, options, domain };
}

async function outlined(dice: Dice, folder: string, options: AdaptOptions): Promise<Domain> {
  const { script, flat } = randomOutline(dice);
  const [path, order] = [join(folder, "outline.geo"), dice.pick(1, 1, 2)];
  writeFileSync(path, script);
  const { mesh } = loadMesh((await meshGeometry(path, { mesher: "builtin", meshOrder: order })).output);
  if (dice.chance(0.5)) options.shape = path;
  return { mesh, dim: 2, order, planar: true, flat, hasQuadrilaterals: false, scale: 1, offset: [0, 0, 0] };
}

function randomFormula(dice: Dice, { scale, offset }: Domain): string {
  const [x, y, z] = ["x", "y", "z"].map((name, axis) => `((${name} - ${offset[axis]}) / ${scale})`);
  const some = (low: number, high: number) => `(${dice.between(low, high).toFixed(3)})`;
  const sharp = dice.logBetween(3, 300).toFixed(1);
  const plane = `(${some(-1, 1)} * ${x} + ${some(-1, 1)} * ${y} + ${some(-1, 1)} * ${z} + ${some(-0.3, 0.3)})`;
  const radius = `sqrt((${x} - ${some(0, 1)})^2 + (${y} - ${some(0, 1)})^2 + ${z}^2)`;
  return dice.pick(
    `tanh(${sharp} * ${plane})`,
    `tanh(${sharp} * (${radius} - 0.4))`,
    `exp(-${sharp} * ${radius}^2)`,
    `exp(-${sharp} * abs(${y}))`,
    `abs(${plane})`,
    `sqrt(${radius})`,
    `sin(${some(2, 15)} * ${x}) * cos(${some(2, 15)} * ${y})`,
    `atan(${sharp} * (${y} - 0.3 * sin(6 * ${x})))`,
    `${x}^2 - ${y}^2`,
    plane,
  );
}

/** The field "ramp" is linear, so it must come through any transfer unchanged. */
export const rampAt = ({ scale, offset }: Domain, points: Float64Array, node: number) =>
  [1, 2, 3].reduce((sum, slope, axis) => sum + (slope * (points[3 * node + axis] - offset[axis])) / scale, 0);

function chooseTarget(dice: Dice, domain: Domain, options: AdaptOptions): void {
  const { mesh, dim, scale, offset } = domain;
  const ramp = mesh.nodeTags.map((_, node) => rampAt(domain, mesh.points, node));
  mesh.fields = [{ kind: "node", name: "ramp", components: 1, steps: [{ index: 0, time: 0, values: ramp }] }];
  const target = dice.pick("field", "field", "field", "function", "function", "metric", "sizes", "geometry");
  if (target === "field") {
    mesh.fields.push(randomField(dice, domain));
    Object.assign(options, { field: ["u"], steps: dice.pick("last", "all") });
  } else if (target === "function")
    Object.assign(options, { function: [randomFormula(dice, domain)], passes: dice.integer(1, 3) });
  else if (target === "metric") {
    const [large, aspect, twist] = [dice.between(0.15, 0.5), dice.logBetween(1, 300), dice.between(-3, 3)];
    const metric = metricOn(mesh.points, (...place) => {
      const [x, y] = place.map((value, axis) => (value - offset[axis]) / scale);
      const thin = large * Math.min(1, 1 / aspect + Math.abs(y - 0.4));
      return { sizes: [large * scale, thin * scale, large * scale], angle: twist * x };
    });
    mesh.fields.push(metricView(metric));
    options.metric = ["metric"];
  } else if (target === "sizes") options.presentSizes = true;
  else Object.assign(options, { geometry: "features", passes: 1 });

  const elements = Math.round(dice.logBetween(20, dim === 2 ? 1500 : 2500));
  const budgets = [{ elements }, { elements }, { dofs: elements }, { factor: dice.logBetween(0.3, 3) }];
  if (!["field", "function", "sizes"].includes(target) || dice.chance(0.85))
    Object.assign(options, dice.pick(...budgets));
  if (target !== "field" && target !== "function") return;
  options.method = dice.pick(
    "auto",
    ...METHODS.filter((method) => (dim === 2 && domain.planar ? true : !FOR_THE_PLANE.includes(method))),
  );
  options.order = dice.pick(undefined, 1, 2, 2, 3, dim === 2 ? 5 : 3);
  if (options.method === "closed-form") options.order = dice.pick(1, 2);
  options.norm = dice.pick("L2", "L2", "L1", "L4", "Linf", options.method === "isocontour" ? "L2" : "H1");
}

const FOR_THE_PLANE: string[] = ["closed-form", "isocontour"];

function randomField(dice: Dice, domain: Domain): Field {
  const { mesh, dim } = domain;
  const [components, size] = [dice.pick(1, 1, 3), dice.pick(1, 1, 1e-12, 1e12)];
  const noise = dice.pick(0, 0, 0, 1e-3);
  const atNodes = Array.from({ length: dice.pick(1, 1, 2) }, (_, index) => {
    const formulas = Array.from({ length: components }, () =>
      compileFormula(randomFormula(dice, domain), ["x", "y", "z"]),
    );
    const values = new Float64Array(components * mesh.nodeTags.length).map((_, k) => {
      const at = 3 * Math.floor(k / components);
      return size * (formulas[k % components](mesh.points.subarray(at, at + 3)) + noise * dice.next());
    });
    return { index, time: index, values };
  });
  const kind = dice.pick("node", "node", "node", "element", "element-node");
  if (kind === "node") return { kind, name: "u", components, steps: atNodes };
  const onBlocks = (values: Float64Array) =>
    mesh.blocks.map(({ type, nodes }: Mesh["blocks"][0]) => {
      if (type.dim !== dim) return undefined;
      const own = [...nodes].filter((_, k) => kind === "element-node" || k % type.width === 0);
      return Float64Array.from(own.flatMap((node) => [...values.subarray(components * node, components * (node + 1))]));
    });
  const steps = atNodes.map((step) => ({ ...step, values: onBlocks(step.values) }));
  return { kind: kind as "element", name: "u", components, steps };
}

function chooseManner(dice: Dice, domain: Domain, options: AdaptOptions): void {
  const { mesh, dim, planar, scale, hasQuadrilaterals } = domain;
  const maybe = (share: number, choices: AdaptOptions) => dice.chance(share) && Object.assign(options, choices);
  if (!options.shape) maybe(0.3, { boundary: dice.pick("exact", "frozen") });
  maybe(0.15, { hmin: scale * dice.logBetween(1e-3, 0.1) });
  maybe(0.15, { hmax: scale * dice.between(0.2, 1) });
  maybe(0.15, { maxAnisotropy: dice.pick(1, 3, 100) });
  maybe(0.25, { gradation: dice.pick(1.3, 2, "off"), gradationSpace: dice.pick("metric", "physical", "exp-metric") });
  if (options.method === "hierarchical") delete options.gradation;
  maybe(0.1, { hausdorff: scale * dice.logBetween(dim === 2 ? 1e-4 : 3e-3, 0.05) });
  maybe(0.1, { ridgeAngle: dice.pick(10, 30, 70) });
  const minor = mesh.groupNames.filter(({ tag }) => tag > 1);
  if (minor.length) maybe(0.15, { keep: [dice.pick(...minor).name] });
  maybe(0.2, { transfer: "conservative" });
  if (!hasQuadrilaterals) maybe(0.25, { meshOrder: dice.pick(1, 2, 2, 3) });
  if (planar) maybe(0.12, { placement: dice.pick("aligned", "orthogonal") });
  if (planar && !hasQuadrilaterals && options.meshOrder !== 1) {
    const bends = options.method ? (["length", "distortion", "error"] as const) : (["length", "distortion"] as const);
    maybe(0.12, { curve: dice.pick(...bends) });
  }
}
