// The packed extension in a real VS Code. Chromium draws in software here, so a graphics card does better.
import { statSync } from "node:fs";
import { join } from "node:path";
import { saveMesh } from "../../server/src/jobs/files.js";
import { asMesh, grid } from "../../test/support/grids.js";
import { MSH_4 } from "../../test/support/mshText.js";
import { Host, needsHost } from "../../test/vscode/host.js";
import { Workbench } from "../../test/vscode/workbench.js";
import type { Row } from "../row.js";

async function seconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** As VS Code itself reports it, with the loading of the code. */
async function activation(user: Workbench): Promise<number> {
  await user.command("Developer: Show Running Extensions");
  const entry = user.page.locator(".runtime-extensions-editor .monaco-list-row", {
    hasText: /anisomesh.*Activation: \d+/,
  });
  const milliseconds = Number(/Activation: (\d+)/.exec(await entry.innerText())![1]);
  await user.closeAll();
  return milliseconds;
}

export async function run(): Promise<Row[]> {
  const { skip } = needsHost();
  if (skip) return [{ label: `skipped: ${skip}`, value: NaN, unit: "" }];
  const host = new Host();
  try {
    await host.start();
    const folder = host.folder("bench");
    saveMesh(join(folder, "cube.msh"), asMesh(grid(3, 56)), MSH_4);
    const user = new Workbench(await host.newPage());
    await user.page.goto(host.urlOf(folder));
    await user.file("cube.msh").waitFor();
    await user.page.waitForTimeout(5000);
    const activated = await activation(user);
    await user.rightClick("cube.msh", "Preview Mesh");
    const drawing = await seconds(() => user.drawn());
    const cutting = await seconds(async () => {
      await user.preview.getByLabel("Cutting plane", { exact: true }).selectOption("x");
      await user.drawn();
    });
    return [
      { label: "the .vsix", value: statSync(host.vsix).size / 1e6, unit: "MB", limit: "under 5" },
      { label: "activation", value: activated, unit: "ms", limit: "under 200" },
      {
        label: "from Preview Mesh to 1,053,696 tetrahedra on the screen, server not yet started",
        value: drawing,
        unit: "s",
      },
      { label: "cutting them", value: cutting, unit: "s" },
    ];
  } finally {
    await host.stop();
  }
}
