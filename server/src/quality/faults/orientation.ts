import type { Entity } from "../../mesh/mesh.js";
import type { Vector } from "../../numeric/vector.js";
import { IntList } from "../../support/arrays.js";
import { capitalised, listed, plural } from "../../support/words.js";
import { elementMeasure } from "../measure.js";
import { ENTITY_NAMES } from "../wording.js";
import { clusters } from "./clusters.js";
import type { Facets } from "./facets.js";
import type { Survey } from "./survey.js";

/** Where this many cells, and this share of a patch, are turned over, the writer did not care: it is no slip. */
const CARELESS_COUNT = 10;
const CARELESS_SHARE = 0.2;

/** The elements that the mirrored order of their nodes would put right. */
export interface Misoriented {
  /** Those that disagree with their neighbours, in the groups that are reported together. */
  inverted: number[][];
  /** Those of surfaces or volumes that are the other way round as a whole. */
  reversed: number[];
}

/** The cells that are at odds with their patch, by cause. */
type Verdicts = Record<"slips" | "careless" | "folded" | "reversed", number[]>;

/** Walks each connected body, or patch of a surface, to tell nodes that are out of order from folds in the mesh. */
export function checkOrientation(survey: Survey, facets: Facets, facing: Vector | undefined): Misoriented {
  const { index } = survey;
  const solid = index.dim === 3 || facing !== undefined;
  /** 1 for a cell that is ordered as the first of its patch, -1 for one that is not. */
  const orders = new Int8Array(index.count);
  const patch = new IntList(index.count);
  const verdicts: Verdicts = { slips: [], careless: [], folded: [], reversed: [] };
  index.forEach(index.dim, (first) => {
    if (!orders[first] && !survey.discarded[first])
      judgePatch(survey, walkPatch(survey, facets, first, orders, patch), orders, verdicts);
  });

  const { slips, careless, folded } = verdicts;
  const touching = (cells: number[]): number[][] => clusters(cells, (cell) => index.cornersOf(cell));
  if (!solid) {
    // In space there is no sign to go by, so whatever disagrees with its neighbours is turned over.
    const inverted = touching(folded);
    for (const group of inverted) reportFlipped(survey, group);
    return { inverted, reversed: [] };
  }
  // A plane that is not seen from above has no clockwise.
  const reversed = !facing || facing[2] > 1 - 1e-12 ? verdicts.reversed : [];
  for (const cell of slips) reportInverted(survey, cell);
  for (const fold of touching(folded)) reportFold(survey, fold);
  if (careless.length) reportCareless(survey, careless);
  return { inverted: [...slips.map((cell) => [cell]), ...(careless.length ? [careless] : [])], reversed };
}

function walkPatch({ index }: Survey, facets: Facets, first: number, orders: Int8Array, patch: IntList): Int32Array {
  const { across, stride } = facets;
  const entity = index.entityOf(first);
  patch.length = 0;
  patch.push(first);
  orders[first] = 1;
  for (let next = 0; next < patch.length; next++) {
    const cell = patch.items[next];
    for (let facet = cell * stride; facet < (cell + 1) * stride; facet++) {
      if (across[facet] < 0) continue;
      const other = facets.cellOf(across[facet]);
      if (orders[other] || (index.dim < 3 && !isOneSurface(index.entityOf(other), entity))) continue;
      orders[other] = facets.agrees(facet) ? orders[cell] : -orders[cell];
      patch.push(other);
    }
  }
  return patch.items.subarray(0, patch.length);
}

/** The partitions of a surface are one surface. */
function isOneSurface(a: Entity, b: Entity): boolean {
  return a === b || (a.tag === b.tag && a.groups[0] === b.groups[0]);
}

function judgePatch({ index, signs }: Survey, cells: Int32Array, orders: Int8Array, verdicts: Verdicts): void {
  let [positive, negative, agreement] = [0, 0, 0];
  for (let i = 0; i < cells.length; i++) {
    if (signs[cells[i]] > 0) positive++;
    else if (signs[cells[i]] < 0) negative++;
    agreement += signs[cells[i]] * orders[cells[i]];
  }
  const usualOrder = Math.sign(agreement) || signs[cells[0]] || 1;
  // A surface may face either way. A volume has one right side, unless a whole body follows the other convention.
  const usualSign = (index.dim === 3 ? positive > 0 || negative === 1 : positive >= negative) ? 1 : -1;
  const unusual = usualSign > 0 ? negative : positive;
  const turned =
    unusual >= Math.max(CARELESS_COUNT, CARELESS_SHARE * cells.length) ? verdicts.careless : verdicts.slips;
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    if (!signs[cell]) continue;
    if (signs[cell] * orders[cell] !== usualOrder) verdicts.folded.push(cell);
    else if (signs[cell] !== usualSign) turned.push(cell);
    else if (usualSign < 0) verdicts.reversed.push(cell);
  }
}

function reportCareless(survey: Survey, cells: number[]): void {
  survey.findings.add("warning", "mixed-orientation", 0, () => ({
    element: cells[0],
    message:
      `${survey.subject(cells[0])} and ${plural(cells.length - 1, "other element")} ` +
      `${survey.index.dim === 3 ? "have a negative volume" : "run the other way round from the rest"}, though they fit ` +
      "their neighbours. A solver that takes the sign of the Jacobian as it comes goes wrong on them.",
  }));
}

function reportInverted(survey: Survey, element: number): void {
  const cause =
    survey.index.dim === 3
      ? "its nodes are in mirrored order, so its volume is negative"
      : `its nodes run ${survey.signs[element] < 0 ? "clockwise" : "anticlockwise"}, against the rest of its surface`;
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

/** Comes last, since a cell that a wrong node has cut off is a patch of its own, which may well be reversed. */
export function reportReversed(survey: Survey, cells: number[]): void {
  const { index, signs } = survey;
  if (!cells.some((cell) => signs[cell])) return;
  survey.findings.add(index.dim === 3 ? "warning" : "info", "reversed-entity", 0, () => {
    const tags = [...new Set(cells.map((cell) => index.entityOf(cell).tag))];
    const state = index.dim === 3 ? "inside out" : "clockwise, seen from above";
    return {
      element: cells[0],
      message:
        `${capitalised(listed(ENTITY_NAMES[index.dim], tags))} ${tags.length > 1 ? "are" : "is"} ${state} ` +
        `(${plural(cells.length, "element")}). Some solvers need the other orientation.`,
    };
  });
}
