// What a user does with mouse and keyboard.
import type { FrameLocator, Locator, Page } from "playwright-core";
import { until } from "./until.js";

export class Workbench {
  constructor(readonly page: Page) {}

  /** The preview that is showing. */
  get preview(): FrameLocator {
    return this.page.frameLocator("iframe.webview:visible").frameLocator("#active-frame");
  }

  get stage(): Locator {
    return this.preview.locator(".stage");
  }

  file(name: string): Locator {
    return this.page.locator(".explorer-folders-view").getByRole("treeitem", { name }).first();
  }

  /** Rows move when files come and go, so a click may land on a neighbour. */
  private wasHit(name: string): Promise<boolean> {
    return this.file(name).and(this.page.locator(".focused")).isVisible();
  }

  async open(name: string): Promise<void> {
    await until(async () => {
      await this.file(name).dblclick();
      return this.wasHit(name);
    });
    await this.page.locator(".tab.active", { hasText: name }).first().waitFor();
  }

  async rightClick(name: string, item: string): Promise<void> {
    const entry = this.page.getByRole("menuitem", { name: item, exact: true });
    // Just after the window opens, the menu may not have the extension's items yet.
    await until(async () => {
      await this.page.keyboard.press("Escape");
      await this.file(name).click({ button: "right" });
      await this.page.getByRole("menuitem").first().waitFor();
      return (await this.wasHit(name)) && entry.isVisible();
    });
    await entry.hover();
    await this.page.keyboard.press("Enter");
  }

  async command(title: string): Promise<void> {
    await this.page.locator(".part.statusbar").click({ position: { x: 500, y: 10 } });
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.choose(title);
  }

  async choose(item: string | RegExp): Promise<void> {
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: item }).first().click();
  }

  /** Takes the name that the dialog for saving proposes. */
  async acceptPath(name: string): Promise<void> {
    const box = this.page.locator(".quick-input-box input");
    await until(async () => (await box.inputValue()).endsWith(name));
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: ".." }).waitFor();
    await box.press("Enter");
  }

  async closeAll(): Promise<void> {
    await this.command("View: Close All Editors");
    await this.page.locator(".tabs-container .tab").first().waitFor({ state: "detached" });
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  async status(text: RegExp): Promise<void> {
    await this.preview.locator(".status", { hasText: text }).waitFor();
  }

  async goToLine(line: number): Promise<void> {
    await this.page.locator(".editor-instance .view-lines").first().click();
    await this.page.keyboard.press("Control+G");
    await this.page.locator(".quick-input-box input").fill(`:${line}`);
    await this.page.locator(".quick-input-list", { hasText: new RegExp(`go to line ${line}\\b`, "i") }).waitFor();
    await this.page.keyboard.press("Enter");
  }

  async drawn(): Promise<void> {
    await this.preview.locator(".groups label").first().waitFor({ state: "attached" });
    await this.preview.locator('.stage[aria-busy="false"]').waitFor();
  }

  /** The share of coloured pixels in the upper and the lower half of the picture, without its legend. */
  async colouredShares(): Promise<number[]> {
    const box = (await this.stage.boundingBox())!;
    const clip = { x: box.x + 2, y: box.y + 2, width: box.width - 4, height: box.height - 90 };
    const png = await this.page.screenshot({ clip });
    return this.page.evaluate(async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))]));
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
      pen.drawImage(image, 0, 0);
      const half = Math.floor(image.height / 2);
      return [0, half].map((top) => {
        const { data } = pen.getImageData(0, top, image.width, half);
        let coloured = 0;
        for (let at = 0; at < data.length; at += 4)
          if (Math.max(data[at], data[at + 1], data[at + 2]) - Math.min(data[at], data[at + 1], data[at + 2]) > 40)
            coloured++;
        return coloured / (data.length / 4);
      });
    }, png.toString("base64"));
  }
}
