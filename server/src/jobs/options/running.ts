import { z } from "zod";
import { option } from "./declare.js";

export const runningOptions = {
  passes: option(z.number().int().positive().optional(), {
    value: "N",
    help: "How many times to adapt",
    otherwise: "1; until settled for a formula",
  }),
  threads: option(z.number().int().positive().optional(), {
    value: "N",
    help: "How many threads to use; the result is the same on any number",
    otherwise: "all cores",
  }),
};
