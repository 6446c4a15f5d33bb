import type { AdaptReport, OptionGroup, Options, Scene } from "../../../server/src/protocol/index.js";

/** What a preview is of. The page keeps it, and hands it back after a reload. */
export interface Subject {
  /** The URI of one file, or of before and after. */
  files: string[];
  report?: AdaptReport;
}

/** `side` is an index in the subject's files. */
export type ToPreview =
  | { kind: "subject"; subject: Subject; names: string[] }
  | { kind: "scene"; side: number; scene: Scene }
  | { kind: "failure"; side: number; message: string }
  | { kind: "options"; groups: OptionGroup[]; chosen: Options; configured: Options }
  | { kind: "turnTo"; tab: "adapt" | "report"; field?: string }
  | { kind: "progress"; text?: string }
  | { kind: "cursor"; side: number; line: number };

export type FromPreview =
  | { kind: "ready"; earlier?: Subject }
  | { kind: "reveal"; side: number; line: number }
  | { kind: "remember" | "adapt" | "copy"; options: Options }
  | { kind: "cancel" | "closeComparison" }
  | { kind: "estimate"; wanted: boolean }
  | { kind: "savePicture"; png: ArrayBuffer };
