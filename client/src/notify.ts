import * as vscode from "vscode";
import type { JobProgress } from "../../server/src/protocol/index.js";
import type { JobControl } from "./server.js";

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

export function showWarnings(warnings: string[]): void {
  if (warnings.length) void vscode.window.showWarningMessage(plain(warnings.join(" · ")));
}
