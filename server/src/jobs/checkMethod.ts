import { parseNorm } from "../estimate/norm.js";
import { isPlanar, type SimplexMesh } from "../mesh/simplexMesh.js";
import { InputError } from "../support/errors.js";
import type { AdaptSettings } from "./options/index.js";

/** Refuses a method where it does not exist. */
export function checkMethod(settings: AdaptSettings, cells: SimplexMesh, order: number, hasSizes: boolean): void {
  const { method, gradation, presentSizes, engine } = settings;
  const refuse = (reason: string): never => {
    throw new InputError(`--method ${method} ${reason}`);
  };
  if (method === "closed-form" && (cells.dim === 3 || order > 2))
    refuse("is for triangles of degree 1 and 2: use log-simplex");
  if (method === "isocontour") {
    if (!isPlanar(cells)) refuse("is for triangles in the plane");
    if (parseNorm(settings.norm).derivatives) refuse(`bounds the error of the values, not ${settings.norm}`);
    if (settings.curvedMetric) refuse("allows for curved edges itself: leave out --curved-metric");
  }
  if (method === "hierarchical") {
    if (hasSizes || presentSizes || typeof gradation === "number")
      refuse("uses no metric, so it cannot follow given sizes or a gradation");
    if (engine !== "builtin") refuse(`uses no metric, which --engine ${engine} needs`);
  }
}
