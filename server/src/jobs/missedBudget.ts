import type { Job } from "./job.js";
import type { MeshFigures } from "./report.js";

const BUDGET_TOLERANCE = 0.05;

export function warnOfMissedBudget(
  { settings, progress }: Pick<Job, "settings" | "progress">,
  wanted: number | undefined,
  after: MeshFigures,
): void {
  const { estimatedError = 0 } = after;
  if (
    settings.error !== undefined &&
    estimatedError > 0 &&
    Math.abs(estimatedError / settings.error - 1) > BUDGET_TOLERANCE
  ) {
    const cause =
      estimatedError > settings.error
        ? "--hmin, frozen elements or a jump in the field allow no less"
        : "the boundary, frozen elements or --hmax allow no coarser mesh";
    progress.warn(`the estimated error is ${estimatedError.toPrecision(3)} for ${settings.error}: ${cause}`);
  }
  const [asked, got, what] = settings.dofs
    ? [settings.dofs, after.dofs, "degrees of freedom"]
    : [wanted, after.elements, "elements"];
  if (asked === undefined || settings.error !== undefined || Math.abs(got / asked - 1) <= BUDGET_TOLERANCE) return;
  const cause =
    got > asked
      ? "the boundary's corners and curves, frozen elements, --hmax or the gradation need that many"
      : "--hmin, frozen elements or the boundary allow no more";
  progress.warn(`made ${got} ${what} for ${asked}: ${cause}${looseMethod(settings)}`);
}

/** These methods miss a budget even where nothing in the mesh stands in the way. */
function looseMethod({ engine, placement }: Job["settings"]): string {
  if (engine === "parmmg") return "; or ParMmg, which meets a count only roughly, is the cause";
  return placement === "free" ? "" : `; or --placement ${placement}, which lays whole rows, is the cause`;
}
