import { z } from "zod";
import { option } from "./declare.js";

const share = (fallback: number): z.ZodDefault<z.ZodNumber> => z.number().min(0).max(1).default(fallback);

/** When an element is reported as poor. These are also settings of the editor. */
export const qualityOptions = {
  minSicn: option(share(0.1), {
    value: "Q",
    help: "Warn of elements whose SICN (inverse condition number) is below this; 0 for never",
  }),
  minGamma: option(share(0), {
    value: "Q",
    help: "Warn of elements whose gamma (inscribed over circumscribed radius) is below this; 0 for never",
  }),
  minSige: option(share(0), {
    value: "Q",
    help: "Warn of elements whose SIGE (inverse error on the gradient) is below this; 0 for never",
  }),
  minScaledJacobian: option(share(0.05), {
    value: "Q",
    help: "Warn of elements whose least Jacobian, over that of the straight element, is below this; 0 for never",
  }),
  minAngle: option(z.number().min(0).max(90).default(0), {
    value: "A",
    help: "Warn of elements with a smaller angle, in degrees; between faces in 3D",
  }),
  maxAngle: option(z.number().min(60).max(180).default(180), {
    value: "A",
    help: "Warn of elements with a larger angle, in degrees; between faces in 3D",
  }),
  stretching: option(z.enum(["allow", "warn"]).default("allow"), {
    help: "Where there is no metric: allow an element to be stretched as its neighbours are, or judge it as it stands",
  }),
  maxDiagnostics: option(z.number().int().positive().default(300), {
    value: "N",
    help: "How many diagnostics to list for a file, worst first; a summary counts the rest",
  }),
};

export const checkOptions = {
  metric: option(z.string().optional(), {
    value: "NAME|FILE",
    help: "A view or a Medit .sol with the metric in which to judge shape",
    otherwise: "the input's own, if it has one",
  }),
  ...qualityOptions,
};

export const qualitySchema = z.object(qualityOptions);
export const checkSchema = z.strictObject(checkOptions);

export type QualitySettings = z.output<typeof qualitySchema>;
export type CheckOptions = z.input<typeof checkSchema>;
