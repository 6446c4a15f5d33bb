import { fork } from "node:child_process";
import type * as vscode from "vscode";
import { IPCMessageReader, IPCMessageWriter, LanguageClient, type MessageTransports } from "vscode-languageclient/node";

export function createClient(script: string, languages: string[], log: vscode.LogOutputChannel): LanguageClient {
  return new LanguageClient("anisomesh", async () => launch(script, log), {
    documentSelector: languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
    outputChannel: log,
  });
}

/** The client's own IPC transport speaks JSON, which would spell out every typed array. */
function launch(script: string, log: vscode.LogOutputChannel): MessageTransports {
  const child = fork(script, ["--node-ipc", `--clientProcessId=${process.pid}`], {
    serialization: "advanced",
    silent: true,
    execArgv: [],
  });
  for (const stream of [child.stdout, child.stderr]) stream?.on("data", (chunk) => log.append(String(chunk)));
  return { reader: new IPCMessageReader(child), writer: new IPCMessageWriter(child) };
}
