import assert from "node:assert/strict";
import { appendFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { loadMesh } from "../../server/src/jobs/files.js";
import { info } from "../../server/src/jobs/info.js";
import { asMesh, grid } from "../support/grids.js";
import { textOf } from "../support/mshText.js";
import { Host, needsHost } from "./host.js";
import { PATIENCE, until } from "./until.js";
import { Workbench } from "./workbench.js";
import { fillWorkspace, ODD_NAMES } from "./workspace.js";

describe("the installed extension, in a real VS Code", needsHost(), () => {
  let host: Host;
  before(() => (host = new Host()).start());
  after(() => host.stop());

  it("is under 5 MB", () => assert.ok(statSync(host.vsix).size < 5e6));

  // A host that dies never reports back.
  it("passes the extension-host suite", { timeout: 5 * PATIENCE }, async (test) => {
    const folder = host.folder("suite");
    fillWorkspace(folder);
    const status = await host.runSuite(folder);
    const outcomes = JSON.parse(readFileSync(join(folder, "outcomes.json"), "utf8"));
    for (const [name, failure] of Object.entries(outcomes)) await test.test(name, () => assert.equal(failure, null));
    assert.equal(status, 0);
  });

  describe("with mouse and keyboard", () => {
    let user: Workbench;
    let at: (name: string) => string;
    const written = (name: string) => until(() => existsSync(at(name)));

    before(async () => {
      const folder = host.folder("workbench");
      fillWorkspace(folder);
      at = (name) => join(folder, name);
      user = new Workbench(await host.newPage());
      await user.page.goto(host.urlOf(folder));
    });
    afterEach(async ({ name }) => {
      if (process.env.SCREENSHOTS) await user.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
      await user.closeAll();
    });

    it("adapts on a right-click, draws before and after, and comes back after a reload", async () => {
      await user.rightClick("wake.msh", "Adapt Mesh");
      await user.preview.getByText("times lower").waitFor();
      const { elements, groups, fields } = info(at("wake.adapted.msh"));
      assert.ok(Math.abs(elements / info(at("wake.msh")).elements - 1) <= 0.05);
      assert.deepEqual([groups.length, fields[0].name], [5, "temperature"]);
      await user.drawn();
      for (const share of await user.colouredShares()) assert.ok(share > 0.2);

      await user.preview.getByLabel("Colour by").selectOption("none");
      await user.drawn();
      assert.deepEqual(await user.colouredShares(), [0, 0]);
      await user.preview.locator(".histogram button:visible").nth(19).click();
      await user.drawn();
      const [bestBefore, bestAfter] = await user.colouredShares();
      assert.ok(bestAfter > 2 * bestBefore);

      await user.reload();
      await user.page.locator(".tab", { hasText: "Preview wake.msh" }).waitFor();
      await user.preview.getByText("times lower").waitFor();
      await user.drawn();
      assert.equal(await user.preview.getByLabel("Colour by").inputValue(), "none");
      await user.preview.locator("h3:visible", { hasText: "Quality in the metric" }).waitFor();
      await user.preview.getByLabel("Save as PNG").click();
      await user.acceptPath("wake.adapted.png");
      await until(() => existsSync(at("wake.adapted.png")) && readFileSync(at("wake.adapted.png")).includes("IEND"));
    });

    it("lists an inverted element in Problems, and jumps between text and picture", async () => {
      await user.open("faulty.msh");
      await user.command("Problems: Focus on Problems View");
      await user.page.locator(".markers-panel .monaco-list-row", { hasText: /inverted.*Ln 16/i }).waitFor();
      await user.page.keyboard.press("Control+J");
      await user.page.locator(".codelens-decoration").getByText("Preview").click();
      await user.drawn();
      await user.goToLine(15);
      await user.status(/^Triangle 2 /);
      const { width, height } = (await user.stage.boundingBox())!;
      await user.stage.click({ position: { x: 0.12 * width, y: height / 2 - 28 } });
      await user.status(/^Triangle 4 /);
      await user.page.locator(".active-line-number", { hasText: "17" }).waitFor();
      await user.stage.press("w");
      await user.status(/^Worst 1: /);

      writeFileSync(at("faulty.msh"), textOf(asMesh(grid(2, 3))));
      await user.preview.locator("tr", { hasText: "Triangle18" }).waitFor({ state: "attached" });
    });

    it("asks which field, shows odd names as text, and does not replace an edited result", async () => {
      writeFileSync(at("names.adapted.msh"), "edited");
      await user.rightClick("names.msh", "Adapt Mesh");
      await user.choose(/\$.?\(x\) <b>u<\/b>/);
      await user.page.getByRole("button", { name: "Keep Both" }).click();
      await user.preview.getByText("names.adapted-2.msh", { exact: true }).waitFor();
      await user.drawn();
      assert.equal(readFileSync(at("names.adapted.msh"), "utf8"), "edited");
      assert.equal(await user.preview.locator(".groups span").first().textContent(), ODD_NAMES.group);
      assert.equal(await user.preview.getByLabel("Colour by").locator("option:checked").textContent(), ODD_NAMES.field);
      assert.match(
        (await user.preview.locator("meta[http-equiv]").getAttribute("content"))!,
        /^default-src 'none'(?!.*unsafe)/,
      );
    });

    it("cancels from the form, which remembers its choices and copies them as a command", async () => {
      const files = readdirSync(at(""));
      await user.rightClick("square.msh", "Adapt Mesh With Options");
      await user.preview.locator("#function").fill("tanh(9 * x)");
      await user.preview.locator("#elements").fill("3000000");
      await user.preview.locator("button.primary").click();
      await user.preview.locator(".notices", { hasText: /derivatives|metric|remeshing/ }).waitFor();
      await user.preview.locator("button.secondary").click();
      await user.preview.locator("button.primary:enabled").waitFor();
      assert.deepEqual(readdirSync(at("")), files);

      await user.closeAll();
      await user.rightClick("square.msh", "Adapt Mesh With Options");
      await user.preview.locator("#factor").fill("2");
      await user.preview.getByText("Running", { exact: true }).click();
      await user.preview.locator("#passes").fill("3");
      await user.preview.getByLabel("Copy as a command line").click();
      const copied = await until(() => user.page.evaluate("navigator.clipboard.readText()"));
      assert.equal(copied, "anisomesh adapt square.msh --function 'tanh(9 * x)' --factor 2 --passes 3");
      await user.preview.locator("button.primary").click();
      await user.preview.getByText("Convergence").waitFor();
      assert.equal(await user.preview.locator("svg circle").count(), 4);
      appendFileSync(at("square.adapted.msh"), "\n");
      await user.preview.getByRole("tab", { name: "adapt" }).click();
      await user.preview.locator("button.primary").click();
      await user.page.getByText("square.adapted.msh has changed since it was written").waitFor();
      await user.page.keyboard.press("Escape");
    });

    it("opens a binary mesh in the preview, cuts it, and converts it", async () => {
      await user.open("binary cubé.msh");
      await user.drawn();
      const sum = async () => (await user.colouredShares()).reduce((a, b) => a + b);
      const whole = await sum();
      await user.preview.getByLabel("Cutting plane", { exact: true }).selectOption("x");
      await user.drawn();
      const cut = await sum();
      assert.ok(cut > 0.5 * whole && cut < 0.85 * whole);
      await user.rightClick("binary cubé.msh", "Convert Mesh");
      await user.choose("Gmsh 2.2");
      await user.acceptPath("binary cubé.converted.msh");
      await written("binary cubé.converted.msh");
      assert.equal(info(at("binary cubé.converted.msh")).format, "MSH 2.2, ASCII");
    });

    it("shows an error typed in a .geo, and adapts it on the true circle once that is mended", async () => {
      await user.open("disc.geo");
      await user.rightClick("disc.geo", "Preview Mesh");
      await user.drawn();
      await user.goToLine(10);
      await user.page.keyboard.insertText("Mesh.MeshSizeMax = fine;");
      await user.page.locator(".squiggly-error").waitFor();
      await user.preview.locator(".notices", { hasText: /line 10.*fine/ }).waitFor();
      await user.goToLine(1);
      await user.page.keyboard.insertText("fine = 0.1; ");
      await user.page.locator(".squiggly-error").waitFor({ state: "detached" });
      await user.rightClick("disc.geo", "Adapt Mesh");
      await user.preview.getByText("disc.adapted.msh", { exact: true }).waitFor();
      await user.drawn();
      const { points, blocks } = loadMesh(at("disc.adapted.msh")).mesh;
      const rim = blocks.flatMap(({ type, nodes }) => (type.dim === 1 ? [...nodes] : []));
      assert.ok(rim.length > 100);
      for (const node of rim) assert.ok(Math.abs(Math.hypot(points[3 * node], points[3 * node + 1]) - 1) < 1e-12);
      await user.command("File: Save All Files");
    });

    it("leads through the walkthrough, and asks before one input's result replaces another's", async () => {
      const walkthrough = user.page.locator(".tab", { hasText: /Walkthrough|Welcome/ });
      const step = async (title: string) => {
        // Newer versions of VS Code leave the walkthrough when its tab is clicked while in front.
        if ((await walkthrough.getAttribute("aria-selected")) !== "true") await walkthrough.click();
        await user.page.getByText(title, { exact: true }).click();
        await user.page.locator(".getting-started-step.expanded .monaco-button").click();
      };
      await user.command("Welcome: Open Walkthrough");
      await user.choose("Get started with anisomesh");
      await user.page.getByText("Open wake.msh").click();
      await user.page.locator(".codelens-decoration").getByText("Adapt").waitFor();
      await step("Adapt it");
      await written("anisomesh-examples/wake.adapted.msh");
      await step("Start from a geometry");
      await user.page.locator(".codelens-decoration").getByText("Adapt Mesh").click();
      await user.page.getByText("wake.adapted.msh was made from wake.msh").waitFor();
      await user.page.keyboard.press("Escape");
    });
  });

  it("asks nothing of the network", () => assert.deepEqual(host.outsideRequests, []));
});
