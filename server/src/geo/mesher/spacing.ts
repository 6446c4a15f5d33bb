import type { Division } from "../model/entities.js";

/** The share of a curve's length that lies before each node, where a statement fixes them. */
export function sharesOf(division: Exclude<Division, { kind: "copy" }>): number[] {
  return division.kind === "layers" ? layerShares(division) : transfiniteShares(division);
}

function layerShares({ counts, heights }: Extract<Division, { kind: "layers" }>): number[] {
  const layer = (count: number, i: number): number[] => {
    const floor = heights[i - 1] ?? 0;
    return Array.from({ length: count }, (_, k) => floor + ((k + 1) / count) * (heights[i] - floor));
  };
  return [0, ...counts.flatMap(layer)];
}

function transfiniteShares({ kind, nodes, coefficient, sign }: Extract<Division, { nodes: number }>): number[] {
  const even = !(coefficient > 0) || coefficient === 1 || (kind === "Beta" && coefficient < 1);
  const law = even ? (s: number): number => s : LAWS[kind](coefficient, nodes - 1);
  return Array.from({ length: nodes }, (_, i) => (sign > 0 ? law(i / (nodes - 1)) : 1 - law(1 - i / (nodes - 1))));
}

const LAWS: Record<string, (coefficient: number, edges: number) => (s: number) => number> = {
  Progression: (ratio, edges) => (s) => Math.expm1(s * edges * Math.log(ratio)) / Math.expm1(edges * Math.log(ratio)),
  /** The size is a parabola, `ratio` times as large at the ends as in the middle. */
  Bump(ratio) {
    const root = Math.sqrt(Math.abs(ratio - 1));
    return ratio > 1
      ? (s) => (1 + Math.tan((2 * s - 1) * Math.atan(root)) / root) / 2
      : (s) => (1 + Math.tanh((2 * s - 1) * Math.atanh(root)) / root) / 2;
  },
  Beta: (beta) => (s) => 1 + beta * Math.tanh((s - 1) * Math.atanh(1 / beta)),
};
