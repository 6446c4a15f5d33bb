// Installs code-server, which is VS Code's own workbench and extension host served to a browser, from npm.
// Needs Node's headers, python3, make, g++ and ripgrep.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

// The last code-server that runs on Node 20.
const PACKAGE = "code-server@4.100.3";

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

function linkRipgrep(program) {
  const bin = join(workbench, "node_modules/@vscode/ripgrep/bin");
  mkdirSync(bin, { recursive: true });
  if (!existsSync(join(bin, "rg"))) symlinkSync(program, join(bin, "rg"));
}

if (!existsSync(receipt)) {
  const ripgrep = process.env.PATH.split(delimiter)
    .map((folder) => resolve(folder, "rg"))
    .find(existsSync);
  if (!ripgrep) throw new Error("VS Code finds files with ripgrep, and rg is not on the PATH");
  mkdirSync(host, { recursive: true });
  writeFileSync(join(host, "package.json"), JSON.stringify({ private: true }));
  install(host, "--save-exact", PACKAGE);
  install(workbench);
  install(join(workbench, "extensions"));
  npm(host, "rebuild", "argon2");
  npm(workbench, "rebuild", "@vscode/spdlog", "native-watchdog");
  if (!existsSync(join(workbench, "node_modules.asar")))
    symlinkSync("node_modules", join(workbench, "node_modules.asar"));
  linkRipgrep(ripgrep);
  writeFileSync(receipt, PACKAGE);
}
