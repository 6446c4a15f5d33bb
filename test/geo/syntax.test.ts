import assert from "node:assert/strict";
import { test } from "node:test";
import { assertFindings, findingsOf, scriptOf, square } from "../support/scripts.js";

test("a slip is named where it stands, and blames nothing after it", () => {
  const cases: [string, RegExp][] = [
    ["a = 1\nb = a;", /^1 error missing-semicolon/],
    ["Point(1) = {0, 0, 0}\nPoint(2) = {1, 0, 0};\nLine(1) = {1, 2};", /^1 error missing-semicolon/],
    [
      "Point(1) = {0, 0, 0;\nPoint(2) = {1, 0, 0};\nLine(1) = {1, 2};",
      /^1 error syntax: expected ',' or '}', but found ';'/,
    ],
    ["a = ;\nb = 2 * a;", /^1 error syntax: expected a value/],
    ["a =\nPoint(1) = {0, 0, 0};", /^2 error syntax/],
    [`${square()}Physical Surface(“plate”) = {1};`, /^5 error curly-quote: curly quotes/],
    ["a = −1;", /dash, not a minus sign/],
    ["a =\u00a01;", /unusual space \(U\+00A0\)/],
    ["é = 1;", /unexpected character é/],
    ['s = "open;', /string is never closed/],
    ["a = 1;\n/* open", /^2 .*comment is never closed/],
    ["Length = 2;", /Length is a word of Gmsh's language/],
    ["For i In {1:3}\na = i;", /^1 .*For is never closed with EndFor/],
    ["If (1)\nFor i In {1:2}\nEndIf", /^2 .*For is never closed/],
    ["For i In {1 3}\na = i;\nEndFor\nb = a;", /^1 error syntax/],
    ["a = 1;\nEndIf", /^2 .*EndIf without If/],
    [`${square()}Extrude {0, 0, 1} {\nSurface{1};\nLayers{;\nRecombine;\n}`, /^7 error syntax/],
    [`${square()}Translate {1, 0, 0} { Surface{1}; };`, /^5 error syntax: expected a statement, but found ';'/],
    ["a = 1.5D-3;", /warning fortran-exponent: .*1.5e-3/],
  ];
  for (const [text, expected] of cases) assertFindings(text, expected);
});

test("each broken statement is reported, and the others still run", () => {
  const text = "a = 1 +;\nPoint(1) = {0, 0, 0};\nLine(1 = {1, 2};\nPoint(2) = {1, 0, 0};";
  assertFindings(text, /^1 error/, /^3 error/);
  assert.equal(scriptOf(text).model.all(0).length, 2);
});

test("what Gmsh would skip unread is only a warning", () => {
  assertFindings("If (0)\nnot a statement\nEndIf", /^2 warning syntax/);
  assertFindings("Abort;\nnotes, to the end", /^2 warning syntax/);
});

test("the statements that we do not carry out are still read", () => {
  const text = `${square()}
    View "comments" { T2(10, -10, 0){"a"}; SP(0, 0, 0){1}; };
    Color Red { Surface{1}; } Recursive Color {1, 2, 3} { Curve{1}; } Hide {:} Show "*";
    General.Color.Background = White; View[0].ColorTable = {Red, {0, 0, 1}}; Mesh.Algorithm = 6;
    Plugin(Crack).Dimension = 1; Plugin(Crack).Run; Homology(1) {{1}, {}}; Smoother Surface{1} = 3;
    DefineConstant[ n = {1, Choices{0 = "no", 1 = "yes"}, Name "a/n", Min 0, Max 1, ReadOnly}, m ];
    Characteristic Length {1:4} = 0.1; Transfinite Line "*" = 3 Using Bump 2; Mesh 2; Save "a.msh";`;
  assert.deepEqual(findingsOf(text), []);
});
