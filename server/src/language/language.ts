import type {
  CodeAction,
  CodeLens,
  CompletionItem,
  Diagnostic,
  DocumentSymbol,
  FoldingRange,
  Hover,
  Location,
  Position,
  Range,
  WorkspaceEdit,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Problem } from "../formats/parsed.js";
import type { QualitySettings } from "../jobs/options/quality.js";
import type { Jobs } from "../jobs/workers/jobs.js";
import type { WorkerPool } from "../jobs/workers/pool.js";

/** Reads one version of a document, which does not change afterwards. Long work belongs in a worker. */
export type Language = (document: TextDocument, host: LanguageHost) => Analysis | Promise<Analysis>;

export interface LanguageHost {
  /** The document's file; for one that has none, a name that stands in. */
  path: string;
  settings: QualitySettings;
  workers: Pick<WorkerPool<Jobs>, "run">;
  /** Raised when the document has changed again, or is closed. */
  signal: AbortSignal;
  /** The editor's text of another file, if it is open. */
  openText(path: string): string | undefined;
}

export interface TextProblem extends Problem {
  /** How many characters to mark from `column` on, if not the word there. Without a column, the line is marked. */
  length?: number;
}

/** What is known of one version of a document. A language leaves out the features that it lacks. */
export interface Analysis {
  /** Those that name another `file` are shown on the first line. */
  problems: TextProblem[];
  /** Problems that take longer to find. They are asked for once the user stops typing, and are shown with the others. */
  slowProblems?(): Promise<TextProblem[]>;
  hover?(position: Position): Hover | undefined;
  definition?(position: Position): Location[];
  references?(position: Position, withDeclaration: boolean): Location[];
  symbols?(): DocumentSymbol[];
  foldingRanges?(): FoldingRange[];
  codeLenses?(): CodeLens[];
  codeActions?(range: Range, diagnostics: Diagnostic[]): CodeAction[];
  /** Fills in the edit of an action that `codeActions` left without one. */
  resolveCodeAction?(action: CodeAction): Promise<CodeAction>;
  completions?(position: Position): CompletionItem[];
  prepareRename?(position: Position): Range | undefined;
  /** Throws an InputError for a name that will not do. */
  rename?(position: Position, newName: string): WorkspaceEdit | undefined;
}
