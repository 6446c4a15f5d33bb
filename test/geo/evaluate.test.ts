import assert from "node:assert/strict";
import { test } from "node:test";
import { readScript } from "../../server/src/jobs/geo/script.js";
import { assertFindings, OCC, polygon, scratchFolder, scriptOf, square } from "../support/scripts.js";

const file = scratchFolder();

test("expressions, lists, strings and control flow have Gmsh's values", () => {
  const cases: [string, unknown][] = [
    ["r = -2^2 + 2^-1 + 2^3^2;", 508.5],
    ["r = 7.9 % 4.5 + (1 < 2) + !0 + (0 ? 5 : 6) + 2 * 3 & 1;", 13],
    ["r[] = {Round(-2.5), Fmod(7.5, 2), Hypot(3, 4), Min(1, 2), Floor[1.5]};", [-2, 1.5, 5, 1, 1]],
    ["r[] = {1:3, 3:1, 0:1:0.5, -{1, 2}};", [1, 2, 3, 3, 2, 1, 0, 0.5, 1, -1, -2]],
    ["a[] = {5, 6, 7}; r() = {#a[], a[1], a[{2, 0}], 2 * a(), a, #none[]};", [3, 6, 7, 5, 10, 12, 14, 5, 0]],
    ["r[] = {1}; r[] += {2, 3}; r += 4; r[] -= {2}; r[4] = 9; r[0]++;", [2, 3, 4, 0, 9]],
    ["a[] = {1}; r[] = a[]; a[0] = 2;", [1]],
    ["r[] = Unique(Abs({3, -1, 1})); r[] += LinSpace(0, 1, 3);", [1, 3, 0, 0.5, 1]],
    ['For i In {1:2}\na~{i} = i * i;\nEndFor\nr[] = {a_1, a~{2}, i, S2N["a_2"]};', [1, 4, 3, 4]],
    ["r = 0; For (1:10:3)\nr++;\nEndFor\nFor i In {2:1}\nr = -1;\nEndFor", 4],
    ["If (0)\nr = 1;\nElseIf (Exists(q))\nr = 2;\nElse\nr = 3;\nEndIf", 3],
    ["Function Twice\nr *= 2;\nReturn\nr = 1; Call Twice; Call Twice;", 4],
    ['r = 1; DefineConstant[ r = 2, s = {3, Name "s"} ]; r += s + GetNumber("s") + DefineNumber[9, Name "s"];', 10],
    [
      'r = Sprintf("%g %g %g %03g %.2f %e%%", 0.1, 1e-7, 1234567, 7, 2.5, 12);',
      "0.1 1e-07 1.23457e+06 007 2.50 1.200000e+01%",
    ],
    ['r = StrCat(UpperCase(\'a\'), StrPrefix(StrRelative("x/y.geo")), StrSub("hello", 1, 2));', "Ayel"],
    [
      "Struct s::a [ Size 2, Items {4, 5} ]; r[] = {s::a.Size, s::a.Items(1), s::a, GetForced(s::a.No, 8)};",
      [2, 5, 1, 8],
    ],
    ["Mesh.CharacteristicLengthMax = 2; Mesh.MeshSizeMax *= 3; r = Mesh.MeshSizeMax;", 6],
    [
      `${square()}r[] = {Point{3}, Boundary{Curve{-1};}, Curve In BoundingBox{-1, -1, -1, 2, 0.5, 1}};`,
      [1, 1, 0, 2, 1, 1],
    ],
    ["r[] += {1};", [1]],
    [`r = 0${" + 1".repeat(5000)};`, 5000],
  ];
  for (const [text, expected] of cases) {
    assertFindings(text);
    assert.deepEqual(scriptOf(text).variables.get("r"), expected, text);
  }
});

test("a fault is reported once, on its line, with its cause", () => {
  const arc = (x: number) =>
    `Point(1) = {1, 0, 0}; Point(2) = {0, 0, 0}; Point(3) = {0, ${x}, 0};\nCircle(1) = {1, 2, 3};`;
  const cases: [string, RegExp][] = [
    [
      "lc = 1;\nPoint(1) = {0, 0, 0, Lc}; Point(2) = {1, 0, 0};\nLine(1) = {1, 2};",
      /^2 error unknown-name: Lc .*did you mean lc/,
    ],
    ["For i In {1:5}\na = b;\nEndFor", /^2 error unknown-name: b is not/],
    ["Call Nothing;", /macro Nothing is not defined/],
    ["a[] = {1}; b = a[1];", /error index: there is no item 1/],
    ["a = 1 / (2 - 2);", /division by zero/],
    ["Point(1) = {0,5, 0,25, 0, 0,1};", /expected \{x, y, z\}.*found 7 numbers/],
    [
      "Point(1) = {0, 0, 0};\nLine(1) = {1, 2};\nCurve Loop(1) = {1};\nPlane Surface(1) = {1};",
      /^2 error unknown-entity: Point 2/,
    ],
    [`${square()}Curve Loop(2) = {1, 2, 9};\nPlane Surface(2) = {2};`, /^5 error unknown-entity: Curve 9/],
    [`${square()}Physical Curve(1) = {5};`, /^5 warning unknown-entity: Curve 5/],
    [`${square()}Line(2) = {1, 3};`, /^5 error repeated-tag: Curve 2 is already defined, by line 2/],
    [`${square()}Physical Curve("a") = {1};\nPhysical Curve("a") = {2};`, /^6 error repeated-tag/],
    [`${square()}Curve Loop(2) = {1, 2, 3};\nPlane Surface(2) = {2};`, /^5 error open-loop: .*3 ends at Point 4/],
    [`${square()}Curve Loop(2) = {1, -2, 3, 4};`, /open-loop: .*did you mean 2\?/],
    [
      `${polygon("0 0, 1 1, 1 0, 0 1")}Plane Surface(1) = {1};`,
      /^4 error crossing: .*Curve 1 crosses Curve 3 at \(0.5, 0.5, 0\)/,
    ],
    [
      `${OCC}${polygon("0 0, 1 0, 1 1, 0 1")}Circle(5) = {0.9, 0.5, 0, 0.2}; Curve Loop(5) = {5}; Plane Surface(1) = {1, 5};`,
      /Curve 2 crosses Curve 5/,
    ],
    [`${square()}Extrude {0, 0, 1} { Surface{2}; }`, /^5 warning unknown-entity: Surface 2/],
    [arc(2), /^2 error arc: .*not equally far.*Point 1 is 1 away, and Point 3 is 2/],
    [arc(1.01), /^2 warning arc/],
    ["Point(1) = {0, 0, 0, -0.1};", /error size: .*-0.1/],
    [`${square()}MeshSize{1} = 0;`, /^5 warning size/],
    ["Mesh.MeshSizeMax = 0;", /error size/],
    ["Disk(1) = {0, 0, 0, 1};", /needs SetFactory/],
    ['Field[1].F = "1";', /Field 1 is not defined/],
    ['Error("n is %g", 2);', /error script: n is 2/],
  ];
  for (const [text, expected] of cases) assertFindings(text, expected);
});

test("curves that only touch do not cross, and a loop may come before its curves", () => {
  assertFindings(`Curve Loop(1) = {1, 2, 3};
    Point(1) = {0, 0, 0}; Point(2) = {0, 1, 0}; Point(3) = {1, 1, 0}; Point(4) = {1, 0, 0};
    Line(1) = {1, 4}; Line(2) = {4, 3}; Circle(3) = {3, 2, 1}; Plane Surface(1) = {1};`);
});

test("what cannot be evaluated is unknown, and causes no error", () => {
  const cut = `${OCC}Disk(1) = {0, 0, 0, 1}; Disk(2) = {1, 0, 0, 1};
    s[] = BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; };\n`;
  for (const rest of [
    "Physical Curve(1) = {7}; Line(20) = {8, 9}; Disk(2) = {5, 5, 0, 1};",
    "For i In {0:#s[] - 1}\nh~{i} = s[i]; Point(newp) = {i, 0, 0};\nEndFor\na = h_0;",
    "If (#s[] > 1)\nn = 1;\nElse\nn = 0;\nEndIf\nm = 1 / n;",
    "b[] = BoundingBox Surface{1}; Point(newp) = {b[0], b[1], 0};",
  ]) {
    assertFindings(cut + rest);
    assert.equal(scriptOf(cut + rest).unknown?.what, "BooleanDifference");
  }
  assertFindings(`${cut}a = typo;`, /^4 error unknown-name/);
  assertFindings('Merge "part.step"; Physical Volume(1) = {1};');
  assertFindings('Include "absent.geo"; Point(9) = {width, 0, 0}; Call Drill;', /warning include/);
});

test("Include reads from the including file's folder, and a cycle is an error", () => {
  file("sizes.geo", "h = 0.5;\nMacro Halve\nh /= 2;\nReturn");
  assert.equal(readScript(file("main.geo", 'Include "sizes.geo"; Call Halve;')).variables.get("h"), 0.25);
  file("b.geo", 'Include "a.geo";');
  assert.match(readScript(file("a.geo", 'Include "b.geo";')).findings[0].message, /includes itself/);
  assert.match(readScript(file("folder.geo", 'Include ".";')).findings[0].message, /cannot be read/);
});

test("whatever does not end is stopped with an error", () => {
  for (const text of [
    "For i In {1:2}\ni = 0;\nEndFor",
    "For i In {1:1e15}\nPoint(newp) = {i, 0, 0};\nEndFor",
    "For i In {1:1e15}\nField[newf] = Box;\nEndFor",
    "Macro A\nCall A;\nReturn\nCall A;",
    "a[] = {1:1e12};",
    "a[] = {1}; For i In {1:99}\na[] = {a[], a[]};\nEndFor",
    's = "ab"; For i In {1:99}\ns = StrCat(s, s);\nEndFor',
    `a = ${"(".repeat(10_000)}`,
    "If (1)\n".repeat(10_000),
    "Extrude {".repeat(10_000),
  ]) {
    assertFindings(text, /error limit/);
  }
});
