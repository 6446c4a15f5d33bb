import { simplexWeights } from "../../mesh/barycentric.js";
import { vector } from "../../numeric/vector.js";
import { capitalised } from "../../support/words.js";
import { gaugeOf } from "../gauge.js";
import { clusters } from "./clusters.js";
import { CROWDED, FREE, type Facets } from "./facets.js";
import type { Survey } from "./survey.js";

/** How far inside another cell's angle a facet must point, in that cell's barycentric coordinates, to be no rounding. */
const WELL_INSIDE = 0.01;
/** Bounds the search at a node that very many elements share. */
const MOST_HOSTS = 256;

/** Facets of more than two cells. Only a surface in space can branch. */
export function checkCrowds(survey: Survey, facets: Facets, solid: boolean): void {
  const cellsOf = (crowd: number[]): number[] => crowd.map((facet) => facets.cellOf(facet));
  const crowds = facets.crowds.filter((crowd) => !survey.touchesExplained(facets.cornersOf(crowd[0])));
  for (const group of clusters(crowds, solid ? cellsOf : (crowd) => facets.cornersOf(crowd[0]))) {
    const element = likeliestCulprit(survey, facets, group.flatMap(cellsOf));
    const crowd = group.find((crowd) => cellsOf(crowd).includes(element))!;
    const corners = facets.cornersOf(crowd[0]);
    if (solid) survey.blame(element);
    survey.findings.add(
      solid ? "error" : "warning",
      solid ? "overlapping-elements" : "non-manifold",
      group.length,
      () => ({
        element,
        message:
          `${capitalised(survey.elements(cellsOf(crowd)))} all have the ${corners.length > 2 ? "face" : "edge"} on ` +
          (solid
            ? `${survey.nodes(corners)}, so they overlap.`
            : `${survey.nodes(corners)}, at ${survey.place(corners)}.`),
      }),
    );
  }
}

/** Straight simplices with a free facet that runs into another one at a corner, as a mistyped node makes it. */
export function checkIntrusions(survey: Survey, facets: Facets, free: number[]): void {
  const { index } = survey;
  const intrusions: { element: number; host: number }[] = [];
  for (const facet of free) {
    const element = facets.cellOf(facet);
    const corners = facets.cornersOf(facet);
    if (index.typeOf(element).order > 1 || survey.touchesExplained(corners)) continue;
    const host = hostOf(survey, element, corners);
    if (host >= 0) intrusions.push({ element, host });
  }
  for (const group of clusters(intrusions, ({ element, host }) => [element, host])) {
    const cells = group.flatMap(({ element, host }) => [element, host]);
    const element = likeliestCulprit(survey, facets, cells);
    const other = cells[cells.indexOf(element) ^ 1];
    for (const cell of cells) survey.blame(cell);
    survey.findings.add("error", "overlapping-elements", group.length, () => ({
      element,
      message: `${survey.subject(element)} overlaps ${survey.element(other)}. One of its nodes may be the wrong one.`,
    }));
  }
}

/** The cell with the most facets that fit no neighbour. Of several, the longest: a wrong node is seldom a near one. */
function likeliestCulprit({ index, mesh }: Survey, facets: Facets, cells: number[]): number {
  const suspects = [...new Set(cells)].map((cell) => {
    let misfits = 0;
    for (let facet = cell * facets.stride; facet < (cell + 1) * facets.stride; facet++) {
      const across = facets.across[facet];
      if (across === CROWDED || (across >= 0 && !facets.agrees(facet))) misfits += 2;
      else if (across === FREE) misfits++;
    }
    return {
      cell,
      misfits,
      length: gaugeOf(index.typeOf(cell)).take(mesh.points, index.nodesOf(cell), 0).normSquared(0),
    };
  });
  return suspects.reduce((best, next) =>
    (next.misfits - best.misfits || next.length - best.length) >= 0 ? next : best,
  ).cell;
}

const centre = vector();
const weights = new Float64Array(4);

function hostOf({ index, mesh: { points }, signs }: Survey, element: number, corners: Int32Array): number {
  centreOf(points, corners, centre);
  for (const corner of corners) {
    for (const host of index.elementsAt(corner).subarray(0, MOST_HOSTS)) {
      const { type, nodes } = index.blockOf(host);
      if (host === element || type.dim < index.dim || type.width !== type.dim + 1 || !signs[host]) continue;
      const at = index.placeInBlock(host) * type.width;
      simplexWeights(points, type.dim, nodes, at, centre, weights);
      let [least, sum] = [Infinity, 0];
      for (let i = 0; i < type.width; i++) {
        if (nodes[at + i] === corner) continue;
        least = Math.min(least, weights[i]);
        sum += weights[i];
      }
      if (least > 0 && least > WELL_INSIDE * sum) return host;
    }
  }
  return -1;
}

export function centreOf(points: Float64Array, nodes: Int32Array, out: Float64Array): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    let sum = 0;
    for (let i = 1; i < nodes.length; i++) sum += points[3 * nodes[i] + axis] - points[3 * nodes[0] + axis];
    out[axis] = points[3 * nodes[0] + axis] + sum / nodes.length;
  }
  return out;
}
