import type { ErrorModel } from "../estimate/cellError.js";
import type { Norm } from "../estimate/norm.js";
import type { Samples } from "../estimate/patchFit.js";
import { joinDerivatives, RECOVER_TERMS } from "../estimate/recovery.js";
import { findSites } from "../estimate/sites.js";
import { runOnSites } from "../estimate/siteTask.js";
import { taylorSeries } from "../estimate/taylor.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import type { Crew } from "../support/crew.js";
import type { Followed } from "./followed.js";

/**
 * Recovers the derivatives of all that is followed. One field keeps its units; several are each divided by their range.
 * The errors of components and fields add in squares, and those of time steps are averaged likewise.
 */
export function buildErrorModel(
  cells: SimplexMesh,
  followed: Followed[],
  order: number,
  norm: Norm,
  crew: Crew,
): ErrorModel {
  const guided = order > 1;
  const sites = findSites(cells);
  const parts = followed.flatMap((one) => {
    const steps: Float64Array[] = [];
    const ranges: number[] = [];
    for (const samples of one.samples(sites, order)) {
      steps.push(runOnSites(crew, RECOVER_TERMS, { points: cells.points, sites, samples, order, guided }, sites.count));
      ranges.push(rangeOf(samples));
    }
    const weight = weightOf(one, followed, ranges);
    return steps.map((terms) => ({ terms, weight }));
  });
  const derivatives = joinDerivatives(sites, order, guided, parts);
  // A budget that tetrahedra can afford leaves most patches so coarse that noise misleads more than the bias does.
  if (cells.dim === 3) derivatives.terms = derivatives.guide ?? derivatives.terms;
  return { cells, sites, derivatives, norm };
}

/** The weighted Taylor series, up to the leading term, of each followed quantity and time step. */
export function followedSeries(
  { cells, sites, derivatives: { order } }: ErrorModel,
  followed: Followed[],
): Float64Array[] {
  return followed.flatMap((one) => {
    const steps = [...one.samples(sites, order)];
    const weight = weightOf(one, followed, steps.map(rangeOf));
    return steps.map((samples) =>
      taylorSeries({ points: cells.points, sites, samples, order }, order + 1).map((term) => weight * term),
    );
  });
}

/** What each time step of one followed quantity is multiplied by, given the range of each. */
export function weightOf({ weight }: Followed, all: Followed[], ranges: number[]): number {
  return weight / (all.length > 1 ? Math.max(...ranges) || 1 : 1) / Math.sqrt(ranges.length);
}

/** The diagonal of the box round the values. */
export function rangeOf({ values, components }: Samples): number {
  let square = 0;
  for (let component = 0; component < components; component++) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = component; at < values.length; at += components) {
      if (values[at] < low) low = values[at];
      if (values[at] > high) high = values[at];
    }
    if (high > low) square += (high - low) ** 2;
  }
  return Math.sqrt(square);
}
