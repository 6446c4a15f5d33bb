import { fileURLToPath } from "node:url";
import { TextDocuments, type Connection } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Jobs } from "../jobs/workers/jobs.js";
import type { WorkerPool } from "../jobs/workers/pool.js";
import type { Analysis } from "../language/language.js";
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
    private readonly workers: WorkerPool<Jobs>,
    private readonly settings: Settings,
  ) {
    this.documents.onDidOpen(({ document }) => this.adopt(document));
    this.documents.onDidChangeContent(({ document }) => this.open.get(document.uri)?.refresh());
    this.documents.onDidSave(({ document }) => this.refreshLinked(document));
    this.documents.onDidClose(({ document: { uri } }) => {
      this.open.get(uri)?.close();
      this.open.delete(uri);
      void connection.sendDiagnostics({ uri, diagnostics: [] });
    });
    this.documents.listen(connection);
  }

  /** The editor's text of a file, if it is open. */
  private openText(path: string): string | undefined {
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

  analyseAgain(): void {
    for (const document of this.open.values()) document.refresh();
  }

  private refreshLinked(saved: TextDocument): void {
    const language = languageOf(saved);
    for (const other of language?.linked ? this.documents.all() : [])
      if (other !== saved && languageOf(other) === language) this.open.get(other.uri)?.refresh();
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
        publish: (text, problems) => {
          const diagnostics = problems.map((problem) => toDiagnostic(problem, path, text));
          void this.connection.sendDiagnostics({ uri, version: text.version, diagnostics });
        },
      }),
    );
  }
}

function pathOf(document: TextDocument): string {
  if (document.uri.startsWith("file:")) return fileURLToPath(document.uri);
  return `untitled${languageOf(document)?.extensions[0] ?? ""}`;
}
