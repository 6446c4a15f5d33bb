// The language server as the extension uses it: typing in a large mesh, hovering during an adaptation, a huge file.
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { CancellationTokenSource } from "vscode-languageserver";
import { saveMesh } from "../../server/src/jobs/files.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { JOB_REQUEST } from "../../server/src/protocol/index.js";
import { asMesh, grid } from "../../test/support/grids.js";
import { LanguageClient, type OpenText } from "../../test/support/languageClient.js";
import { MSH_4, textOf } from "../../test/support/mshText.js";
import type { Row } from "../row.js";

/** Bent, so that the coordinates have all their digits. */
function bentMesh(dim: number, n: number, thickness = 1): Mesh {
  return asMesh(grid(dim, n, 1, (x, y, z) => [Math.exp(x), thickness * (Math.sin(y) + x / 7), z && z + (y * y) / 9]));
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** From the keystroke to its diagnostics: the median of five. */
async function afterAnEdit(file: OpenText): Promise<number> {
  const place = file.at("$EndElements");
  const times = [];
  for (let edit = 0; edit < 5; edit++)
    times.push(await milliseconds(() => file.edit([{ range: { start: place, end: place }, newText: " " }])));
  return times.sort((a, b) => a - b)[2];
}

function job(
  client: LanguageClient,
  name: string,
  path: string,
  args: unknown[],
  cancel = new CancellationTokenSource(),
) {
  return client.connection.sendRequest(
    JOB_REQUEST,
    { id: 0, name, args: [{ path, trusted: false }, ...args] },
    cancel.token,
  );
}

async function duringAnAdaptation(client: LanguageClient, file: OpenText): Promise<Row[]> {
  const [path, cancel] = [join(client.folder, "cube.msh"), new CancellationTokenSource()];
  saveMesh(path, bentMesh(3, 20), MSH_4);
  const options = { function: ["tanh(40 * (x - 2 * y))"], elements: 2_000_000 };
  let ended = false;
  const adapting = job(client, "adapt", path, [options, `${path}.out.msh`], cancel)
    .catch(String)
    .finally(() => (ended = true));
  const last = file.at("$EndElements").line;
  let slowest = 0;
  for (let hover = 1; hover <= 40; hover++) {
    await pause(100);
    const position = { line: last - 1000 * hover, character: hover % 2 ? 0 : 12 };
    slowest = Math.max(slowest, await milliseconds(() => file.ask("hover", { position })));
  }
  if (ended) throw new Error(`the adaptation ended too soon: ${await adapting}`);
  cancel.cancel();
  return [
    { label: "slowest of 40 hovers during an adaptation", value: slowest, unit: "ms", limit: "under 50" },
    { label: "cancelling that adaptation", value: await milliseconds(() => adapting), unit: "ms", limit: "under 1000" },
  ];
}

async function millionElements(client: LanguageClient, label: string, mesh: Mesh): Promise<Row[]> {
  const path = join(client.folder, "million.msh");
  saveMesh(path, mesh, MSH_4);
  const checking = () => job(client, "checkQuality", path, [{}]);
  const sending = () => job(client, "scene", path, [{}]);
  const seconds = async (work: () => Promise<unknown>) => (await milliseconds(work)) / 1000;
  const together = await seconds(() => Promise.all([checking(), sending()]));
  return [
    { label: `${label}, checked and sent to the preview, a worker each`, value: together, unit: "s", limit: "under 5" },
    { label: "  checking alone", value: await seconds(checking), unit: "s" },
    { label: "  the preview alone", value: await seconds(sending), unit: "s" },
  ];
}

export async function run(): Promise<Row[]> {
  const client = await new LanguageClient("ipc").start();
  const rows: Row[] = [];
  try {
    for (const [label, mesh] of [
      ["100,352 triangles", bentMesh(2, 224)],
      ["105,456 tetrahedra", bentMesh(3, 26)],
      ["105,456 tetrahedra stretched 1,000 times", bentMesh(3, 26, 1e-3)],
    ] as const) {
      const file = await client.open("typed.msh", textOf(mesh, MSH_4));
      rows.push({
        label: `diagnostics after an edit, ${label}`,
        value: await afterAnEdit(file),
        unit: "ms",
        limit: "under 500",
      });
      if (label.includes("stretched")) rows.push(...(await duringAnAdaptation(client, file)));
      await file.close();
    }
    rows.push(...(await millionElements(client, "1,002,528 triangles", bentMesh(2, 708))));
    rows.push(...(await millionElements(client, "1,053,696 tetrahedra", bentMesh(3, 56))));
    return rows;
  } finally {
    await client.stop();
  }
}
