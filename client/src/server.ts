import { fork } from "node:child_process";
import * as vscode from "vscode";
import { IPCMessageReader, IPCMessageWriter, LanguageClient, type MessageTransports } from "vscode-languageclient/node";
import {
  JOB_REQUEST,
  PROGRESS_NOTIFICATION,
  type JobArguments,
  type JobName,
  type JobParams,
  type JobProgress,
  type JobResult,
} from "../../server/src/protocol/index.js";

export const LANGUAGES = ["msh", "medit", "geo"];

export interface JobControl {
  token?: vscode.CancellationToken;
  onProgress?(progress: JobProgress): void;
}

/** The language server, started when it is first needed. */
export class Server {
  readonly log = vscode.window.createOutputChannel("anisomesh", { log: true });
  private readonly client: LanguageClient;
  private readonly watchers = new Map<number, JobControl["onProgress"]>();
  private jobsStarted = 0;

  constructor(private readonly script: string) {
    this.client = new LanguageClient("anisomesh", async () => this.launch(), {
      documentSelector: LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
      outputChannel: this.log,
    });
    this.client.onNotification(PROGRESS_NOTIFICATION, (progress: JobProgress) =>
      this.watchers.get(progress.id)?.(progress),
    );
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.needsStop()) await this.client.stop();
  }

  async ask<Answer>(method: string, params: object = {}, token?: vscode.CancellationToken): Promise<Answer> {
    await this.start();
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  /** Fails with a ResponseError that carries a JobFailure, or with CancellationError. */
  async run<Name extends JobName>(
    name: Name,
    args: JobArguments<Name>,
    { token, onProgress }: JobControl = {},
  ): Promise<JobResult<Name>> {
    const id = this.jobsStarted++;
    this.watchers.set(id, onProgress);
    try {
      return await this.ask(JOB_REQUEST, { id, name, args } satisfies JobParams, token);
    } catch (error) {
      throw token?.isCancellationRequested ? new vscode.CancellationError() : error;
    } finally {
      this.watchers.delete(id);
    }
  }

  /** The client's own IPC transport speaks JSON, which would spell out every typed array. */
  private launch(): MessageTransports {
    const child = fork(this.script, ["--node-ipc", `--clientProcessId=${process.pid}`], {
      serialization: "advanced",
      silent: true,
      execArgv: [],
    });
    for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => this.log.append(String(chunk)));
    return { reader: new IPCMessageReader(child), writer: new IPCMessageWriter(child) };
  }
}
