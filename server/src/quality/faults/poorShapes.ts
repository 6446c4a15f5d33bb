import type { ElementBlock } from "../../mesh/mesh.js";
import { figure } from "../../support/words.js";
import { describeInMetric } from "../describe.js";
import type { Gauge } from "../gauge.js";
import { SHAPE_MEASURES, type Judge } from "../judge.js";
import { scaledJacobian } from "../scaledJacobian.js";
import type { Survey } from "./survey.js";

export interface Thresholds {
  minSicn: number;
  minGamma: number;
  minSige: number;
  minScaledJacobian: number;
  minAngle: number;
  maxAngle: number;
  stretching: "allow" | "warn";
}

/** The SICN of the valid cells, in the metric if there is one. */
export interface QualitySummary {
  worst: number;
  mean: number;
  /** How many cells would break a limit, were they not stretched as their neighbours are. */
  stretched: number;
}

interface Limit {
  label: string;
  measure(gauge: Gauge): number;
  limit: number;
  /** The value of a collapsed element. */
  worst: number;
  unit: string;
}

/** One warning for each cell that breaks a limit, naming every limit that it breaks. */
export function checkShapes(survey: Survey, judge: Judge, thresholds: Thresholds): QualitySummary | undefined {
  const { index, mesh, signs } = survey;
  const { minScaledJacobian, minSicn, stretching } = thresholds;
  const limits = limitsOf(thresholds);
  // Other measures need the neighbours that suit an element best; the SICN only some that suit it well enough.
  const enough = limits.length === 1 && minSicn ? minSicn : 1;
  const shortfall = (gauge: Gauge): number => {
    let most = 0;
    for (const limit of limits) most = Math.max(most, shortfallOf(limit, limit.measure(gauge)));
    return most;
  };
  let [worst, sum, count, stretched] = [Infinity, 0, 0, 0];
  index.forEach(index.dim, (element, block, at) => {
    if (!signs[element]) return;
    const sign = index.dim === 3 ? signs[element] : 1;
    const gauge = judge.take(block, at, sign);
    const sicn = gauge.sicn();
    worst = Math.min(worst, sicn);
    sum += sicn;
    count++;
    let badness = shortfall(gauge);
    if (badness && stretching === "allow" && judge.setting === "plain") {
      const amongNeighbours = judge.takeLeniently(block, at, sign, enough);
      badness = Math.min(badness, shortfall(amongNeighbours));
      if (!badness) stretched++;
    }
    const jacobian =
      minScaledJacobian && scaledJacobian(mesh.points, block.type, block.nodes, at, sign, minScaledJacobian);
    const pinch = jacobian < minScaledJacobian ? 1 - jacobian / minScaledJacobian : 0;
    if (!badness && !pinch) return;
    survey.findings.add("warning", "poor-quality", Math.max(badness, pinch), () => {
      const broken = badness ? brokenLimits(limits, judge.take(block, at, sign)) : [];
      if (pinch) broken.push(`scaled Jacobian ${figure(jacobian, 3)} (limit ${minScaledJacobian})`);
      return {
        element,
        message: `${survey.subject(element)} is poorly shaped${inWords(survey, judge, block, at, broken)}`,
      };
    });
  });
  return count ? { worst, mean: sum / count, stretched } : undefined;
}

function limitsOf({ minSicn, minGamma, minSige, minAngle, maxAngle }: Thresholds): Limit[] {
  return [
    { label: "SICN", measure: SHAPE_MEASURES.sicn, limit: minSicn, worst: 0, unit: "" },
    { label: "gamma", measure: SHAPE_MEASURES.gamma, limit: minGamma, worst: 0, unit: "" },
    { label: "SIGE", measure: SHAPE_MEASURES.sige, limit: minSige, worst: 0, unit: "" },
    { label: "least angle", measure: SHAPE_MEASURES.minAngle, limit: minAngle, worst: 0, unit: "°" },
    { label: "greatest angle", measure: SHAPE_MEASURES.maxAngle, limit: maxAngle, worst: 180, unit: "°" },
  ].filter(({ limit, worst }) => limit !== worst);
}

/** 0 up to the limit, and 1 for a collapsed element. */
function shortfallOf({ limit, worst }: Limit, value: number): number {
  return Math.max(0, (limit - value) / (limit - worst)) || 0;
}

function brokenLimits(limits: Limit[], gauge: Gauge): string[] {
  return limits
    .filter((limit) => shortfallOf(limit, limit.measure(gauge)))
    .map(
      ({ label, measure, limit, unit }) =>
        `${label} ${figure(measure(gauge), unit ? 4 : 3)}${unit} (limit ${limit}${unit})`,
    );
}

function inWords({ mesh }: Survey, { metric }: Judge, block: ElementBlock, at: number, broken: string[]): string {
  if (!metric?.covers(block.nodes, at, block.type.corners)) return `: ${broken.join(", ")}.`;
  const fit = describeInMetric(mesh.points, block, at, metric);
  return ` in the metric: ${broken.join(", ")}${fit ? `; ${fit}` : ""}.`;
}
