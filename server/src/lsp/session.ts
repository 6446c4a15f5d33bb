import { fileURLToPath } from "node:url";
import { TextDocuments, type Connection } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { CheckReport } from "../jobs/check.js";
import type { Jobs } from "../jobs/workers/jobs.js";
import type { JobControl, WorkerPool } from "../jobs/workers/pool.js";
import type { Analysis, TextProblem } from "../language/language.js";
import { toDiagnostic } from "./diagnostics.js";
import { languageOf } from "./languages.js";
import { OpenDocument } from "./openDocument.js";
import type { Settings } from "./settings.js";

/** What the server knows while it runs: the open documents, their analyses and their diagnostics. */
export class Session {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly open = new Map<string, OpenDocument>();

  constructor(
    readonly connection: Connection,
    readonly workers: WorkerPool<Jobs>,
    readonly settings: Settings,
  ) {
    this.documents.onDidOpen(({ document }) => this.adopt(document));
    this.documents.onDidChangeContent(({ document }) => this.open.get(document.uri)?.refresh());
    // Other documents may include the saved one, or take their metric from it.
    this.documents.onDidSave(({ document }) => this.analyseAgain(document.uri));
    this.documents.onDidClose(({ document: { uri } }) => {
      this.open.get(uri)?.close();
      this.open.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    this.documents.listen(connection);
  }

  /** The editor's text of a file, if it is open. */
  openText(path: string): string | undefined {
    return this.documents
      .all()
      .find((document) => pathOf(document) === path)
      ?.getText();
  }

  versionOf(uri: string): number | undefined {
    return this.documents.get(uri)?.version;
  }

  async analysisOf(uri: string): Promise<Analysis | undefined> {
    return this.open.get(uri)?.analysis();
  }

  analyseAgain(except?: string): void {
    for (const [uri, document] of this.open) if (uri !== except) document.refresh();
  }

  /** Checks a file and publishes its problems, whether or not it is open, or even text. */
  async checkFile(uri: string, control?: JobControl): Promise<CheckReport> {
    const document = this.documents.get(uri);
    const path = document ? pathOf(document) : fileURLToPath(uri);
    const options = { ...(await this.settings.for(uri)), text: document?.getText() };
    const report = await this.workers.run("check", [path, options], control);
    if (!this.open.has(uri)) this.publish(uri, path, report.diagnostics);
    return report;
  }

  private adopt(document: TextDocument): void {
    const language = languageOf(document)?.language;
    if (!language) return;
    const { uri } = document;
    const path = pathOf(document);
    const host = { path, workers: this.workers, openText: (other: string) => this.openText(other) };
    this.open.set(
      uri,
      new OpenDocument(document, {
        analyse: async (text, signal) => language(text, { ...host, signal, settings: await this.settings.for(uri) }),
        publish: (text, problems) => this.publish(uri, path, problems, text),
      }),
    );
  }

  private publish(uri: string, path: string, problems: TextProblem[], document?: TextDocument): void {
    const diagnostics = problems.map((problem) => toDiagnostic(problem, path, document));
    void this.connection.sendDiagnostics({ uri, version: document?.version, diagnostics });
  }
}

function pathOf(document: TextDocument): string {
  if (document.uri.startsWith("file:")) return fileURLToPath(document.uri);
  return `untitled${languageOf(document)?.extensions[0] ?? ""}`;
}
