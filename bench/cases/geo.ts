// Typing in a long .geo, and meshing half a million triangles against Gmsh.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { meshGeometry } from "../../server/src/jobs/mesh.js";
import { LanguageClient } from "../../test/support/languageClient.js";
import { scratch } from "../command.js";
import type { Row } from "../row.js";

const EDITS = 15;

/** 2,000 lines: a plate with 110 round holes, each filled by a surface that may be extruded. */
function longScript(extruded: boolean): string {
  const lines = ["h = 0.1; r = 0.3; holes[] = {};"];
  for (let hole = 0; hole < 110; hole++) {
    lines.push(
      `// Hole ${hole}`,
      `x = ${hole % 11}; y = ${Math.floor(hole / 11)};`,
      "p = newp; c = newl;",
      "Point(p) = {x, y, 0, h};",
    );
    for (let k = 1; k <= 4; k++)
      lines.push(`Point(p + ${k}) = {x + r * Cos(${k} * Pi / 2), y + r * Sin(${k} * Pi / 2), 0, h};`);
    for (let k = 1; k <= 4; k++) lines.push(`Circle(c + ${k}) = {p + ${k}, p, p + ${(k % 4) + 1}};`);
    lines.push("l = newll;", "Curve Loop(l) = {c + 1:c + 4};", "holes[] += l;", "s = news; Plane Surface(s) = {l};");
    if (extruded)
      lines.push("out[] = Extrude {0, 0, 1} { Surface{s}; };", `Physical Volume("pin ${hole}") = {out[1]};`);
    else lines.push(`Physical Curve("rim ${hole}") = {c + 1:c + 4};`, `Physical Surface("pin ${hole}") = {s};`);
  }
  lines.push("p = newp; c = newl;");
  ["-1, -1", "11, -1", "11, 10", "-1, 10"].forEach((place, k) => lines.push(`Point(p + ${k}) = {${place}, 0, h};`));
  for (let k = 0; k < 4; k++) lines.push(`Line(c + ${k}) = {p + ${k}, p + ${(k + 1) % 4}};`);
  lines.push("l = newll; Curve Loop(l) = {c:c + 3};", "Plane Surface(news) = {l, holes[]};");
  return `${lines.join("\n")}${"\n".repeat(2000 - lines.length)}`;
}

async function typing(extruded: boolean): Promise<Row[]> {
  const client = await new LanguageClient("ipc").start();
  try {
    const file = await client.open("long.geo", longScript(extruded));
    const place = file.at("holes[] = {}");
    const times: number[] = [];
    for (let edit = 0; edit < EDITS; edit++) {
      const start = performance.now();
      await file.edit([{ range: { start: place, end: place }, newText: " " }]);
      times.push(performance.now() - start);
    }
    const value = times.sort((a, b) => a - b)[EDITS >> 1];
    return [
      {
        label: `diagnostics after an edit, 2,000 lines${extruded ? " with 110 extrusions" : ""}`,
        value,
        unit: "ms",
        limit: "under 100",
      },
    ];
  } finally {
    await client.stop();
  }
}

async function meshing(label: string, text: string): Promise<Row[]> {
  const path = join(scratch, "model.geo");
  writeFileSync(path, `SetFactory("OpenCASCADE");\n${text}\nMesh.Binary = 1;\n`);
  const start = process.cpuUsage();
  const { elements } = await meshGeometry(path, { mesher: "builtin" });
  const { user, system } = process.cpuUsage(start);
  const ours = (user + system) / 1e6;
  const { stdout } = spawnSync("gmsh", [path, "-2", "-o", join(scratch, "gmsh.msh")], { encoding: "utf8" });
  const theirs = Number(/From start: Wall \S+, CPU ([\d.]+)s/.exec(stdout ?? "")?.[1]);
  return [
    { label, value: elements, unit: "triangles" },
    { label: "  CPU time", value: ours, unit: "s" },
    ...(theirs ? [{ label: "  over Gmsh's", value: ours / theirs, unit: "", limit: "under 1" }] : []),
  ];
}

export async function run(): Promise<Row[]> {
  const graded = 'Field[1] = MathEval; Field[1].F = "0.00055 + 0.002 * x"; Background Field = 1;';
  return [
    ...(await typing(false)),
    ...(await typing(true)),
    ...(await meshing("a disc of one size", "Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.0038;")),
    ...(await meshing(
      "a square of graded sizes",
      `Rectangle(1) = {0, 0, 0, 1, 0.31}; ${graded} Mesh.MeshSizeExtendFromBoundary = 0;`,
    )),
  ];
}
