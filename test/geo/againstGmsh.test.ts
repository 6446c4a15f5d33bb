// A long run: SCRIPTS=2000 node scripts/test.js test/geo/againstGmsh.test.ts
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";
import { groupMembers } from "../../server/src/geo/evaluate/groups.js";
import { pathOf } from "../../server/src/geo/model/entities.js";
import { readScript } from "../../server/src/jobs/geo/script.js";
import { needsPython, PYTHON } from "../support/programs.js";
import { seeded } from "../support/random.js";
import { OCC, polygon, scratchFolder, scriptOf, square } from "../support/scripts.js";

const SCRIPTS = Number(process.env.SCRIPTS ?? 25);
const MANUAL = "/usr/share/doc/gmsh-doc/doc/gmsh";
const file = scratchFolder();
const gmsh = needsPython("gmsh");

/** Compares the files that we evaluate fully with Gmsh's models of them, and counts those that Gmsh accepts. */
function compare(paths: string[], curveTolerance = 1e-9): number {
  const scripts = paths.map((path) => readScript(path));
  const output = execFileSync(PYTHON, [join(import.meta.dirname, "gmshModel.py"), ...paths], {
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  const models = output
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line));
  assert.equal(models.length, paths.length);
  scripts.forEach(({ model, groups, groupNames, findings, unknown, inexact, trees }, i) => {
    const theirs = models[i];
    const label = `${paths[i]}\n${trees[0].root.source.text.slice(0, 2000)}`;
    if (theirs.error) return;
    assert.deepEqual(
      findings.filter(({ severity }) => severity === "error").map(({ message }) => message),
      [],
      label,
    );
    if (unknown) return;
    assert.deepEqual(
      [0, 1, 2, 3].map((dim) => model.all(dim).map(({ tag }) => tag)),
      theirs.tags,
      label,
    );
    const near = (ours: Float64Array, other: number[], tolerance: number) =>
      assert.ok(
        Math.hypot(...other.map((value, axis) => value - ours[axis])) <= tolerance * model.extent,
        `${ours} is not ${other} in ${label}`,
      );
    model.all(0).forEach(({ position }, k) => near(position, theirs.points[k], 1e-12));
    if (!inexact)
      model
        .all(1)
        .forEach((curve, k) => near(pathOf(curve).at(0.3, new Float64Array(3)), theirs.curves[k], curveTolerance));
    const ours = groups.map((group) => {
      const { dim, tag } = group;
      const members = [...new Set(groupMembers(model, group).map(({ entity }) => entity.tag))].sort((a, b) => a - b);
      return [dim, tag, groupNames.find((name) => name.dim === dim && name.tag === tag)?.name ?? "", members] as const;
    });
    assert.deepEqual(
      ours.filter((group) => group[3].length).sort((a, b) => a[0] - b[0] || a[1] - b[1]),
      theirs.groups,
      label,
    );
  });
  return models.filter((model) => !model.error).length;
}

test("every kind of curve, primitive and extrusion is Gmsh's", gmsh, () => {
  const points = "For i In {1:9}\nPoint(i) = {i, Sin(i), i / 7};\nEndFor\n";
  const texts = [
    `${points}For n In {2:9}\nBSpline(newl) = {1:n}; Spline(newl) = {1:n}; Bezier(newl) = {1:n}; Line(newl) = {n:1};\nEndFor
      Spline(newl) = {1:5, 1}; BSpline(newl) = {1:5, 1}; Nurbs(newl) = {1:4} Knots {0, 0, 0, 0.5, 1, 1, 1} Order 2;`,
    `Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {Sqrt(2), Sqrt(0.5), 0}; Point(4) = {-2, 0, 0}; Point(5) = {0, -1, 0};
      Ellipse(1) = {2, 1, 2, 3}; Ellipse(2) = {5, 1, 2, 4}; Circle(3) = {2, 1, 4}; Circle(4) = {4, 1, 2};
      Translate {0, 0, 1} { Duplicata { Curve{-1, 2, 3}; } }`,
    `${OCC}Rectangle(1) = {0, 0, 0, -2, 1}; Rectangle(news) = {3, 0, 0, 2, 1, 0.2}; Disk(news) = {0, 5, 0, 2, 1};
      Circle(newl) = {0, 0, 1, 1, 2}; Ellipse(newl) = {0, 0, 2, 2, 1, 2, 1}; Point(newp) = {9, 9, 9};
      Circle(newl) = {0, 0, 3, 1, 2, 1}; Ellipse(newl) = {0, 0, 4, 2, 1, 2};`,
    `${OCC}${polygon("0 0, 1 0, 0 1")}Curve Loop(7) = {3, 2, 1}; Plane Surface(1) = {7}; Line(newl) = {1, 2};`,
    `${square()}Extrude {{0, 1, 0}, {0, 0, 0}, Pi / 3} { Surface{1}; }`,
    `${square()}o[] = Extrude {{0, 0, 1}, {0, 0, 1}, {2, 0, 0}, 1} { Surface{1}; }; Physical Surface("far") = {o[0], o[2]};`,
  ];
  for (const text of texts) assert.equal(scriptOf(text).unknown, undefined);
  assert.equal(compare(texts.map((text, i) => file(`kinds${i}.geo`, `${text}\n`))), texts.length);
});

/**
 * Copies, moves and extrusions on a grid, so that much coincides. What they list shows in the places of new points.
 * There is one Delete at most: after a second, Gmsh 4.8 still lists some of the points that its kernel has removed.
 */
function randomScript(seed: number): string {
  const random = seeded(seed);
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  let text = `Geometry.OldNewReg = ${pick([1, 1, 0])};\n${square()}`;
  for (let step = 0; step < 5; step++) {
    const dim = pick([0, 1, 1, 2, 2]);
    const word = ["Point", "Curve", "Surface"][dim];
    const entity = pick(scriptOf(text).model.all(dim));
    if (!entity) continue;
    const shape = `{ ${word}{${dim === 1 ? pick(["", "-"]) : ""}${entity.tag}}; }`;
    const shift = pick(["{1, 0, 0}", "{0, -1, 0}", "{0, 0, 1}"]);
    const turn = `{${shift}, {0, 0, 0}, Pi / 2}`;
    const made = pick([
      `Extrude ${shift} ${shape}`,
      `Extrude ${turn} ${shape}`,
      `Translate ${shift} { Duplicata ${shape} }`,
      `Rotate ${turn} { Duplicata ${shape} }`,
      `Symmetry {1, 0, 0, 0} { Duplicata ${shape} }`,
    ]);
    text +=
      random() < 0.15 && !text.includes("Delete")
        ? `${pick(["", "Recursive "])}Delete ${shape}\n`
        : `o[] = ${made}; Point(newp) = {o[0], o[#o[] - 1], 9 + ${step} + #o[] / 10};\n`;
    if (random() < 0.3) text += `Physical ${word}("g${step}") = {${entity.tag}};\n`;
  }
  return text;
}

test("seeded scripts of copies and extrusions get Gmsh's tags and places", gmsh, () => {
  const paths = Array.from({ length: SCRIPTS }, (_, seed) => file(`random${seed}.geo`, randomScript(seed)));
  assert.ok(compare(paths) > SCRIPTS / 2);
});

test(
  "the scripts of Gmsh's manual get no error, and Gmsh's models",
  { skip: gmsh.skip || (!existsSync(MANUAL) && "gmsh-doc is not installed") },
  () => {
    for (const folder of ["tutorial", "demos"])
      cpSync(join(MANUAL, folder), file(folder), {
        recursive: true,
        filter: (path) => !/\.(stp|step|stl|pos|py|jl|cpp)(\.gz)?$/.test(path),
      });
    const names = () =>
      readdirSync(file(""), { recursive: true, encoding: "utf8" }).filter((name) => /^(tutorial|demos)/.test(name));
    for (const name of names().filter((name) => name.endsWith(".gz")))
      writeFileSync(file(name.slice(0, -3)), gunzipSync(readFileSync(file(name))));
    const paths = names()
      .filter((name) => name.endsWith(".geo"))
      .map((name) => file(name));
    const scripts = paths.map((path) => readScript(path));
    scripts.forEach(({ findings }, i) =>
      assert.deepEqual(
        findings.filter(({ severity }) => severity === "error").map(({ message }) => message),
        [],
        paths[i],
      ),
    );
    // Scripts that post-process are not handed to Gmsh, which would run their commands.
    const plain = paths.filter(
      (path, i) =>
        !scripts[i].unknown &&
        scripts[i].omissions.every(({ what }) => what === "quadrilaterals") &&
        !/post_processing|t[89]\.geo/.test(path),
    );
    // One of them copies an arc whose ends are not quite equally far from its centre.
    assert.ok(compare(plain, 1e-5) >= 20);
  },
);
