import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { allowPrograms } from "../../server/src/external/run.js";
import { adapt } from "../../server/src/jobs/adapt.js";
import { check } from "../../server/src/jobs/check.js";
import { loadMesh } from "../../server/src/jobs/files.js";
import { previewGeometry } from "../../server/src/jobs/geo/picture.js";
import { meshGeometry } from "../../server/src/jobs/mesh.js";
import { exportMetric } from "../../server/src/jobs/metric.js";
import { SILENT } from "../../server/src/support/progress.js";
import { needsGmsh } from "../support/programs.js";
import { assertNear, elementsOf, OCC, polygon, scratchFolder, signedArea, square, sum } from "../support/scripts.js";

const file = scratchFolder();
const gmsh = needsGmsh();
const builtIn = { mesher: "builtin" } as const;
const wave = { function: ["sin(3 * x) * y"], passes: 1, threads: 1 };
const DISC = `${OCC}Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.4;`;
const resultOf = ({ output }: { output: string }) => loadMesh(output).mesh;
const offSphere = (elements: number[][][]) =>
  Math.max(...elements.flat().map((place) => Math.abs(Math.hypot(...place) - 1)));

test("only the elements of groups are saved, under their names and in the script's format", async () => {
  const text = `${square(0.3)}Point(9) = {5, 5, 0}; Physical Curve("inlet", 7) = {4}; Physical Surface("plate") = {1};
    Recombine Surface{1}; Mesh.MshFileVersion = 2.2;`;
  const report = await meshGeometry(file("plate.geo", text), builtIn);
  assert.equal(report.output, file("plate.msh"));
  assert.deepEqual(report.warnings, ["line 6 asks for quadrilaterals, but the built-in mesher makes triangles"]);
  const { mesh, format } = loadMesh(report.output);
  assert.deepEqual(format, { kind: "msh", version: "2.2", binary: false });
  assert.deepEqual(mesh.groupNames, [
    { dim: 1, tag: 7, name: "inlet" },
    { dim: 2, tag: 8, name: "plate" },
  ]);
  assert.deepEqual(
    [0, 1, 2].map((dim) => elementsOf(mesh, dim).length),
    [0, 4, report.elements],
  );
  assert.ok(mesh.points.every((value) => value <= 1));
});

test("a mesh that is saved while its script is being meshed is kept", async () => {
  const stage = (name: string) => void (name === "meshing" && file("raced.msh", "edited"));
  const { output } = await meshGeometry(file("raced.geo", square(0.5)), builtIn, { ...SILENT, stage });
  assert.deepEqual([output, readFileSync(file("raced.msh"), "utf8")], [file("raced-2.msh"), "edited"]);
});

test("a script gives the same mesh however its text is saved", async () => {
  const text = `// Größe\nh = 2.5e-1;\n${square("h")}Physical Surface("café") = {1};\n`;
  const expected = readFileSync((await meshGeometry(file("plain.geo", text), builtIn)).output);
  const variants = [
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    Buffer.from(text, "latin1"),
    text.replaceAll(", ", ",\t").replaceAll("\n", "  \n\n").trimEnd(),
    text.replace("e-1", "D-1"),
  ];
  const byGmsh = async (path: string) => readFileSync((await meshGeometry(path, { mesher: "gmsh" })).output);
  const expectedOfGmsh = gmsh.skip ? undefined : await byGmsh(file("plain.geo"));
  for (const [i, variant] of variants.entries()) {
    const path = file(i % 2 ? `variant ${i}.GEO` : `variant ${i}.geo`, variant);
    assert.deepEqual(readFileSync((await meshGeometry(path, builtIn)).output), expected, `variant ${i}`);
    if (expectedOfGmsh) assert.deepEqual(await byGmsh(path), expectedOfGmsh, `variant ${i}`);
  }
});

test("every boundary node of a disc is on the circle: meshed, adapted, curved and with --shape", async () => {
  const disc = file("disc.geo", DISC);
  const coarse = (await meshGeometry(disc, builtIn)).output;
  for (const report of [
    await meshGeometry(disc, { ...builtIn, meshOrder: 3, output: file("cubic.msh") }),
    await adapt(disc, { ...builtIn, ...wave, elements: 1500 }),
    await adapt(disc, { ...builtIn, ...wave, elements: 300, meshOrder: 2, output: file("quadratic.msh") }),
    await adapt(coarse, { ...builtIn, ...wave, elements: 1500, shape: disc, output: file("shaped.msh") }),
  ]) {
    const edges = elementsOf(resultOf(report), 1);
    assert.ok(new Set(edges.flat().map(String)).size > 40);
    assert.ok(offSphere(edges) < 1e-12, `${report.output}: ${offSphere(edges)}`);
  }
  await assert.rejects(
    adapt(coarse, { ...wave, shape: file("other.geo", square()), output: file("no.msh") }),
    /other.geo: no boundary of the mesh lies on/,
  );
});

test("a shallow corner survives adaptation, though no group holds its curves", async () => {
  const roof = file(
    "roof.geo",
    `${polygon("0 0, 2 0, 2 1, 1.3 1.05, 0 1", 0.2)}Plane Surface(1) = {1}; Physical Surface(1) = {1};`,
  );
  const mesh = resultOf(await adapt(roof, { ...builtIn, ...wave, elements: 60 }));
  assertNear(sum(elementsOf(mesh, 2).map(signedArea)), 2.05, 1e-13);
  assert.equal(elementsOf(mesh, 1).length, 0);
});

test("opening, checking, previewing and the built-in mesher run nothing and write nothing", async () => {
  const text = `${square()}SystemCall "touch '${file("ran")}'"; Mesh 2; Save "saved.msh"; Printf("a") > "printed"; CreateDir "made";`;
  const path = file("busy.geo", text);
  const before = readdirSync(file(""));
  assert.equal((await check(path)).errors, 0);
  const { points, curves, mesh } = previewGeometry(path);
  assert.deepEqual([points[2], curves[0].line, mesh!.blocks.length], [{ tag: 3, line: 1, position: [1, 1, 0] }, 2, 9]);
  assert.deepEqual(readdirSync(file("")), before);
  assert.match((await meshGeometry(path, builtIn)).warnings.join(), /SystemCall, which is not carried out/);
  assert.deepEqual(readdirSync(file("")).sort(), [...before, "busy.msh"].sort());
});

test("without Gmsh, a script that needs it is told what needs it and how to get it", async (context) => {
  const cube = file("cube.geo", `${square()}Extrude {0, 0, 1} { Surface{1}; }`);
  await assert.rejects(
    meshGeometry(cube, { gmsh: file("absent") }),
    /cube.geo, line 5: Volume 1 needs Gmsh.*apt install gmsh/,
  );
  await assert.rejects(meshGeometry(cube, builtIn), /--mesher builtin/);
  allowPrograms(false);
  context.after(() => allowPrograms(true));
  await assert.rejects(meshGeometry(cube), /trusted workspace/);
  assert.equal((await meshGeometry(file("flat.geo", square()))).mesher, "builtin");
  assert.ok(!existsSync(file("cube.msh")));
});

test(
  "Gmsh meshes unsaved text beside what it includes, saves nothing else, and its errors have lines",
  gmsh,
  async () => {
    file("base.geo", square(0.5));
    const path = file("block.geo", "// not yet saved");
    const text = 'Include "base.geo";\nExtrude {0, 0, 1} { Surface{1}; }\nMesh 3; Save "stray.msh"; Exit;';
    const before = readdirSync(file(""));
    const { mesher, dimension } = await meshGeometry(path, { text });
    assert.deepEqual([mesher, dimension], ["gmsh", 3]);
    assert.deepEqual(readdirSync(file("")).sort(), [...before, "block.msh"].sort());
    const wrong = `${OCC}Box(1) = {0, 0, 0, 1, 1, 1};\nBooleanUnion{ Volume{1}; }{ Volume{7}; }\n`;
    await assert.rejects(meshGeometry(path, { text: wrong }), {
      name: "InputError",
      message: /block.geo, line [34]: Gmsh: .*7/,
    });
    const uneven = `${square()}Transfinite Curve{1} = 3; Transfinite Surface{1};`;
    await assert.rejects(meshGeometry(path, { text: uneven }), /block.geo, line 4: Gmsh: Surface 1 cannot be meshed/);
  },
);

test("what only Gmsh can build adapts on its true shape", gmsh, async () => {
  const ball = resultOf(
    await adapt(file("ball.geo", `${OCC}Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.7;`), {
      ...wave,
      elements: 1500,
    }),
  );
  assert.ok(offSphere(elementsOf(ball, 2)) < 1e-5, String(offSphere(elementsOf(ball, 2))));
  const cut = `${OCC}Rectangle(1) = {-2, -2, 0, 4, 4}; Disk(2) = {0, 0, 0, 1}; BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }`;
  const plate = resultOf(
    await adapt(file("cut.geo", `${cut} Recombine Surface{1}; Mesh.SubdivisionAlgorithm = 1;`), {
      ...wave,
      elements: 1000,
    }),
  );
  assert.ok(offSphere(elementsOf(plate, 1).filter(([place]) => Math.hypot(...place) < 1.5)) < 1e-12);
});

test("Gmsh takes an exported metric as its background view", gmsh, async () => {
  const path = file("sized.geo", square(0.1));
  await exportMetric(path, { ...builtIn, function: ["x^2 + y^2"], elements: 3000, output: file("metric.pos") });
  const user = file("user.geo", `${square()}Merge "metric.pos";\nBackground Mesh View[0];\nMesh.Algorithm = 7;\n`);
  execFileSync("gmsh", [user, "-2", "-v", "0"]);
  assertNear(elementsOf(loadMesh(file("user.msh")).mesh, 2).length, 3000, 900);
});

for (const mesher of ["builtin", "gmsh"] as const) {
  test(
    `periodic maps are true of nodes that Mesh.ScalingFactor has moved: ${mesher}`,
    mesher === "gmsh" ? gmsh : {},
    async () => {
      for (const motion of ["{2} = {-4} Translate {1, 0, 0}", "{2} = {-1} Rotate {{0, 0, 1}, {1, 0, 0}, -Pi / 2}"]) {
        const script = file("scaled.geo", `${square(0.3)}Periodic Curve${motion}; Mesh.ScalingFactor = 1e-3;`);
        const meshed = await meshGeometry(script, { mesher });
        for (const { output } of [meshed, await adapt(meshed.output, { elements: 60, threads: 1 })]) {
          // From the text, as our reader would mend the maps.
          const maps = readFileSync(output, "utf8")
            .split("$Periodic")[1]
            .match(/^16( \S+){16}/gm)!;
          for (const map of maps) assertNear(Number(map.split(" ")[4]), 1e-3, 1e-14);
        }
      }
    },
  );
}
