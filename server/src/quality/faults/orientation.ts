import type { Vector } from "../../numeric/vector.js";
import { IntList } from "../../support/arrays.js";
import { elementMeasure } from "../measure.js";
import { capitalised, counted, ENTITY_NAMES, listed } from "../wording.js";
import { clusters } from "./clusters.js";
import type { Facets } from "./facets.js";
import type { Survey } from "./survey.js";

/** The elements that the mirrored order of their nodes would put right. */
export interface Misoriented {
  /** Those that disagree with their neighbours, in the groups that are reported together. */
  inverted: number[][];
  /** Those of surfaces or volumes that are the other way round as a whole. */
  reversed: number[];
}

/** Walks each connected body, or patch of a surface, to tell elements whose nodes are out of order from folds in the mesh. */
export function checkOrientation(survey: Survey, facets: Facets, facing: Vector | undefined): Misoriented {
  const { index, signs } = survey;
  const solid = index.dim === 3 || facing !== undefined;
  /** 1 for a cell that is ordered as the first of its patch, -1 for one that is not. */
  const orders = new Int8Array(index.count);
  const patch = new IntList(index.count);
  const [inverted, folded, reversed]: number[][] = [[], [], []];
  let anyPositive = false;
  index.forEach(3, (cell) => (anyPositive ||= signs[cell] > 0));
  index.forEach(index.dim, (first) => {
    if (orders[first] || survey.discarded[first]) return;
    const cells = walkPatch(survey, facets, first, orders, patch);
    let [positive, negative, agreement] = [0, 0, 0];
    for (const cell of cells) {
      if (signs[cell] > 0) positive++;
      else if (signs[cell] < 0) negative++;
      agreement += signs[cell] * orders[cell];
    }
    const usualOrder = Math.sign(agreement) || 1;
    // A surface may face either way. A volume has one right side, unless a whole body follows the other convention.
    const usualSign = (index.dim === 3 ? positive > 0 || (anyPositive && negative === 1) : positive >= negative)
      ? 1
      : -1;
    for (const cell of cells) {
      if (!signs[cell]) continue;
      if (signs[cell] * orders[cell] !== usualOrder) (solid ? folded : inverted).push(cell);
      else if (signs[cell] !== usualSign) inverted.push(cell);
      else if (usualSign < 0 && (!facing || facing[2] > 1 - 1e-12)) reversed.push(cell);
    }
  });
  const groups = solid ? inverted.map((cell) => [cell]) : clusters(inverted, (cell) => index.cornersOf(cell));
  for (const group of groups) (solid ? reportInverted : reportFlipped)(survey, group);
  for (const fold of clusters(folded, (cell) => index.cornersOf(cell))) reportFold(survey, fold);
  if (reversed.length) reportReversed(survey, reversed);
  return { inverted: groups, reversed };
}

function walkPatch({ index }: Survey, facets: Facets, first: number, orders: Int8Array, patch: IntList): Int32Array {
  const { across, stride } = facets;
  // Entities of one tag are one surface, cut into groups or partitions.
  const { tag } = index.entityOf(first);
  patch.length = 0;
  patch.push(first);
  orders[first] = 1;
  for (let next = 0; next < patch.length; next++) {
    const cell = patch.items[next];
    for (let facet = cell * stride; facet < (cell + 1) * stride; facet++) {
      if (across[facet] < 0) continue;
      const other = facets.cellOf(across[facet]);
      if (orders[other] || (index.dim < 3 && index.entityOf(other).tag !== tag)) continue;
      orders[other] = facets.agrees(facet) ? orders[cell] : -orders[cell];
      patch.push(other);
    }
  }
  return patch.items.subarray(0, patch.length);
}

function reportInverted(survey: Survey, [element]: number[]): void {
  const sign = survey.signs[element];
  const cause =
    survey.index.dim === 3
      ? "its nodes are in mirrored order, so its volume is negative"
      : `its nodes run ${sign < 0 ? "clockwise" : "anticlockwise"}, against the rest of its surface`;
  survey.signs[element] = 0;
  survey.findings.add("error", "inverted-element", 0, () => ({
    element,
    message: `${survey.subject(element)} is inverted: ${cause}.`,
  }));
}

function reportFlipped(survey: Survey, group: number[]): void {
  survey.findings.add("warning", "flipped-facets", group.length, () => ({
    element: group[0],
    message:
      `${capitalised(survey.elements(group))}, at ${survey.place(survey.index.cornersOf(group[0]))}, ` +
      `${group.length > 1 ? "face" : "faces"} the other way from the rest of the surface.`,
  }));
}

function reportFold(survey: Survey, fold: number[]): void {
  const { index, mesh } = survey;
  for (const cell of fold) survey.blame(cell);
  survey.findings.add("error", "inverted-element", fold.length, () => {
    const sizes = fold.map((cell) => elementMeasure(mesh.points, index.typeOf(cell), index.nodesOf(cell), 0));
    const element = fold[sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)))];
    const others = fold.filter((cell) => cell !== element);
    const common = [...index.cornersOf(element)].filter((node) =>
      fold.every((cell) => index.cornersOf(cell).includes(node)),
    );
    const company = others.length ? `, and so ${others.length > 1 ? "are" : "is"} ${survey.elements(others)}` : "";
    const culprit = common.length
      ? `${common.length > 1 ? "One of" : "Probably"} ${survey.nodes(common)} is`
      : "Nodes are";
    return {
      element,
      message: `${survey.subject(element)} is inverted${company}: the mesh folds over itself. ${culprit} out of place.`,
    };
  });
}

function reportReversed(survey: Survey, cells: number[]): void {
  const { index } = survey;
  survey.findings.add(index.dim === 3 ? "warning" : "info", "reversed-entity", 0, () => {
    const tags = [...new Set(cells.map((cell) => index.entityOf(cell).tag))];
    const state = index.dim === 3 ? "inside out" : "clockwise, seen from above";
    return {
      element: cells[0],
      message:
        `${capitalised(listed(ENTITY_NAMES[index.dim], tags, (tag) => tag))} ${tags.length > 1 ? "are" : "is"} ${state} ` +
        `(${counted(cells.length, "element")}). Some solvers need the other orientation.`,
    };
  });
}
