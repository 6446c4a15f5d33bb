import { z } from "zod";
import { option } from "./declare.js";

export const runningOptions = {
  passes: option(z.number().int().positive().optional(), {
    value: "N",
    help: "How many times to adapt",
    otherwise: "1; until settled for a formula or a solver",
  }),
  solver: option(z.string().optional(), {
    value: "COMMAND",
    help: "A solver to run before and between the passes, with {mesh}, {solution}, {pass} and {time} filled in",
  }),
  watch: option(z.array(z.string().min(1)).default([]), {
    value: "NAME",
    help: "Put in the table of passes the number that the solver prints after NAME",
  }),
  unsteady: option(z.enum(["march", "forecast"]).optional(), {
    help: "March in time, adapting to each run's result, or to a trial of the next run",
    otherwise: "march if the solver's time advances",
  }),
  until: option(z.number().optional(), { value: "T", help: "March until the solver's time reaches T" }),
  threads: option(z.number().int().positive().optional(), {
    value: "N",
    help: "How many threads to use; the result is the same on any number",
    otherwise: "all cores",
  }),
  engine: option(z.enum(["builtin", "parmmg"]).default("builtin"), {
    help: "What remeshes; ParMmg does so under MPI, for tetrahedra",
  }),
  launcher: option(z.string().default("mpiexec"), {
    value: "COMMAND",
    help: "What starts ParMmg, such as mpiexec -n 64 or srun",
  }),
  parmmg: option(z.string().min(1).default("parmmg_O3"), { value: "PROGRAM", help: "The ParMmg program" }),
};

/** Those of the command alone. The library has a function for each. */
export const batchOptions = {
  prepare: option(z.string().optional(), {
    value: "DIR",
    help: "Only write ParMmg's inputs, and a script that runs it, in this folder",
  }),
  collect: option(z.string().optional(), {
    value: "DIR",
    help: "Finish a prepared job, with the options that it was prepared with",
  }),
};
