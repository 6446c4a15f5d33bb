import * as vscode from "vscode";
import {
  OPTIONS_REQUEST,
  type AdaptReport,
  type Measured,
  type OptionGroup,
  type Options,
} from "../../../server/src/protocol/index.js";
import { commandLine } from "../commandLine.js";
import { nameOf, revealLine, withEnding } from "../files.js";
import type { Services } from "../services.js";
import { configuredOptions } from "../settings.js";
import type { FromPreview, Subject, ToPreview } from "./messages.js";
import { loadPage } from "./page.js";
import { SceneFeed } from "./sceneFeed.js";

/** The extension's end of one preview: it feeds the page and does what the page asks. */
export class Preview {
  readonly file: vscode.Uri;
  private feeds: SceneFeed[] = [];
  private measured: Measured[] = [];
  /** Set while there is a page to listen. */
  private ready = false;
  private closed = false;
  private firstTurn?: ToPreview;

  constructor(
    private readonly services: Services,
    readonly panel: vscode.WebviewPanel,
    private subject: Subject,
  ) {
    this.file = vscode.Uri.parse(subject.files[0]);
    panel.iconPath = vscode.Uri.joinPath(services.extensionUri, "client/media/icon.png");
    panel.webview.onDidReceiveMessage((message: FromPreview) =>
      this.receive(message).catch((error) => services.failures.show(error)),
    );
    panel.onDidDispose(() => {
      this.ready = false;
      this.closed = true;
      void services.measurements.keep(this.file, []);
      this.feeds.forEach((feed) => feed.dispose());
    });
    loadPage(panel.webview, services.extensionUri);
  }

  /** `followed` is the field to colour by. */
  compare(output: vscode.Uri, report: AdaptReport, measured: Measured[], followed?: string): void {
    this.show({ files: [this.subject.files[0], output.toString()], report }, measured);
    this.turnTo({ kind: "turnTo", tab: "report", field: followed });
    void this.services.measurements.keep(this.file, measured);
  }

  showForm(): void {
    this.turnTo({ kind: "turnTo", tab: "adapt" });
  }

  post(message: ToPreview): void {
    if (this.ready) void this.panel.webview.postMessage(message);
  }

  private turnTo(message: ToPreview): void {
    if (this.ready) this.post(message);
    else this.firstTurn = message;
  }

  private show(subject: Subject, measured: Measured[]): void {
    this.subject = subject;
    this.measured = measured;
    if (!this.ready) return;
    const files = subject.files.map((file) => vscode.Uri.parse(file));
    this.post({ kind: "subject", subject, names: files.map(nameOf) });
    this.feeds.forEach((feed) => feed.dispose());
    this.feeds = files.map((uri, side) => {
      const feed = new SceneFeed(this.services, uri, side, (message) => this.post(message));
      feed.measured = measured[side];
      void feed.refresh();
      return feed;
    });
  }

  private async receive(message: FromPreview): Promise<unknown> {
    const { file, services } = this;
    if ("options" in message) await this.remember(message.options);
    switch (message.kind) {
      case "ready":
        return this.begin(message.earlier);
      case "reveal":
        return revealLine(this.feeds[message.side].uri, message.line, this.otherColumn());
      case "adapt":
        return vscode.commands.executeCommand("anisomesh.adapt", file, { options: message.options });
      case "cancel":
        return services.running.get(file.toString())?.cancel();
      case "copy":
        await vscode.env.clipboard.writeText(commandLine(nameOf(file), message.options, await this.optionGroups()));
        return vscode.window.setStatusBarMessage("Copied the command, to be run in the mesh's folder", 4000);
      case "estimate":
        return this.estimate(message.wanted);
      case "closeComparison":
        void services.measurements.keep(file, []);
        return this.show({ files: [file.toString()] }, []);
      case "savePicture":
        return this.savePicture(message.png);
      case "remember":
        return undefined;
    }
  }

  /** `earlier` is what the page showed before a reload. An editor of a binary file is told only its file. */
  private async begin(earlier?: Subject): Promise<void> {
    if (!this.subject.report && earlier?.files[0] === this.subject.files[0]) this.subject = earlier;
    if (this.subject.report && !this.measured.length)
      this.measured = await this.services.measurements.recall(this.file);
    if (this.closed) return;
    this.ready = true;
    this.show(this.subject, this.measured);
    if (this.firstTurn) this.post(this.firstTurn);
    this.firstTurn = undefined;
    const groups = await this.optionGroups();
    const chosen = this.services.choices.recall(this.file);
    this.post({ kind: "options", groups, chosen, configured: configuredOptions("adapt", this.file) });
  }

  private async remember(options: Options): Promise<void> {
    const { choices } = this.services;
    const { solution } = choices.recall(this.file);
    await choices.remember(this.file, options);
    if (this.feeds[0]?.estimate || options.solution !== solution) void this.feeds[0]?.refresh();
  }

  /** Errors and ellipses of a mesh that we did not just adapt follow the options in the form. */
  private estimate(wanted: boolean): void {
    for (const feed of this.feeds) {
      feed.estimate = wanted;
      if (wanted) void feed.refresh();
    }
  }

  private optionGroups(): Promise<OptionGroup[]> {
    return this.services.server.ask(OPTIONS_REQUEST);
  }

  private otherColumn(): vscode.ViewColumn {
    return this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
  }

  private async savePicture(png: ArrayBuffer): Promise<void> {
    const defaultUri = withEnding(this.feeds[this.feeds.length - 1].uri, ".png");
    const target = await vscode.window.showSaveDialog({ title: "Save as PNG", defaultUri, filters: { PNG: ["png"] } });
    if (target) await vscode.workspace.fs.writeFile(target, new Uint8Array(png));
  }
}
