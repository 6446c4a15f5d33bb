import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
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
  private client?: Promise<LanguageClient>;
  private readonly watchers = new Map<number, JobControl["onProgress"]>();
  private jobsStarted = 0;

  constructor(private readonly script: string) {}

  async start(): Promise<LanguageClient> {
    const client = await (this.client ??= this.load());
    await client.start();
    return client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    if (client?.needsStop()) await client.stop();
  }

  async ask<Answer>(method: string, params: object = {}, token?: vscode.CancellationToken): Promise<Answer> {
    const client = await this.start();
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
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

  /** The protocol's library is most of our code, and a window with no mesh in it should not pay for loading it. */
  private async load(): Promise<LanguageClient> {
    const { createClient } = await import("./languageClient.js");
    const client = createClient(this.script, LANGUAGES, this.log);
    client.onNotification(PROGRESS_NOTIFICATION, (progress: JobProgress) => this.watchers.get(progress.id)?.(progress));
    return client;
  }
}
