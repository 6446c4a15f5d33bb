import { setTimeout as pause } from "node:timers/promises";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Analysis, TextProblem } from "../language/language.js";

/** The pauses in typing, in milliseconds, after which the text is analysed, and after which slow problems are sought. */
const SHORT_PAUSE = 10;
const LONG_PAUSE = 800;

export interface DocumentHost {
  analyse(snapshot: TextDocument, signal: AbortSignal): Promise<Analysis>;
  publish(snapshot: TextDocument, problems: TextProblem[]): void;
}

/** Keeps the analysis of a document up with its text: one at a time, and never of a version that is already stale. */
export class OpenDocument {
  private stale = new AbortController();
  private latest: Promise<Analysis | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly document: TextDocument,
    private readonly host: DocumentHost,
  ) {}

  refresh(): void {
    this.stale.abort();
    const { signal } = (this.stale = new AbortController());
    this.latest = Promise.all([this.latest, pause(SHORT_PAUSE)]).then(() => this.analyse(signal));
  }

  close(): void {
    this.stale.abort();
  }

  /** Of the present text, even if that changes while we wait. */
  async analysis(): Promise<Analysis | undefined> {
    const awaited = this.latest;
    const analysis = await awaited;
    return awaited === this.latest ? analysis : this.analysis();
  }

  private async analyse(signal: AbortSignal): Promise<Analysis | undefined> {
    if (signal.aborted) return undefined;
    const { uri, languageId, version } = this.document;
    const snapshot = TextDocument.create(uri, languageId, version, this.document.getText());
    const analysis = await this.host
      .analyse(snapshot, signal)
      .catch((error): Analysis => ({ problems: failure(error) }));
    if (signal.aborted) return undefined;
    this.host.publish(snapshot, analysis.problems);
    if (analysis.slowProblems) void this.addSlowProblems(snapshot, analysis, signal);
    return analysis;
  }

  private async addSlowProblems(snapshot: TextDocument, analysis: Analysis, signal: AbortSignal): Promise<void> {
    await pause(LONG_PAUSE);
    if (signal.aborted) return;
    const more = await analysis.slowProblems?.().catch(failure);
    if (more?.length && !signal.aborted) this.host.publish(snapshot, [...analysis.problems, ...more]);
  }
}

function failure(error: unknown): TextProblem[] {
  const cause = error instanceof Error ? error.message : String(error);
  return [{ severity: "warning", code: "not-checked", message: `The file could not be checked. ${cause}` }];
}
