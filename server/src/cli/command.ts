import type { z } from "zod";
import type { Progress } from "../support/progress.js";

/** What a command adds to its name and arguments. It is loaded only when it is the one to run. */
export interface CommandModule<Options extends object = object> {
  /** The declarations of its options, under their headings. */
  options?: Record<string, Record<string, z.ZodType>>;
  /** The keys of those that it takes only so that another command's line can be used again. */
  idle?: string[];
  /** `options` are as typed: the job checks them. */
  run(args: string[], options: Options, progress: Progress): Outcome | Promise<Outcome>;
}

export interface Outcome {
  /** What `--json` prints. */
  report: object;
  text: string;
  warnings?: string[];
  /** `check` found an error. */
  faulty?: boolean;
}
