import type { JobTable } from "./serve.js";

/** What the language server may ask of a worker. */
export const JOBS = {} satisfies JobTable;

export type Jobs = typeof JOBS;
