// A long run: MUTATIONS=100000 node scripts/test.js test/geo/mutation.test.ts
import assert from "node:assert/strict";
import { test } from "node:test";
import { TextDocument } from "vscode-languageserver-textdocument";
import { meshObstacle } from "../../server/src/geo/mesher/obstacles.js";
import { meshPlanar } from "../../server/src/geo/mesher/planar.js";
import { firstError } from "../../server/src/jobs/geo/script.js";
import { geoLanguage } from "../../server/src/language/geo/index.js";
import { InputError } from "../../server/src/support/errors.js";
import { SILENT } from "../../server/src/support/progress.js";
import { seeded } from "../support/random.js";
import { OCC, scriptOf, square } from "../support/scripts.js";

const MUTATIONS = Number(process.env.MUTATIONS ?? 300);

const SEEDS = [
  `${square(0.5)}Point(5) = {0.5, 0.5, 0}; Point{5} In Surface{1}; Periodic Curve{2} = {4} Translate {1, 0, 0};
    Field[1] = Distance; Field[1].CurvesList = {1}; Field[2] = MathEval; Field[2].F = "0.3 + F1"; Background Field = 2;
    Physical Curve("a", 3) = {1:3}; Physical Curve("a") -= {2}; Mesh.MeshSizeFactor = 2;`,
  `${square()}Transfinite Curve{:} = 3 Using Progression 1.2; Transfinite Surface{1} = {1, 2, 3, 4} Left;
    o[] = Extrude {0, 1, 0} { Curve{3}; Layers{{1, 2}, {0.5, 1}}; }; Symmetry {1, 0, 0, 0} { Duplicata { Surface{o[1]}; } }
    Recursive Delete { Surface{o[1]}; } Coherence; b() = CombinedBoundary { Surface{:}; };`,
  `Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0}; Point(4) = {-1, 0, 0}; Point(5) = {0, -1, 0};
    Circle(1) = {2, 1, 3}; Ellipse(2) = {3, 1, 2, 4}; Spline(3) = {4, 5, 2}; BSpline(4) = {2:5, 2};
    Nurbs(5) = {2:4} Knots {0, 0, 0, 1, 1, 1} Order 2; Line Loop(1) = {1:3}; Plane Surface(1) = {1}; Mesh.MeshSizeMin = 0.6;`,
  `${OCC}Disk(1) = {0, 0, 0, 2, 1}; Rectangle(2) = {3, 0, 0, 1, 1, 0.2}; Circle(20) = {0, 0, 0, 1, 0, Pi}; MeshSize{:} = 1;`,
  `DefineConstant[ n = {2, Name "n", Choices{1 = "a"}} ]; Struct s::t [ A 1, B {1, 2} ]; l[] = LinSpace(0, 1, 3);
    Macro M\nv~{n} = #l[] > 1 ? l[1] ^ 2 : s::t.B(0); l[{0, 1}] += {1, 2};\nReturn
    For i In {1:n}\nIf (i % 2)\nCall M;\nElseIf (!Exists(q))\nPrintf(StrCat("%g", Sprintf("%.1f", i)), v_2);\nElse\ni++;\nEndIf\nEndFor`,
  `${square()}e[] = Extrude {{0, 1, 0}, {0, 0, 0}, 1} { Surface{1}; }; Surface Loop(9) = {1, e[0]}; Volume(9) = {9};
    x[] = BoundingBox Curve{1}; BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{9}; }; Include "none.geo";`,
].map((text) => text.match(/\w+(?:\.\d+)?|"[^"]*"|\s+|./g)!);

const ODD = [
  "0",
  "-1",
  "1",
  "2",
  "3",
  "0.5",
  "1e308",
  "1e-300",
  "Sqrt(-1)",
  "{}",
  "{:}",
  '"*"',
  "“",
  "\0",
  "/*",
  "constructor",
  "__proto__",
  "toString",
];

function mutated(seed: string[], random: () => number): string {
  const pieces = [...seed];
  const anywhere = (list: unknown[]) => Math.floor(random() * list.length);
  for (let edits = 1 + Math.floor(3 * random() ** 2); edits > 0; edits--) {
    const [at, kind] = [anywhere(pieces), random()];
    const number = pieces.findIndex((piece, i) => i >= at && /^\d/.test(piece));
    const other = SEEDS[anywhere(SEEDS)];
    if (kind < 0.45 && number >= 0) pieces[number] = ODD[anywhere(ODD.slice(0, 11))];
    else if (kind < 0.6) pieces.splice(at, 1 + Math.floor(8 * random() ** 3));
    else if (kind < 0.75) pieces[at] = ODD[anywhere(ODD)];
    else if (kind < 0.9) pieces[at] = other[anywhere(other)];
    else pieces.splice(at, 0, ...other.slice(anywhere(other)).slice(0, 30 * random()));
  }
  return pieces.join("");
}

test("a damaged script ends in a mesh or a located error, and the editor still answers", async () => {
  const random = seeded(5);
  let [refused, meshed] = [0, 0];
  for (let i = 0; i < MUTATIONS; i++) {
    const text = mutated(SEEDS[i % SEEDS.length], random);
    try {
      const document = TextDocument.create("file:///nowhere/test.geo", "geo", 1, text);
      const analysis = await geoLanguage(document, { path: "/nowhere/test.geo", openText: () => undefined } as any);
      assert.ok(analysis.problems.every(({ line }) => line! >= 1 && line! <= document.lineCount));
      const position = document.positionAt(Math.floor(random() * text.length));
      for (const feature of ["hover", "definition", "references", "completions", "symbols", "foldingRanges"])
        (analysis as any)[feature](position);
      const script = scriptOf(text);
      if (firstError(script)) refused++;
      else if (!meshObstacle(script)) {
        assert.ok(meshPlanar(script, { mostElements: 2000 }, SILENT).points.every(Number.isFinite));
        meshed++;
      }
    } catch (cause) {
      if (!(cause instanceof InputError && cause.place.line)) throw new Error(`mutation ${i}: ${text}`, { cause });
    }
  }
  assert.ok(refused > MUTATIONS / 4 && meshed > MUTATIONS / 20);
});
