// Runs suite.ts in a desktop VS Code: the one that VSCODE names, or else one that is downloaded.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runTests } from "@vscode/test-electron";
import { bundleSuite } from "./bundle.js";
import { ROOT } from "./host.js";
import { fillWorkspace } from "./workspace.js";

const folder = mkdtempSync(join(tmpdir(), "anisomesh-desktop-"));
try {
  fillWorkspace(folder);
  await runTests({
    vscodeExecutablePath: process.env.VSCODE,
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: bundleSuite(join(ROOT, "out")),
    launchArgs: [folder, "--disable-extensions"],
  });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
