import * as vscode from "vscode";
import type { Options } from "../../../server/src/protocol/index.js";
import { extensionOf, nameOf, sourceOf, withEnding } from "../files.js";
import { plain, showWarnings, withProgress } from "../notify.js";
import type { Services } from "../services.js";
import { configuredOptions } from "../settings.js";
import { optionsFromSettings } from "./adapt.js";

interface Target extends vscode.QuickPickItem {
  ending: string;
  options?: Options;
}

const METRIC_TARGETS: Target[] = [
  { label: "Medit .sol", description: "for Mmg, ParMmg and FreeFEM", ending: ".metric.sol" },
  { label: "Medit .solb", description: "binary, for Mmg and refine", ending: ".metric.solb" },
  { label: "Gmsh .pos", description: "a background view for Gmsh", ending: ".metric.pos" },
  { label: "Gmsh .msh", description: "the mesh, with the metric as a view", ending: ".metric.msh" },
];

const MESH_TARGETS: Target[] = [
  { label: "Gmsh 4.1", ending: ".msh", options: { mshVersion: "4.1", encoding: "ascii" } },
  { label: "Gmsh 4.1, binary", ending: ".msh", options: { mshVersion: "4.1", encoding: "binary" } },
  { label: "Gmsh 2.2", ending: ".msh", options: { mshVersion: "2.2", encoding: "ascii" } },
  { label: "Gmsh 2.2, binary", ending: ".msh", options: { mshVersion: "2.2", encoding: "binary" } },
  { label: "Medit", description: "for Mmg and FreeFEM", ending: ".mesh" },
  { label: "Medit, binary", ending: ".meshb" },
  { label: "VTU", description: "for ParaView", ending: ".vtu" },
  { label: "STL", description: "the triangles alone", ending: ".stl" },
];

export async function meshGeometry({ server, results, previews }: Services, uri: vscode.Uri): Promise<void> {
  const output = await results.claim(withEnding(uri, ".msh"), uri);
  const report = await withProgress(`Meshing ${nameOf(uri)}`, (control) =>
    server.run("meshGeometry", [sourceOf(uri), configuredOptions("adapt", uri), output.fsPath], control),
  );
  const written = vscode.Uri.file(report.output);
  await results.record(written, uri);
  showWarnings(report.warnings);
  previews.open(written);
}

export async function exportMetric(services: Services, uri: vscode.Uri, given?: vscode.Uri): Promise<void> {
  const options = await optionsFromSettings(services, uri);
  const { output } = given ? { output: given } : await chooseTarget("Export Metric", uri, METRIC_TARGETS);
  const { warnings } = await withProgress(`Exporting the metric of ${nameOf(uri)}`, (control) =>
    services.server.run("exportMetric", [sourceOf(uri), options, output.fsPath], control),
  );
  announce(output, warnings);
}

export async function convertMesh({ server }: Services, uri: vscode.Uri, given?: vscode.Uri): Promise<void> {
  const { output, options = {} } = given ? { output: given } : await chooseTarget("Convert Mesh", uri, MESH_TARGETS);
  const { warnings } = await withProgress(`Converting ${nameOf(uri)}`, (control) =>
    server.run("convert", [sourceOf(uri), options, output.fsPath], control),
  );
  announce(output, warnings);
}

async function chooseTarget(
  title: string,
  uri: vscode.Uri,
  targets: Target[],
): Promise<{ output: vscode.Uri; options?: Options }> {
  const target = await vscode.window.showQuickPick(targets, { title, placeHolder: "Which format?" });
  if (!target) throw new vscode.CancellationError();
  const ending = target.ending === `.${extensionOf(uri)}` ? `.converted${target.ending}` : target.ending;
  const output = await vscode.window.showSaveDialog({ title, defaultUri: withEnding(uri, ending) });
  if (!output) throw new vscode.CancellationError();
  return { output, options: target.options };
}

function announce(output: vscode.Uri, warnings: string[]): void {
  const done = `Wrote ${nameOf(output)}`;
  if (warnings.length) showWarnings([done, ...warnings]);
  else void vscode.window.showInformationMessage(plain(`${done}.`));
}
