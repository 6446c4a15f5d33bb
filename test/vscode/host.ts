// A real VS Code: code-server's workbench in Chromium, with the packed extension installed.
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium, type Browser, type Page } from "playwright-core";
import { bundleSuite } from "./bundle.js";
import { PATIENCE } from "./until.js";

export const ROOT = resolve(import.meta.dirname, "../..");
const CODE_SERVER = process.env.CODE_SERVER ?? join(ROOT, ".vscode-host/node_modules/.bin/code-server");
const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.enableExperiments": false,
  "workbench.reduceMotion": "on",
  "workbench.tips.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "chat.commandCenter.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
};

export function needsHost(): { skip: string | false } {
  if (process.env.CI) return { skip: false };
  if (!existsSync(CHROMIUM)) return { skip: "Chromium is not installed; CHROMIUM may name it" };
  return {
    skip: existsSync(CODE_SERVER) ? false : "code-server is not installed: node scripts/install-vscode-host.js",
  };
}

export class Host {
  readonly home = mkdtempSync(join(tmpdir(), "anisomesh-vscode-"));
  readonly vsix = join(this.home, "anisomesh.vsix");
  /** Requests for anything but the host itself. */
  readonly outsideRequests: string[] = [];
  address = "";
  private server?: ChildProcess;
  private browser?: Browser;

  async start(settings = {}): Promise<void> {
    const { home } = this;
    mkdirSync(join(home, "data/User"), { recursive: true });
    writeFileSync(join(home, "data/User/settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
    execFileSync(process.execPath, [join(ROOT, "scripts/package.js"), this.vsix]);
    const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
    const common = [`--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`, "--disable-telemetry"];
    execFileSync(CODE_SERVER, [...common, "--install-extension", this.vsix], { env });
    const serving = [
      "--bind-addr=127.0.0.1:0",
      "--auth=none",
      "--disable-update-check",
      "--disable-proxy",
      "--disable-workspace-trust",
    ];
    this.server = spawn(CODE_SERVER, [...common, ...serving], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "ignore"],
    });
    process.once("exit", () => this.killServer());
    this.address = await new Promise((found, failed) => {
      this.server!.once("exit", () => failed(new Error("code-server ended before it listened")));
      createInterface(this.server!.stdout!).on("line", (line) => {
        const address = /listening on (http:\S+)/.exec(line)?.[1];
        if (address) found(address);
      });
    });
    this.browser = await chromium.launch({
      executablePath: CHROMIUM,
      args: [
        "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader",
        "--disable-gpu-compositing",
        "--disable-lcd-text",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
  }

  folder(name: string): string {
    mkdirSync(join(this.home, name), { recursive: true });
    return join(this.home, name);
  }

  async newPage(viewport = { width: 1280, height: 760 }): Promise<Page> {
    const page = await this.browser!.newPage({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
    page.setDefaultTimeout(PATIENCE);
    page.context().on("request", (request) => {
      if (
        request.url().startsWith("http") &&
        !request.url().startsWith(this.address) &&
        !request.url().includes(".vscode-resource.")
      )
        this.outsideRequests.push(request.url());
    });
    return page;
  }

  urlOf(folder: string, payload: string[][] = []): string {
    return `${this.address}?${new URLSearchParams({ folder, payload: JSON.stringify(payload) })}`;
  }

  /** Runs suite.ts inside the extension host, as @vscode/test-electron does. */
  async runSuite(folder: string): Promise<number> {
    const page = await this.newPage();
    const remote = (path: string) => `vscode-remote://${new URL(this.address).host}${path}`;
    const installed = join(
      this.home,
      "extensions",
      readdirSync(join(this.home, "extensions")).find((name) => name.startsWith("anisomesh"))!,
    );
    const exit = new Promise<number>((ended) => void page.exposeFunction("codeAutomationExit", ended));
    await page.goto(
      this.urlOf(folder, [
        ["extensionDevelopmentPath", remote(installed)],
        ["extensionTestsPath", remote(bundleSuite(installed))],
      ]),
    );
    const status = await exit;
    await page.close();
    return status;
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    this.killServer();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  private killServer(): void {
    const pid = this.server?.exitCode === null ? this.server.pid : undefined;
    this.server = undefined;
    if (pid) process.kill(-pid, "SIGKILL");
  }
}
