import assert from "node:assert/strict";
import { test } from "node:test";
import { Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { qualitySchema } from "../../server/src/jobs/options/quality.js";
import { JOBS } from "../../server/src/jobs/workers/jobs.js";
import { meshLanguage } from "../../server/src/language/mesh/index.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { InputError } from "../../server/src/support/errors.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid } from "../support/grids.js";
import { MEDIT, MSH_2, MSH_4, textOf } from "../support/mshText.js";
import { seeded } from "../support/random.js";

const host = {
  path: "untitled.msh",
  settings: qualitySchema.parse({ minGamma: 0.1, minAngle: 5 }),
  workers: { run: async (name: string, args: unknown[]) => (JOBS as any)[name](SILENT, ...args) },
  openText: () => undefined,
};

function withMetric(mesh: Mesh): Mesh {
  const values = mesh.nodeTags.map(() => 0.3);
  return { ...mesh, fields: [{ kind: "node", name: "metric", components: 1, steps: [{ index: 0, time: 0, values }] }] };
}

const TYPED = ["", "", "0", "1", "2", "3", "9", "-1", "0.4", "1e300", "1e-320", "nan", "x", "\n", "$Nodes", "#"];

test("whatever is typed, every feature answers, with places that are in the text", async () => {
  const random = seeded(11);
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  const texts = [grid(2, 2), grid(2, 1, 2), grid(3, 1), grid(3, 1, 2)].flatMap((cells) =>
    [MSH_2, MSH_4, MEDIT].map((format) => textOf(withMetric(asMesh(cells)), format)),
  );
  for (let trial = 0; trial < 300; trial++) {
    const pieces = pick(texts).split(/(\s+)/);
    for (let slip = 0; slip <= trial % 3; slip++) pieces[Math.floor(random() * pieces.length)] = pick(TYPED);
    const document = TextDocument.create("untitled:a", "msh", 1, pieces.join(""));
    const holds = (condition: unknown) => assert.ok(condition, `trial ${trial}:\n${document.getText()}`);
    const inText = (row: number) => row >= 0 && row < document.lineCount;

    const analysis = await meshLanguage(document, { ...host, signal: new AbortController().signal });
    for (const { line = 1, message } of analysis.problems) holds(inText(line - 1) && !/undefined/.test(message));
    if (!analysis.hover) continue;
    for (let line = 0; line < document.lineCount; line++) {
      const position = { line, character: Math.floor(12 * random()) };
      holds(!/undefined/.test(JSON.stringify(analysis.hover(position) ?? "")));
      for (const { range } of [...analysis.definition!(position), ...analysis.references!(position, true)])
        holds(inText(range.start.line));
    }
    for (const { range, children = [] } of analysis.symbols!())
      holds(
        children.every((child) => child.range.start.line >= range.start.line && child.range.end.line <= range.end.line),
      );
    holds(analysis.foldingRanges!().every(({ startLine, endLine }) => inText(startLine) && inText(endLine)));
    holds(analysis.codeLenses!().every(({ command }) => !/NaN/.test(command!.title)));
    for (const action of analysis.codeActions!(Range.create(0, 0, document.lineCount, 0), []))
      if (action.data) await analysis.resolveCodeAction!(action).catch((error) => holds(error instanceof InputError));
  }
});
