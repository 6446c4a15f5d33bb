import assert from "node:assert/strict";
import { test } from "node:test";
import { TextDocument } from "vscode-languageserver-textdocument";
import { meshingProblems } from "../../server/src/jobs/geo/check.js";
import { qualitySchema } from "../../server/src/jobs/options/quality.js";
import { STATEMENT_HELP, usageOf } from "../../server/src/language/geo/help.js";
import { geoLanguage } from "../../server/src/language/geo/index.js";
import { toDiagnostic } from "../../server/src/lsp/diagnostics.js";
import { findingsOf, polygon, square } from "../support/scripts.js";

const URI = "file:///model/main.geo";

/** Opens a text whose cursor is marked with ‸, beside the other open files. */
async function open(marked: string, others: Record<string, string> = {}) {
  const document = TextDocument.create(URI, "geo", 1, marked.replace("‸", ""));
  const workers = { run: async (_: string, args: any[]) => meshingProblems(args[0], args[1], args[2]) };
  const host = {
    path: "/model/main.geo",
    settings: qualitySchema.parse({}),
    workers,
    openText: (path: string) => others[path],
  };
  const analysis: any = await geoLanguage(document, host as any);
  return { document, analysis, at: document.positionAt(marked.indexOf("‸")) };
}

async function ask(feature: string, marked: string, ...rest: unknown[]) {
  const { analysis, at } = await open(marked);
  return analysis[feature](at, ...rest);
}

const hover = async (marked: string) => (await ask("hover", marked))?.contents.value.replaceAll("\\", "");
const places = (locations: any[]) => locations.map(({ range: { start } }) => `${start.line}:${start.character}`);
const labels = async (marked: string) => (await ask("completions", marked)).map(({ label }: any) => label);

test("hover gives the value at that place, the entity behind a tag, and help", async () => {
  assert.equal(await hover("a = 1; b = ‸a; a = 2;"), "a = **1**");
  assert.equal(await hover("‸a[] = {1, 2}; a[] += 3; a[0] = 9;"), "a = **{1, 2}**");
  assert.match(await hover("a[] = {1:20}; b = ‸a[0]; a[] += 3;"), /11, 12, … \(20 in all\)/);
  assert.equal(await hover(`${square()}p = ne‸wp;`), "newp = **5**\n\nThe next free tag for a point.");
  assert.match(
    await hover(`${square()}o‸[] = Extrude {0, 0, 1} { Surface{1}; };`),
    /o = \*\*\{26, 1, 13, 17, 21, 25\}/,
  );
  assert.equal(await hover(`${square(0.1)}Line(9) = {1, ‸3};`), "**Point 3**: (1, 1, 0), size 0.1, from line 1");
  assert.match(
    await hover(`${square()}c = 2; Physical Curve("*wall*") = {c‸};`),
    /c = .*Curve 2.*Line from Point 2 to Point 3, length 1, in Physical Curve "\*wall\*"/s,
  );
  assert.match(await hover(`${square()}Line Lo‸op(2) = {1:4};`), /Curve Loop\(tag\) = \{curves\};.*closed chain/s);
  assert.match(await hover("Mesh.Characteristic‸LengthMax = 2;"), /= \*\*2.*No edge is longer/s);
  assert.match(await hover("a = Rand(1); b = ‸a;"), /only Gmsh/);
  assert.equal(await hover("// a Poi‸nt\na = 1;"), undefined);
  assert.doesNotMatch((await ask("hover", 's = "[x](command:run)"; t = ‸s;')).contents.value, /[^\\]\]\(/);
});

test("definitions and references follow variables, macros and tags", async () => {
  assert.deepEqual(places(await ask("definition", "a = 1;\na = 2;\nb = ‸a;\na = 3;")), ["1:0"]);
  assert.deepEqual(places(await ask("definition", "M = 1;\nMacro M\nReturn\nCall ‸M;")), ["1:6"]);
  const text =
    "Point(1) = {0, 0, 0};\nPoint(2) = {1, 0, 0};\nLine(2) = {1, ‸2};\nMeshSize{1:2} = 2;\nPhysical Curve(2) = {2};";
  assert.deepEqual(places(await ask("definition", text)), ["1:0"]);
  assert.deepEqual(places(await ask("references", text, true)), ["1:6", "2:14", "3:9"]);
  assert.deepEqual(places(await ask("references", text, false)), ["2:14", "3:9"]);
  assert.deepEqual(
    places(await ask("definition", `${square()}Extrude {0, 0, 1} { Surface{1}; }\nPhysical Surface(1) = {2‸6};`)),
    ["4:0"],
  );
});

test("rename reaches included files and code that does not run, and refuses a name that will not do", async () => {
  const text =
    'Include "sizes.geo";\nIf (0)\nb = h;\nEndIf\nColor Red { Point{h}; } c = ‸h; // h\nMesh.h = 1; s = "h";';
  const { document, analysis, at } = await open(text, { "/model/sizes.geo": "h = 1;" });
  const { changes } = analysis.rename(at, "size");
  assert.equal(
    TextDocument.applyEdits(document, changes[URI]),
    text.replace("= h", "= size").replace("{h}", "{size}").replace("‸h", "size"),
  );
  assert.deepEqual(places(changes["file:///model/sizes.geo"]), ["0:0"]);
  for (const name of ["c", "Line", "Pi", "2a"]) assert.throws(() => analysis.rename(at, name), { name: "InputError" });
  await assert.rejects(ask("rename", "a‸~{1} = 1; b = a_1;", "z"), /cannot be renamed safely/);
  assert.equal(await ask("prepareRename", "Me‸sh.Algorithm = 1;"), undefined);
});

test("completion offers what fits the place", async () => {
  const items = await ask("completions", `width = 2;\n${square()}Po‸`);
  assert.match(items.find(({ label }: any) => label === "Point").insertText, /^Point\(\$\{1:5\}\)/);
  assert.equal(items.find(({ label }: any) => label === "width").detail, "2");
  assert.ok((await labels("Mesh.‸")).includes("MeshSizeMax"));
  assert.ok((await labels("Field[1] = ‸")).includes("Threshold"));
  assert.ok((await labels("Field[3] = Ball;\nField[3].R‸")).includes("Radius"));
  const firstDetail = async (rest: string) => (await ask("completions", square() + rest))[0].detail;
  assert.match(await firstDetail("Line(5) = {1, ‸"), /^Point 1/);
  assert.match(await firstDetail("Plane Surface(5) = {‸"), /^Curve Loop 1/);
  assert.match(await firstDetail('Physical Line("a") = {‸'), /^Curve 1/);
  assert.match(await firstDetail("Translate {1, 0, 0} { Surface{‸"), /^Surface 1/);
  assert.deepEqual(await labels('a = "Po‸'), []);
});

test("every snippet is a statement", () => {
  for (const [, snippet] of Object.values(STATEMENT_HELP)) {
    const text = usageOf(snippet).replace("...", "");
    assert.deepEqual(
      findingsOf(text).filter((finding) => /syntax|semicolon/.test(finding)),
      [],
      text,
    );
  }
});

test("the outline nests what blocks hold, and blocks fold", async () => {
  const text = 'n = 2; n = 3;\nMacro Dot\n  Point(newp) = {n, 0, 0};\n  n++;\nReturn\nPhysical Point("a") = {};‸';
  const names = (symbols: any[]): unknown[] =>
    symbols.map(({ name, children }) => (children ? [name, names(children)] : name));
  assert.deepEqual(names(await ask("symbols", text)), ["n", ["Macro Dot", ["Point(newp)"]], 'Physical Point("a")']);
  assert.deepEqual(await ask("foldingRanges", text), [{ startLine: 1, endLine: 3 }]);
});

test("quick fixes mend quotes, semicolons and exponents", async () => {
  const { document, analysis } = await open("s = “a”;\nb = 2\nc = 1d3;");
  const diagnostics = analysis.problems.map((problem: any) => toDiagnostic(problem, "/model/main.geo", document));
  const edits = analysis.codeActions(undefined, diagnostics).flatMap(({ edit }: any) => edit.changes[URI]);
  assert.equal(TextDocument.applyEdits(document, edits), 's = "a";\nb = 2;\nc = 1e3;');
});

test("a crossing is reported once: at once in a small model, and later in a large one", async () => {
  const bow = `${polygon("0 0, 1 1, 1 0, 0 1")}Plane Surface(1) = {1};\n`;
  for (const [text, expected] of [
    [bow, [1, 0]],
    [`${bow}For i In {5:300}\nLine(i) = {1, 2};\nEndFor`, [0, 1]],
  ] as const) {
    const { analysis } = await open(text);
    assert.deepEqual([analysis.problems.length, (await analysis.slowProblems()).length], expected);
  }
});

test("poor elements come later, from the editor's text of an included file", async () => {
  const { analysis } = await open('Include "wedge.geo";\nPlane Surface(1) = {1};', {
    "/model/wedge.geo": polygon("0 0, 1 0, 1 0.02"),
  });
  assert.deepEqual(analysis.problems, []);
  const [{ code, file, line }] = await analysis.slowProblems();
  assert.deepEqual([code, file, line], ["poor-element", "/model/wedge.geo", 2]);
});
