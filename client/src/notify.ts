import * as vscode from "vscode";
import type { JobFailure, JobProgress } from "../../server/src/protocol/index.js";
import { revealLine } from "./files.js";
import type { JobControl } from "./server.js";

type Failure = Error & { data?: JobFailure };

/** Notifications make links of [text](command:...) and icons of $(name). A zero-width space keeps users' names text. */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, "$1\u200b(");
}

export function describeProgress({ stage, share, detail }: JobProgress): string {
  return [stage, share > 0 ? `${Math.round(100 * share)}%` : "", detail].filter(Boolean).join(" · ");
}

/** Runs work under a notification with a Cancel button, which cancels `source`. */
export async function withProgress<Result>(
  title: string,
  work: (control: Required<JobControl>) => Promise<Result>,
  source = new vscode.CancellationTokenSource(),
): Promise<Result> {
  const options = { title: plain(title), location: vscode.ProgressLocation.Notification, cancellable: true };
  return vscode.window.withProgress(options, (notification, button) => {
    button.onCancellationRequested(() => source.cancel());
    const onProgress = (progress: JobProgress): void =>
      notification.report({ message: plain(describeProgress(progress)) });
    return work({ token: source.token, onProgress });
  });
}

/** With the file named as the Explorer names it. */
export function describeFailure(error: unknown): string {
  const { message, data } = error as Failure;
  const file = data?.place?.file;
  return file === undefined ? message : message.replace(file, () => vscode.workspace.asRelativePath(file));
}

export async function showFailure(error: unknown, log: vscode.LogOutputChannel): Promise<void> {
  if (error instanceof vscode.CancellationError) return;
  const { message, data } = error as Failure;
  log.error(data?.stack ?? message);
  const { file, line } = data?.place ?? {};
  const located = file !== undefined && line !== undefined;
  const actions = located ? ["Go to Line"] : data?.stack || message.includes("\n") ? ["Show Log"] : [];
  if (!(await vscode.window.showErrorMessage(plain(describeFailure(error)), ...actions))) return;
  if (located) await revealLine(vscode.Uri.file(file), line);
  else log.show();
}

export function showWarnings(warnings: string[]): void {
  if (warnings.length) void vscode.window.showWarningMessage(plain(warnings.join(" · ")));
}
