import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import type { CodeAction, DocumentSymbol, FoldingRange, Location } from "vscode-languageserver";
import { asMesh, grid } from "../support/grids.js";
import { LanguageClient, type OpenText } from "../support/languageClient.js";
import { MEDIT, MSH_2, MSH_4, mshText, nodeData, textOf } from "../support/mshText.js";

const NAME = "<script>$(x) *a*|b";
const PLATE = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
2
1 7 "wall"
2 8 "${NAME}"
$EndPhysicalNames
$Entities
0 1 1 0
1 0 0 0 4 0 0 1 7 0
1 0 0 0 4 3 0 1 8 0
$EndEntities
$Nodes
1 4 10 40
2 1 0 4
10
20
30
40
0 0 0
4 0 0
4 3 0
0 3 0
$EndNodes
$Elements
2 3 5 20
1 1 1 1
5 10 20
2 1 2 2
6 10 20 30
20 10 30 40
$EndElements
${[0, 1].map((step) => `$NodeData\n1\n"p"\n1\n${step / 2}\n3\n${step}\n1\n4\n10 0\n20 ${step}.25\n30 0\n40 0\n$EndNodeData`).join("\n")}
$ElementData
1
"k"
0
3
0
1
2
6 1e-9
20 2
$EndElementData
`;

let client: LanguageClient;
let opened = 0;
const open = (text: string, extension = "msh") => client.open(`${opened++}.${extension}`, text);
const codes = ({ diagnostics }: OpenText) => diagnostics.map(({ code }) => code);
const hover = async (file: OpenText, marked: string): Promise<string | undefined> =>
  (await file.ask("hover", { position: file.at(marked) }))?.contents.value.replaceAll("&emsp;", "");
const fixes = (file: OpenText): Promise<CodeAction[]> =>
  file.ask("codeAction", { range: file.diagnostics[0].range, context: { diagnostics: file.diagnostics } });

async function applyFix(file: OpenText, title: RegExp): Promise<void> {
  const offered = (await fixes(file)).find((action) => title.test(action.title));
  const { edit }: CodeAction = offered?.edit
    ? offered
    : await client.connection.sendRequest("codeAction/resolve", offered);
  await file.edit(edit!.changes![file.document.uri]);
}

describe("a mesh in the editor", { timeout: 120_000 }, () => {
  before(async () => void (client = await new LanguageClient().start()));
  after(async () => assert.equal(await client.stop(), 0));

  test("diagnostics follow the typing, and go when the file is closed", async () => {
    const file = await open(PLATE.replaceAll("\n", "\r\n"));
    assert.deepEqual(file.diagnostics, []);
    const [inverted] = await file.replace("20 10 30 40", "20 10 40 30");
    assert.deepEqual(
      [inverted.code, inverted.severity, file.textIn(inverted.range)],
      ["inverted-element", 1, "20 10 40 30"],
    );
    void file.replace("10 40 30", "10 40");
    void file.replace("20 10 40", "20 10 3x 40");
    await file.replace("3x", "31");
    assert.deepEqual(codes(file), ["unknown-node"]);
    assert.deepEqual(await file.close(), []);
  });

  test("a document without a file is known by its language", async () => {
    const file = await client.open("untitled:Untitled-1", mshText("0 0, 1 0, 2 0", "2: 1 2 3"), "msh");
    assert.deepEqual(codes(file), ["degenerate-element"]);
    await file.close();
  });

  test("hover tells of an element, and shows names as text", async () => {
    const file = await open(PLATE);
    const text = (await hover(file, "|6 10 20 30"))!;
    assert.match(text, /^\*\*Triangle 6\*\* · 3 nodes · surface 1 · group /);
    assert.ok(text.includes(String.raw`\<script\>\$\(x\) \*a\*\|b`));
    // The 3-4-5 triangle has radii 1 and 2.5, and a mean ratio of 4 sqrt 3 times 6 over 50.
    for (const piece of [
      "Area 6 · edges 3 to 5",
      "| SICN | SIGE | Gamma |",
      "\n| 0.831384 |",
      "| 0.8 | 36.87° to 90°",
      "| k | 1e-9 |",
    ])
      assert.ok(text.includes(piece), `${piece} in ${text}`);
    assert.match((await hover(file, "|20 10 30 40"))!, /Triangle 20/);
    assert.match((await hover(file, "\n|6 1e-9"))!, /Triangle 6/);
    assert.equal(await hover(file, "2 1 |2 2"), undefined);
  });

  test("hover tells of a node wherever it is named, with the values of the step at hand", async () => {
    const file = await open(PLATE);
    for (const marked of ["6 10 2|0 30", "\n|4 0 0\n", "\n10\n|20\n"])
      assert.match(
        (await hover(file, marked))!,
        /Node 20\*\* at \(4, 0, 0\)[^]*In 1 element · group .*wall[^]*p at time 0\.5 \| 1\.25/,
      );
    assert.match((await hover(file, "|20 0.25"))!, /p at time 0 \| 0\.25/);
  });

  test("hover gives the quality and edge lengths of a curved element in the metric", async () => {
    const rows = new Array(6).fill("1 0 0 0 1e4 0 0 0 1");
    const nodes = "0 0, 1 0, .5 .0086603, .5 -.001, .75 .0043301, .25 .0043301";
    const file = await open(mshText(nodes, "9: 1 2 3 4 5 6", nodeData("metric", rows)));
    assert.deepEqual(file.diagnostics, []);
    // A parabola with a chord of 1 and a rise of 0.1 is 1.026 long.
    assert.match(
      (await hover(file, "|1 9 2"))!,
      /order 2[^]*\| In the metric \|[^]*quality 0\.9\d+, edge lengths 1 to 1\.03/,
    );
    assert.match((await hover(file, "|2 1 0 0"))!, /sizes 1 × 0\.01/);
  });

  test("a node's definition and its elements are found, in each format", async () => {
    for (const format of [MSH_2, MSH_4, MEDIT]) {
      const file = await open(textOf(asMesh(grid(2, 1)), format), format.kind === "medit" ? "mesh" : "msh");
      const position = file.at("1 2 |4");
      const [definition]: Location[] = await file.ask("definition", { position });
      assert.match(file.textIn(definition.range), /^(4 )?1 1 0$/);
      const uses: Location[] = await file.ask("references", {
        position: definition.range.start,
        context: { includeDeclaration: false },
      });
      assert.deepEqual(
        uses.map(({ range }) => [file.textIn(range), range.start.line - position.line]),
        [
          ["4", 0],
          ["4", 1],
        ],
      );
    }
  });

  test("the outline and the folds go by section and group", async () => {
    const file = await open(PLATE);
    const outline = (symbols: DocumentSymbol[]): unknown[] =>
      symbols.flatMap(({ name, detail, children = [] }) => [
        [name, detail].filter(Boolean).join(": "),
        ...outline(children),
      ]);
    assert.deepEqual(outline(await file.ask("documentSymbol")), [
      ...["$MeshFormat", "$PhysicalNames", "$Entities", "$Nodes: 4 nodes", "$Elements: 3 elements"],
      ...[
        '"wall" (7): 1 line',
        `"${NAME}" (8): 2 triangles`,
        "$NodeData: p, time 0",
        "$NodeData: p, time 0.5",
        "$ElementData: k",
      ],
    ]);
    const folds: FoldingRange[] = await file.ask("foldingRange");
    const endOf = (marked: string) => folds.find(({ startLine }) => startLine === file.at(marked).line)?.endLine;
    assert.equal(endOf("$Nodes"), file.at("$EndNodes").line - 1);
    assert.equal(endOf("2 1 2 2"), file.at("20 10 30 40").line);

    const medit = await open(textOf(asMesh(grid(2, 1)), MEDIT), "mesh");
    assert.deepEqual(outline(await medit.ask("documentSymbol")).slice(-3), [
      "Vertices: 4 nodes",
      "Triangles: 2 elements",
      "reference 1: 2 triangles",
    ]);
  });

  test("the lens gives Adapt, Preview and the counts", async () => {
    const file = await open(PLATE);
    assert.deepEqual(
      (await file.ask("codeLens")).map(({ command }: any) => Object.values(command)),
      [
        ["Adapt", "anisomesh.adapt", [file.document.uri]],
        ["Preview", "anisomesh.preview", [file.document.uri]],
        ["4 nodes · 2 triangles · 2 fields · SICN 0.83 at worst, 0.83 on average", ""],
      ],
    );
  });

  test("a fix reorients one curved element or all, in each format", async () => {
    const cells = grid(3, 1, 2);
    for (const at of [0, 30])
      cells.nodes.set(
        [0, 2, 1, 3, 6, 5, 4, 7, 9, 8].map((i) => cells.nodes[at + i]),
        at,
      );
    for (const format of [MSH_2, MSH_4, MEDIT]) {
      const extension = format.kind === "medit" ? "mesh" : "msh";
      const [one, all] = [
        await open(textOf(asMesh(cells), format), extension),
        await open(textOf(asMesh(cells), format), extension),
      ];
      await applyFix(one, /^Reorient tetrahedron 1$/);
      assert.deepEqual(codes(one), ["inverted-element"]);
      await applyFix(all, /^Reorient all 2 /);
      assert.equal(all.document.getText(), textOf(asMesh(grid(3, 1, 2)), format));
    }
  });

  test("a fix turns the copies that MSH 2 makes for each group, and refuses a text that has changed", async () => {
    const file = await open(mshText("0 0, 1 0, 1 1, 0 1", "2: 1 3 2, 2: 1 4 3, 2 2: 1 3 2, 2 2: 1 4 3"));
    const [stale] = await fixes(file);
    await applyFix(file, /^Reorient these 2 /);
    assert.equal(file.document.getText(), mshText("0 0, 1 0, 1 1, 0 1", "2: 1 2 3, 2: 1 3 4, 2 2: 1 2 3, 2 2: 1 3 4"));
    await assert.rejects(client.connection.sendRequest("codeAction/resolve", stale), /has changed/);
  });

  test("a fix untangles curved elements by their inner nodes, or says why it cannot", async () => {
    const bent = grid(2, 3, 2, (x, y) => [x, y === 0 && x === 0.5 ? 0.12 : y, 0]);
    for (const format of [MSH_2, MSH_4, MEDIT]) {
      const file = await open(textOf(asMesh(bent), format), format.kind === "medit" ? "mesh" : "msh");
      assert.deepEqual(codes(file), ["invalid-element"]);
      await applyFix(file, /^Untangle/);
      assert.ok(file.diagnostics.every(({ severity }) => severity !== 1));
      assert.ok(file.document.getText().includes("0.5 0.12"));
    }
    const lone = await open(mshText("0 0, 1 0, 0 1, .5 .3, .5 .5, 0 .5", "9: 1 2 3 4 5 6"));
    await assert.rejects(applyFix(lone, /^Untangle/), /cannot mend/);
  });

  test("thresholds come from the settings, and a poor element offers to improve the mesh", async () => {
    const file = await open(PLATE);
    client.quality = { minGamma: 0.9, minAngle: "acute" };
    file.diagnostics = await client.diagnosticsAfter(file.document.uri, "workspace/didChangeConfiguration", {
      settings: null,
    });
    assert.deepEqual(codes(file), ["poor-quality", "poor-quality"]);
    assert.deepEqual(
      (await fixes(file)).map(({ command }) => command?.command),
      ["anisomesh.improve"],
    );
    assert.deepEqual(
      client.messages.map((message) => message.split(" is ")[0]),
      ["The setting anisomesh.quality.minAngle"],
    );
  });
});

test("a client that cannot ask for edits later gets them at once", { timeout: 60_000 }, async () => {
  client = await new LanguageClient().start(false);
  try {
    const file = await open(PLATE.replace("20 10 30 40", "20 10 40 30"));
    const [{ edit }] = await fixes(file);
    assert.deepEqual(await file.edit(edit!.changes![file.document.uri]), []);
  } finally {
    await client.stop();
  }
});
