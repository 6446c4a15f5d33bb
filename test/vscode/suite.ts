// Runs inside VS Code's extension host, in code-server or on the desktop, in the folder that workspace.ts fills.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { until } from "./until.js";

const file = (name: string) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, name);
const read = (name: string) => readFileSync(file(name).fsPath, "utf8");
const command = (name: string, ...args: unknown[]) => vscode.commands.executeCommand<any>(`anisomesh.${name}`, ...args);
const configure = (key: string, value: unknown) =>
  vscode.workspace.getConfiguration("anisomesh.adapt").update(key, value, vscode.ConfigurationTarget.Workspace);
const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);
const errorsIn = (name: string) =>
  vscode.languages.getDiagnostics(file(name)).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error);

const TESTS: Record<string, () => Promise<void>> = {
  async "an inverted element is underlined, and the lens offers our commands"() {
    await vscode.window.showTextDocument(file("faulty.msh"));
    const error = await until(() => errorsIn("faulty.msh")[0]);
    assert.equal(error.range.start.line + 1, 16);
    const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>(
      "vscode.executeCodeLensProvider",
      file("faulty.msh"),
    );
    const offered = lenses.flatMap((lens) => lens.command?.command || []);
    assert.ok(offered.includes("anisomesh.adapt") && offered.includes("anisomesh.preview"));
    const known = await vscode.commands.getCommands();
    assert.deepEqual(
      offered.filter((name) => !known.includes(name)),
      [],
    );
  },

  async "Adapt Mesh follows the settings, and adapts unsaved edits"() {
    await configure("elements", 500);
    const editor = await vscode.window.showTextDocument(file("square.msh"));
    const name = editor.document.positionAt(editor.document.getText().indexOf("domain"));
    await editor.edit((edit) => edit.insert(name, "unsaved "));
    const report = await command("adapt");
    assert.ok(Math.abs(report.after.elements - 500) <= 25);
    assert.match(read("square.adapted.msh"), /"unsaved domain"/);
    assert.doesNotMatch(read("square.msh"), /unsaved/);
    await until(() => tabs().find(({ label }) => label === "Preview square.msh"));
    await configure("elements", undefined);
    await editor.document.save();
  },

  async "Improve Mesh follows no field, and replaces our own result without asking"() {
    const report = await command("improve", file("square.msh").toString());
    assert.equal(report.output, file("square.adapted.msh").fsPath);
    assert.equal(report.after.estimatedError, undefined);
  },

  async "Check Mesh Quality fills Problems for a binary file, until the file changes"() {
    await command("check", file("binary cubé.msh"));
    assert.match((await until(() => errorsIn("binary cubé.msh")[0])).message, /inverted/i);
    await until(() => {
      writeFileSync(file("binary cubé.msh").fsPath, readFileSync(file("binary cubé.msh").fsPath));
      return !errorsIn("binary cubé.msh").length;
    });
  },

  async "Mesh Geometry, Convert Mesh and Export Metric write their files"() {
    await command("meshGeometry", file("disc.geo"));
    assert.match(read("disc.msh"), /\$Elements/);
    await command("convert", file("disc.msh"), { output: file("disc.meshb") });
    await command("exportMetric", file("square.msh"), { output: file("square.pos") });
    assert.match(read("square.pos"), /^TT\(/m);
  },

  async "what stops Mesh Geometry is underlined on its line"() {
    writeFileSync(file("box.geo").fsPath, 'SetFactory("OpenCASCADE");\nBox(1) = {0, 0, 0, 1, 1, 1};\n');
    await configure("mesher", "builtin");
    await command("meshGeometry", file("box.geo"));
    const [{ range, message }] = errorsIn("box.geo");
    assert.deepEqual(
      [range.start.line + 1, /Gmsh/.test(message), existsSync(file("box.msh").fsPath)],
      [2, true, false],
    );
  },

  async "binary meshes open in the preview"() {
    for (const name of ["disc.meshb", "binary cubé.msh"]) {
      await vscode.commands.executeCommand("vscode.open", file(name));
      const own = () => tabs().filter(({ label }) => label === name);
      await until(() => own().length === 1 && own()[0].input instanceof vscode.TabInputCustom);
    }
  },

  async "the walkthrough's links open the examples"() {
    const { walkthroughs } = vscode.extensions.getExtension("anisomesh.anisomesh")!.packageJSON.contributes;
    const links = [...JSON.stringify(walkthroughs).matchAll(/anisomesh\.openExample\?([^)]+)/g)];
    assert.equal(links.length, 2);
    for (const [name] of links.map((link) => JSON.parse(decodeURIComponent(link[1])))) {
      await command("openExample", name);
      assert.ok(existsSync(file(`anisomesh-examples/${name}`).fsPath));
      await until(() => tabs().find(({ label }) => label === `Preview ${name}`));
    }
  },
};

/** The outcome of each test goes to a file, since the two hosts show the console in different places. */
export async function run(): Promise<void> {
  const outcomes: Record<string, string | null> = {};
  for (const [name, test] of Object.entries(TESTS)) {
    outcomes[name] = await test().then(
      () => null,
      (error) => String(error.stack),
    );
    await vscode.commands.executeCommand("workbench.action.closeAllEditors");
  }
  writeFileSync(file("outcomes.json").fsPath, JSON.stringify(outcomes));
  assert.deepEqual(Object.values(outcomes).filter(Boolean), []);
}
