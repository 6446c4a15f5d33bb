import * as vscode from "vscode";
import { ADAPTED_PATH_REQUEST, type AdaptReport, type Options } from "../../../server/src/protocol/index.js";
import { extensionOf, nameOf, sourceOf } from "../files.js";
import { describeProgress, plain, withProgress } from "../notify.js";
import type { Services } from "../services.js";
import { configuredOptions } from "../settings.js";

const SOURCES_OF_SIZES = ["field", "function", "metric", "geometry"];

/** Adapts a file and shows before and after. Without options, it follows the settings. */
export async function adaptMesh(services: Services, uri: vscode.Uri, given?: Options): Promise<AdaptReport> {
  const { server, results, previews, running } = services;
  const key = uri.toString();
  if (running.has(key)) throw new Error(`${nameOf(uri)} is being adapted already.`);
  const cancellation = new vscode.CancellationTokenSource();
  running.set(key, cancellation);
  try {
    const options = given ?? (await optionsFromSettings(services, uri));
    const usual = vscode.Uri.file(await server.ask(ADAPTED_PATH_REQUEST, { path: uri.fsPath }));
    const output = await results.claim(usual, uri);
    previews.showProgress(uri, "Starting");
    const { report, measured } = await withProgress(
      `Adapting ${nameOf(uri)}`,
      ({ token, onProgress }) =>
        server.run("adapt", [sourceOf(uri), options, output.fsPath], {
          token,
          onProgress(progress) {
            onProgress(progress);
            previews.showProgress(uri, describeProgress(progress));
          },
        }),
      cancellation,
    );
    const written = vscode.Uri.file(report.output);
    await results.record(written, uri);
    previews.open(uri).compare(written, report, measured, (options.field as string[] | undefined)?.[0]);
    return report;
  } finally {
    running.delete(key);
    previews.showProgress(uri, undefined);
  }
}

/** Better shapes at the present sizes, whatever fields the file has. */
export function improveMesh(services: Services, uri: vscode.Uri): Promise<AdaptReport> {
  const { boundary, keep, ridgeAngle, hausdorff } = configuredOptions("adapt", uri);
  return adaptMesh(services, uri, { boundary, keep, ridgeAngle, hausdorff, presentSizes: true });
}

/** The settings, and the field to follow if they leave several to choose from. */
export async function optionsFromSettings({ server }: Services, uri: vscode.Uri): Promise<Options> {
  const options = configuredOptions("adapt", uri);
  if (extensionOf(uri) === "geo" || SOURCES_OF_SIZES.some((key) => key in options)) return options;
  const targets = await withProgress(`Reading ${nameOf(uri)}`, (control) =>
    server.run("listTargets", [sourceOf(uri), options], control),
  );
  const items = targets.map((target) => ({ ...target, label: plain(target.name) }));
  if (items.length < 2) return { ...options, solution: items[0]?.options.solution ?? options.solution };
  const choice = await vscode.window.showQuickPick(items, {
    title: plain(nameOf(uri)),
    placeHolder: "Which field should the mesh follow?",
  });
  if (!choice) throw new vscode.CancellationError();
  return { ...options, ...choice.options };
}
