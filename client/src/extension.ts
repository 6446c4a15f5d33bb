import * as vscode from "vscode";
import type { Options } from "../../server/src/protocol/index.js";
import { adaptMesh, improveMesh } from "./commands/adapt.js";
import { QualityCheck } from "./commands/check.js";
import { openExample } from "./commands/examples.js";
import { convertMesh, exportMetric, meshGeometry } from "./commands/write.js";
import { Failures } from "./failures.js";
import { extensionOf, MESH_EXTENSIONS } from "./files.js";
import { openBinariesInPreview } from "./panel/binaries.js";
import { Measurements } from "./panel/measurements.js";
import { Previews } from "./panel/previews.js";
import { Results } from "./results.js";
import { LANGUAGES, Server } from "./server.js";
import type { Services } from "./services.js";
import { Choices } from "./settings.js";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context.asAbsolutePath("dist/server.cjs"));
  const services: Services = {
    extensionUri: context.extensionUri,
    server,
    failures: new Failures(server.log),
    choices: new Choices(context.workspaceState),
    results: new Results(context.workspaceState),
    previews: new Previews(() => services),
    measurements: new Measurements(context.storageUri ?? context.globalStorageUri),
    running: new Map(),
  };
  const startFor = ({ languageId }: vscode.TextDocument): void => {
    if (LANGUAGES.includes(languageId))
      setImmediate(() => services.server.start().catch((error) => services.failures.show(error)));
  };
  vscode.workspace.textDocuments.forEach(startFor);
  context.subscriptions.push(
    server.log,
    services.previews,
    services.failures,
    vscode.workspace.onDidOpenTextDocument(startFor),
    openBinariesInPreview(),
    ...registerCommands(services, context.globalStorageUri),
  );
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}

function registerCommands(services: Services, storage: vscode.Uri): vscode.Disposable[] {
  const register = (name: string, run: (...args: unknown[]) => Promise<unknown>): vscode.Disposable =>
    vscode.commands.registerCommand(`anisomesh.${name}`, (...args: unknown[]) =>
      run(...args).catch((error) => void services.failures.show(error)),
    );
  const onFile = (name: string, run: (uri: vscode.Uri, extra: unknown) => unknown): vscode.Disposable =>
    register(name, async (target, extra) => {
      const uri = await fileMeant(target, services.previews);
      services.failures.forget(uri);
      return run(uri, extra);
    });
  // Menus pass arguments of their own after the file, so those of a key binding or another extension are marked.
  const optionsIn = (extra: unknown): Options | undefined => (extra as { options?: Options } | undefined)?.options;
  const outputIn = (extra: unknown): vscode.Uri | undefined => (extra as { output?: vscode.Uri } | undefined)?.output;
  const check = new QualityCheck(services.server);
  return [
    check,
    onFile("adapt", (uri, extra) => adaptMesh(services, uri, optionsIn(extra))),
    onFile("adaptWithOptions", (uri) => services.previews.open(uri).showForm()),
    onFile("improve", (uri) => improveMesh(services, uri)),
    onFile("preview", (uri) => void services.previews.open(uri)),
    onFile("check", (uri) => check.run(uri)),
    onFile("meshGeometry", (uri) => meshGeometry(services, uri)),
    onFile("exportMetric", (uri, extra) => exportMetric(services, uri, outputIn(extra))),
    onFile("convert", (uri, extra) => convertMesh(services, uri, outputIn(extra))),
    register("cancel", async () => services.running.forEach((adaptation) => adaptation.cancel())),
    register("openExample", (name = "wake.msh") => openExample(services, storage, String(name))),
  ];
}

/** The file that a command was called on, else the one in front, else one that the user picks. */
async function fileMeant(target: unknown, previews: Previews): Promise<vscode.Uri> {
  const given =
    typeof target === "string" ? vscode.Uri.parse(target) : target instanceof vscode.Uri ? target : undefined;
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input as { uri?: vscode.Uri } | undefined;
  const inFront = [
    previews.activeFile,
    input?.uri,
    ...vscode.window.visibleTextEditors.map(({ document }) => document.uri),
    ...previews.visibleFiles,
  ];
  const uri =
    given ??
    inFront.find((open) => open && MESH_EXTENSIONS.includes(extensionOf(open))) ??
    (await vscode.window.showOpenDialog({ filters: { Meshes: MESH_EXTENSIONS } }))?.[0];
  if (!uri) throw new vscode.CancellationError();
  if (uri.scheme !== "file") throw new Error("Save the mesh to a file first.");
  return uri;
}
