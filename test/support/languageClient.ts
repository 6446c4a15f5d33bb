import { execFileSync, fork, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  StreamMessageReader,
  StreamMessageWriter,
  type Diagnostic,
  type Position,
  type PublishDiagnosticsParams,
  type Range,
  type TextEdit,
} from "vscode-languageserver/node";

const BUILD = join(import.meta.dirname, "../../scripts/build.js");

/** Talks to `anisomesh lsp --stdio`, freshly built, as an editor would. */
export class LanguageClient {
  /** Holds the build, and any files that a test needs. */
  readonly folder = mkdtempSync(join(tmpdir(), "anisomesh-lsp-"));
  readonly server;
  readonly connection;
  /** What the server has asked to have shown. */
  readonly messages: string[] = [];
  /** The answer to the server's question for `anisomesh.quality`. */
  quality: Record<string, unknown> = {};
  private readonly listeners = new Set<(published: PublishDiagnosticsParams) => void>();

  /** With "ipc", it talks to the server as the extension does, which lets typed arrays through. */
  constructor(channel: "stdio" | "ipc" = "stdio") {
    execFileSync(process.execPath, [BUILD, channel === "ipc" ? "server" : "cli", "worker", "--outdir", this.folder]);
    if (channel === "ipc") {
      const server = (this.server = fork(join(this.folder, "server.cjs"), ["--node-ipc"], {
        serialization: "advanced",
        execArgv: [],
      }));
      this.connection = createMessageConnection(new IPCMessageReader(server), new IPCMessageWriter(server));
    } else {
      const server = (this.server = spawn(process.execPath, [join(this.folder, "cli.cjs"), "lsp", "--stdio"]));
      this.connection = createMessageConnection(
        new StreamMessageReader(server.stdout),
        new StreamMessageWriter(server.stdin),
      );
      server.stderr.pipe(process.stderr);
    }
    this.connection.onRequest("workspace/configuration", () => [this.quality]);
    this.connection.onRequest(
      "window/showMessageRequest",
      ({ message }: { message: string }) => void this.messages.push(message),
    );
    this.connection.onNotification("textDocument/publishDiagnostics", (published: PublishDiagnosticsParams) =>
      this.listeners.forEach((listener) => listener(published)),
    );
    this.connection.listen();
  }

  async start(resolvesFixes = true): Promise<this> {
    const codeAction = resolvesFixes ? { resolveSupport: { properties: ["edit"] } } : {};
    const capabilities = { workspace: { configuration: true }, textDocument: { codeAction } };
    await this.connection.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities });
    await this.connection.sendNotification("initialized", {});
    return this;
  }

  /** Gives the server's exit status. */
  async stop(): Promise<unknown> {
    const ended = new Promise((resolve) => this.server.once("exit", resolve));
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    const status = await ended;
    this.connection.dispose();
    rmSync(this.folder, { recursive: true });
    return status;
  }

  /** Opens a file of this name in `folder`, which need not exist, and waits for its diagnostics. */
  async open(name: string, text: string, languageId = "plaintext"): Promise<OpenText> {
    const uri = name.includes(":") ? name : pathToFileURL(join(this.folder, name)).href;
    const opened = new OpenText(this, TextDocument.create(uri, languageId, 1, text));
    opened.diagnostics = await this.diagnosticsAfter(uri, "textDocument/didOpen", {
      textDocument: { uri, languageId, version: 1, text },
    });
    return opened;
  }

  /** Sends a notification, and waits for the next diagnostics of a file, or for those of one version of it. */
  diagnosticsAfter(uri: string, method: string, params: object, version?: number): Promise<Diagnostic[]> {
    return new Promise((resolve) => {
      const listener = (published: PublishDiagnosticsParams) => {
        if (published.uri !== uri || (version !== undefined && published.version !== version)) return;
        this.listeners.delete(listener);
        resolve(published.diagnostics);
      };
      this.listeners.add(listener);
      void this.connection.sendNotification(method, params);
    });
  }
}

export class OpenText {
  diagnostics: Diagnostic[] = [];

  constructor(
    private readonly client: LanguageClient,
    readonly document: TextDocument,
  ) {}

  /** The place of the bar in a piece of the text, such as "2 |3 4". */
  at(marked: string): Position {
    const found = this.document.getText().indexOf(marked.replace("|", ""));
    if (found < 0) throw new Error(`the text has no ${JSON.stringify(marked)}`);
    return this.document.positionAt(found + Math.max(0, marked.indexOf("|")));
  }

  textIn(range: Range): string {
    return this.document.getText(range);
  }

  ask(feature: string, params: object = {}): Promise<any> {
    return this.client.connection.sendRequest(`textDocument/${feature}`, {
      textDocument: { uri: this.document.uri },
      ...params,
    });
  }

  replace(old: string, newText: string): Promise<Diagnostic[]> {
    return this.edit([{ range: { start: this.at(old), end: this.at(`${old}|`) }, newText }]);
  }

  /** Applies edits that do not overlap, and waits for the diagnostics of the result. */
  async edit(edits: TextEdit[]): Promise<Diagnostic[]> {
    const { document } = this;
    const contentChanges = edits
      .toSorted((a, b) => document.offsetAt(b.range.start) - document.offsetAt(a.range.start))
      .map(({ range, newText }) => ({ range, text: newText }));
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    const change = { textDocument: { uri, version }, contentChanges };
    return (this.diagnostics = await this.client.diagnosticsAfter(uri, "textDocument/didChange", change, version));
  }

  close(): Promise<Diagnostic[]> {
    const { uri } = this.document;
    return this.client.diagnosticsAfter(uri, "textDocument/didClose", { textDocument: { uri } });
  }
}
