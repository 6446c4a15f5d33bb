import { analyseMesh, check } from "../check.js";
import type { CheckOptions, QualitySettings } from "../options/quality.js";
import type { JobTable } from "./serve.js";

/** What the language server may ask of a worker. */
export const JOBS = {
  check: (progress, input: string, options: CheckOptions & { text?: string }) => check(input, options, progress),
  analyseMesh: (_, path: string, text: string, settings: QualitySettings) => analyseMesh(path, text, settings),
} satisfies JobTable;

export type Jobs = typeof JOBS;
