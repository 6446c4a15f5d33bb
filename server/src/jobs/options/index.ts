import { z } from "zod";
import { InputError } from "../../support/errors.js";
import { boundaryOptions } from "./boundary.js";
import { curvingOptions } from "./curving.js";
import { checked, flagOf } from "./declare.js";
import { geometryOptions } from "./geometry.js";
import { outputOptions } from "./output.js";
import { resultOptions } from "./result.js";
import { runningOptions } from "./running.js";
import { budgetOptions, followOptions, modelOptions } from "./target.js";

/** The options of an adaptation, under the headings that the help, the form and the manual give them. */
export const OPTION_GROUPS = {
  "What to follow": followOptions,
  "How much": budgetOptions,
  "Error and sizes": modelOptions,
  Boundary: boundaryOptions,
  Geometry: geometryOptions,
  "Curving and placement": curvingOptions,
  Result: resultOptions,
  "Written file": outputOptions,
  Running: runningOptions,
};

export const adaptSchema = z.strictObject({
  ...followOptions,
  ...budgetOptions,
  ...modelOptions,
  ...boundaryOptions,
  ...geometryOptions,
  ...curvingOptions,
  ...resultOptions,
  ...outputOptions,
  ...runningOptions,
});

/** What a caller gives. */
export type AdaptOptions = z.input<typeof adaptSchema>;
/** The same, checked and with the defaults filled in. */
export type AdaptSettings = z.output<typeof adaptSchema>;

export { flagOf };

export function settleOptions(options: AdaptOptions): AdaptSettings {
  const settings = checked(adaptSchema, options);
  const budgets = Object.keys(budgetOptions).filter((key) => settings[key as keyof AdaptSettings] !== undefined);
  if (budgets.length > 1) throw new InputError(`give only one of ${budgets.map(flagOf).join(" and ")}`);
  const { solver, unsteady, until, watch } = settings;
  const [forSolver] =
    Object.entries({ unsteady, until, watch: watch[0] }).find(([, value]) => value !== undefined) ?? [];
  if (forSolver && solver === undefined) throw new InputError(`${flagOf(forSolver)} needs --solver`);
  return settings;
}
