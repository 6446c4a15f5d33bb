import { hasSettled } from "../adaptMesh.js";
import type { PassFigures } from "../report.js";

/** The shares of `--error` between which a mesh has reached it. Estimates scatter from one solution to the next. */
const REACHED = { low: 0.7, high: 1.1 };
const MOST_CORRECTION = 2;
const DAMPING = 0.5;
/** An error between the least and the greatest of this many before it is taken for scatter. */
const SCATTERING = 3;

/** Whether a steady loop may end. The first pass does not count: it follows a solution that may be far from the truth. */
export function hasConverged(passes: PassFigures[], askedError?: number): boolean {
  const [error, ...earlier] = passes
    .slice(1)
    .map(({ estimatedError = NaN }) => estimatedError)
    .reverse();
  if (askedError !== undefined && error > 0)
    return error >= REACHED.low * askedError && error <= REACHED.high * askedError;
  const recent = earlier.slice(0, SCATTERING);
  const scatters = earlier.length > SCATTERING && error >= Math.min(...recent) && error <= Math.max(...recent);
  return scatters || hasSettled(passes);
}

/** A mesh is made for the last solution and fits the next one less well, so the next pass must aim lower than was asked. */
export function correctedAim(aim: number, asked: number, got: number): number {
  return aim * Math.max(1 / MOST_CORRECTION, Math.min(MOST_CORRECTION, (asked / got) ** DAMPING));
}
