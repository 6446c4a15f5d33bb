// A long run: DOMAINS=2000 node scripts/test.js test/geo/mesher.test.ts
import assert from "node:assert/strict";
import { test } from "node:test";
import { meshObstacle } from "../../server/src/geo/mesher/obstacles.js";
import { meshPlanar } from "../../server/src/geo/mesher/planar.js";
import { checkGeometry } from "../../server/src/jobs/geo/check.js";
import { qualitySchema } from "../../server/src/jobs/options/quality.js";
import { elementQualities } from "../../server/src/quality/qualities.js";
import { SILENT } from "../../server/src/support/progress.js";
import { seeded } from "../support/random.js";
import {
  assertFindings,
  assertNear,
  elementsOf,
  lengthOf,
  OCC,
  polygon,
  scriptOf,
  signedArea,
  square,
  sum,
} from "../support/scripts.js";

function meshOf(text: string) {
  assertFindings(text);
  const script = scriptOf(text);
  assert.equal(meshObstacle(script), undefined);
  return meshPlanar(script, { mostElements: 1e6 }, SILENT);
}

const areaOf = (mesh: any, tag?: number) => sum(elementsOf(mesh, 2, tag).map(signedArea));
const worstOf = (mesh: any) => elementQualities(mesh, "icn").reduce((a, b) => (Math.abs(b) < a ? Math.abs(b) : a), 1);

/** The mean side of the triangles whose first corner is in a region. */
function sizeWhere(mesh: any, inside: (x: number, y: number) => boolean): number {
  const areas = elementsOf(mesh, 2)
    .filter(([[x, y]]) => inside(x, y))
    .map(signedArea);
  return Math.sqrt((4 / Math.sqrt(3)) * (sum(areas) / areas.length));
}

test("regions and holes are filled exactly, each turning as its loop does, and share their nodes", () => {
  const mesh = meshOf(`${polygon("0 0, 3 0, 3 2, 0 2", 0.2)}${polygon("0.5 0.5, 0.5 1.5, 1 1.5, 1 0.5", 0.1, 5)}
    ${polygon("2 0.5, 2.5 0.5, 2 1.5", 0.1, 9)}Plane Surface(1) = {1, 5, 9}; Plane Surface(2) = {5};`);
  assertNear(areaOf(mesh, 1), 5.25, 1e-12);
  assertNear(areaOf(mesh, 2), -0.5, 1e-12);
  assert.ok(elementsOf(mesh, 2, 1).every((triangle) => signedArea(triangle) > 0));
  assert.equal(new Set(elementsOf(mesh, 2).flat().map(String)).size, mesh.nodeTags.length);
  assert.ok(worstOf(mesh) > 0.7);
});

test("embedded curves and points are in the mesh, with their sizes", () => {
  const mesh = meshOf(`${square(0.2)}Point(5) = {0.2, 0.5, 0, 0.02}; Point(6) = {0.8, 0.5, 0, 0.02}; Line(5) = {5, 6};
    Point(7) = {0.5, 0.8, 0, 0.01}; Curve{5} In Surface{1}; Point{7} In Surface{1};`);
  const sides = elementsOf(mesh, 2).flatMap(([a, b, c]) => [
    [a, b],
    [b, c],
    [c, a],
  ]);
  const known = new Set(sides.map(String));
  assert.equal(elementsOf(mesh, 1, 5).filter((edge) => known.has(String(edge))).length, 30);
  assert.ok(Math.max(...sides.filter(([a]) => String(a) === "0.5,0.8,0").map(lengthOf)) < 0.02);
  assertNear(areaOf(mesh), 1, 1e-12);
});

test("sizes follow points, options and each kind of field", () => {
  const field = (kind: string, options: string) =>
    `Field[1] = ${kind}; ${options
      .split(";")
      .map((option) => `Field[1].${option.trim()};`)
      .join(" ")} Background Field = 1;`;
  const box = "VIn = 0.02; VOut = 1; XMin = 0.3; XMax = 0.7; YMin = 0.3; YMax = 0.7";
  const others = 'Field[2] = MathEval; Field[2].F = "0.02"; Field[3] = MathEval; Field[3].F = "F2 * 2";';
  const threshold = "IField = 2; LcMin = 0.02; LcMax = 0.2; DistMin = 0.2; DistMax = 0.5";
  const cases: [string, number][] = [
    ["MeshSize{:} = 0.03;", 0.03],
    ["Mesh.MeshSizeMax = 0.06; Mesh.MeshSizeFactor = 0.5;", 0.03],
    ["MeshSize{:} = 0.001; Mesh.CharacteristicLengthMin = 0.04;", 0.04],
    ["MeshSize{:} = 0.001; Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeMax = 0.04;", 0.04],
    [field("MathEval", 'F = "0.01 + 0.04 * x"'), 0.03],
    [field("Box", box), 0.02],
    [field("Ball", "VIn = 0.02; VOut = 1; XCenter = 0.5; YCenter = 0.5; Radius = 0.25"), 0.02],
    [
      `Point(5) = {0.5, 0.5, 0}; Field[2] = Distance; Field[2].PointsList = {5}; ${field("Threshold", threshold)}`,
      0.02,
    ],
    [`Line(5) = {1, 3}; Field[2] = Attractor; Field[2].EdgesList = {5}; ${field("Threshold", threshold)}`, 0.02],
    [others + field("Min", "FieldsList = {2, 3}"), 0.02],
    [others + field("Max", "FieldsList = {2, 3}"), 0.04],
    [others + field("Restrict", "InField = 3; SurfacesList = {1}"), 0.04],
  ];
  for (const [rest, size] of cases) {
    const measured = sizeWhere(
      meshOf(square(0.2) + rest),
      (x, y) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.12,
    );
    assert.ok(Math.abs(measured / size - 1) < 0.12, `${measured} for ${rest}`);
  }
  assert.equal(
    elementsOf(meshOf(square(0.2) + others + field("Restrict", "InField = 2; CurvesList = {2}")), 1, 2).length,
    50,
  );
  assert.equal(elementsOf(meshOf(`${OCC}Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeFromCurvature = 50;`), 1).length, 50);
});

test("Transfinite curves, surfaces and layers have the nodes that they ask for", () => {
  const lengths = (rest: string) => elementsOf(meshOf(square() + rest), 1, 1).map(lengthOf);
  lengths("Transfinite Curve{1} = 5 Using Progression 2;").forEach((length, i) =>
    assertNear(length, 2 ** i / 15, 1e-14),
  );
  lengths("Transfinite Curve{-1} = 5 Using Progression 2;").forEach((length, i) =>
    assertNear(length, 2 ** (3 - i) / 15, 1e-14),
  );
  for (const bump of [0.25, 4]) {
    const bumped = lengths(`Transfinite Curve{1} = 202 Using Bump ${bump};`);
    assertNear(bumped[0] / bumped[100], bump, 0.03 * bump);
  }
  for (const corners of ["", "= {2, 1, 4, 3} Alternate"]) {
    const grid = meshOf(
      `${square()}Transfinite Curve{1, 3} = 5; Transfinite Curve{2, 4} = 3; Transfinite Surface{1} ${corners};`,
    );
    assert.deepEqual(elementsOf(grid, 2).map(signedArea), Array(16).fill(1 / 16));
  }
  const layered = meshOf(
    "Point(1) = {0, 0, 0}; Extrude {1, 0, 0} { Point{1}; Layers{3}; } Extrude {0, 1, 0} { Curve{1}; Layers{{1, 2}, {0.5, 1}}; }",
  );
  assert.deepEqual(elementsOf(layered, 1, 3).map(lengthOf), [0.5, 0.25, 0.25]);
  assert.equal(elementsOf(layered, 2).length, 18);
  assert.throws(
    () => meshOf(`${square()}Transfinite Curve{1} = 3;\nTransfinite Surface{1};`),
    /line 6: opposite sides/,
  );
});

test("periodic curves have matching nodes, and their map", () => {
  for (const statement of ["Periodic Curve{2} = {-4};", "Periodic Curve{2} = {4} Translate {1, 0, 0};"]) {
    const { periodic, points } = meshOf(`${square(0.3)}MeshSize{1} = 0.02; ${statement}`);
    assert.deepEqual(
      periodic.map(({ dim, tag, masterTag }) => [dim, tag, masterTag]),
      [
        [0, 2, 1],
        [0, 3, 4],
        [1, 2, 4],
      ],
    );
    const { pairs, affine } = periodic[2];
    assert.deepEqual(affine, [1, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
    assert.ok(pairs.length > 16);
    for (let i = 0; i < pairs.length; i += 2) assertNear(points[3 * pairs[i] + 1], points[3 * pairs[i + 1] + 1], 1e-15);
  }
  assert.throws(
    () => meshOf(`${square()}Periodic Curve{2} = {4} Translate {2, 0, 0};`),
    /does not carry Curve 4 onto Curve 2/,
  );
});

test("scale, place and plane do not change the mesh's quality", () => {
  const count = elementsOf(meshOf(square(0.05)), 2).length;
  for (const moved of [
    `${polygon("0 0, 1e-9 0, 1e-9 1e-9, 0 1e-9", 5e-11)}Plane Surface(1) = {1};`,
    `${square(5e7)}Dilate {{0, 0, 0}, 1e9} { Surface{1}; }`,
    `${square(0.05)}Translate {5e5, 6e6, 30} { Surface{1}; }`,
    `${square(0.05)}Rotate {{1, 2, 3}, {0, 0, 1}, 1} { Surface{1}; }`,
  ]) {
    const mesh = meshOf(moved);
    assertNear(elementsOf(mesh, 2).length, count, 0.03 * count);
    assert.ok(worstOf(mesh) > 0.75, moved);
  }
});

test("a thin ring whose coarse edges would cross gets finer ones", () => {
  const ring = `${OCC}Circle(1) = {0, 0, 0, 1}; Circle(2) = {0, 0, 0, 0.99, 0.4, 0.4 + 2 * Pi}; MeshSize{:} = 5;
    Curve Loop(1) = {1}; Curve Loop(2) = {2}; Plane Surface(1) = {1, 2};`;
  assertNear(areaOf(meshOf(ring)), Math.PI * (1 - 0.99 ** 2), 0.004);
});

test("seeded star-shaped domains with holes and uneven sizes are filled exactly", () => {
  for (let seed = 0; seed < Number(process.env.DOMAINS ?? 15); seed++) {
    const random = seeded(seed);
    const star = (count: number, radius: number, first: number) => {
      const corners = Array.from({ length: count }, (_, i) => {
        const [angle, reach] = [(2 * Math.PI * (i + 0.9 * random())) / count, radius * (0.5 + 0.5 * random())];
        return [reach * Math.cos(angle), reach * Math.sin(angle), 0];
      });
      const area = sum(corners.map((corner, i) => signedArea([[0, 0], corner, corners[(i + 1) % count]])));
      return { area, text: polygon(corners.map((corner) => corner.join(" ")).join(","), "", first) };
    };
    const [outer, hole] = [star(6 + Math.floor(20 * random()), 1, 1), star(5, 0.25, 100)];
    const sizes = [1, 2, 3, 4, 100].map((tag) => `MeshSize{${tag}} = ${10 ** (-2.5 * random())};`).join(" ");
    const mesh = meshOf(`${outer.text}${hole.text}Plane Surface(1) = {1, 100}; ${sizes}`);
    assertNear(areaOf(mesh), outer.area - hole.area, 1e-12);
    assert.ok(
      elementsOf(mesh, 2).every((triangle) => signedArea(triangle) > 0),
      `seed ${seed}`,
    );
  }
});

const checked = (text: string) =>
  checkGeometry("/nowhere/test.geo", text, qualitySchema.parse({}))
    .diagnostics.map(({ line, severity, code, message }) => `${line} ${severity} ${code}: ${message}`)
    .join("\n");

test("poor elements are reported on the statement that causes them", () => {
  assert.equal(checked(square(0.1)), "");
  assert.match(
    checked(`${polygon("0 0, 1 0, 1 0.02", 0.1)}Plane Surface(1) = {1};`),
    /^2 warning poor-element: .*in Surface 1, with SICN 0.0/,
  );
  const nick =
    "Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1e-4, 0}; Point(4) = {0, 1, 0};\nLine(1) = {1, 2};\nLine(2) = {2, 3};\nLine(3) = {3, 4}; Line(4) = {4, 1}; Curve Loop(1) = {1:4}; Plane Surface(1) = {1};";
  assert.match(checked(nick), /^3 warning poor-element: .*Curve 2 has an edge far shorter/m);
  assert.match(checked(`${square(0.005)}Transfinite Curve{1} = 2;`), /^5 warning poor-element: .*edges of Curve 1/m);
});

test("sizes that would make a billion elements are refused on their statement, and bad fields are named", () => {
  const cases: [string, RegExp][] = [
    [square(1e-5), /^1 error too-fine: .*about 2e\+10 elements/],
    [`${square()}Mesh.MeshSizeMax = 1e-5;`, /^5 error too-fine/],
    [`${square()}Transfinite Curve{:} = 1e9;`, /^5 error too-fine/],
    [`${square(1e-3)}Extrude {0, 0, 1} { Surface{1}; }`, /^1 error too-fine/],
    [`${OCC}Box(1) = {0, 0, 0, 1, 1, 1};\nMeshSize{ PointsOf{ Volume{:}; } } = 1e-3;`, /^3 error too-fine/],
    [
      `${square()}Field[1] = Ball; Field[1].VIn = 1e-6; Field[1].Radius = 0.2;\nBackground Field = 1;`,
      /^6 error too-fine/,
    ],
    [`${square()}Field[1] = MathEval; Field[1].F = "x - 0.5";\nBackground Field = 1;`, /^6 warning size: .*positive/],
    [`${square()}Field[1] = MathEval;\nField[1].F = "0.1 +"; Background Field = 1;`, /^6 warning field/],
    [`${square()}Field[1] = Min; Field[1].FieldsList = {1}; Background Field = 1;`, /depends on itself/],
    [`${square()}Point(5) = {2, 2, 0}; Point{5} In Surface{1};`, /^4 warning crossing: .*lies outside/],
  ];
  for (const [text, expected] of cases) assert.match(checked(text), expected);
});
