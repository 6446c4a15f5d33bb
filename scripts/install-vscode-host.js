// Installs code-server, which is VS Code's own workbench and extension host served to a browser, from npm alone.
// Needs Node's headers, python3, make and g++.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

// The last code-server that runs on Node 20, and the first ripgrep whose program comes inside its package.
const PACKAGES = ["code-server@4.100.3", "@vscode/ripgrep@1.18.0"];

const host = resolve(import.meta.dirname, "../.vscode-host");
const workbench = join(host, "node_modules/code-server/lib/vscode");
const receipt = join(host, "installed");
const env = {
  npm_config_nodedir: resolve(process.execPath, "../.."),
  ...process.env,
  npm_config_build_from_source: "true",
};

const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, env, stdio: ["ignore", "inherit", "inherit"] });
// Their install scripts download binaries, so the few addons that the host cannot start without are compiled instead.
const install = (cwd, ...names) => npm(cwd, "install", "--ignore-scripts", "--omit=dev", "--loglevel=error", ...names);

function provideRipgrep() {
  const scope = join(host, "node_modules/@vscode");
  const forThisMachine = readdirSync(scope).find((name) => name.startsWith("ripgrep-"));
  const bin = join(workbench, "node_modules/@vscode/ripgrep/bin");
  mkdirSync(bin, { recursive: true });
  copyFileSync(join(scope, forThisMachine, "bin/rg"), join(bin, "rg"));
}

if (!existsSync(receipt)) {
  mkdirSync(host, { recursive: true });
  writeFileSync(join(host, "package.json"), JSON.stringify({ private: true }));
  install(host, "--save-exact", ...PACKAGES);
  install(workbench);
  install(join(workbench, "extensions"));
  npm(host, "rebuild", "argon2");
  npm(workbench, "rebuild", "@vscode/spdlog", "native-watchdog");
  if (!existsSync(join(workbench, "node_modules.asar")))
    symlinkSync("node_modules", join(workbench, "node_modules.asar"));
  provideRipgrep();
  writeFileSync(receipt, PACKAGES.join("\n"));
}
