// Reading and writing half a million tetrahedra, with a scalar at each node, against Gmsh doing the same.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FileFormat } from "../../server/src/formats/parsed.js";
import { loadMesh, saveMesh } from "../../server/src/jobs/files.js";
import { asMesh, grid } from "../../test/support/grids.js";

const FILES: [string, string, FileFormat][] = [
  ["MSH 4.1 ASCII", "text.msh", { kind: "msh", version: "4.1", binary: false }],
  ["MSH 4.1 binary", "binary.msh", { kind: "msh", version: "4.1", binary: true }],
  ["MSH 2.2 ASCII", "old.msh", { kind: "msh", version: "2.2", binary: false }],
  ["Medit ASCII", "text.mesh", { kind: "medit", binary: false, coordinates: 3 }],
];

function cpuSeconds(work: () => unknown): number {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

/** The CPU time in which Gmsh reads the file and writes it again, by its own account. */
function gmshSeconds(path: string, folder: string): number | undefined {
  const { stdout } = spawnSync("gmsh", [path, "-save", "-o", join(folder, "gmsh.msh")], { encoding: "utf8" });
  const seconds = /From start: Wall \S+, CPU ([\d.]+)s/.exec(stdout ?? "")?.[1];
  return seconds === undefined ? undefined : Number(seconds);
}

export async function run(): Promise<{ label: string; value: number; unit: string; limit?: string }[]> {
  const mesh = asMesh(grid(3, 44, 1, (x, y, z) => [Math.exp(x), Math.sin(y) + x / 7, z + Math.sqrt(1 + y)]));
  const values = mesh.nodeTags.map(Math.cos);
  mesh.fields = [{ kind: "node", name: "u", components: 1, steps: [{ index: 0, time: 0, values }] }];
  const folder = mkdtempSync(join(tmpdir(), "anisomesh-bench-"));
  try {
    const rows = FILES.flatMap(([label, name, format]) => [
      { label: `write ${label}`, value: cpuSeconds(() => saveMesh(join(folder, name), mesh, format)), unit: "s" },
      { label: `read ${label}`, value: cpuSeconds(() => loadMesh(join(folder, name))), unit: "s" },
    ]);
    const gmsh = gmshSeconds(join(folder, FILES[0][1]), folder);
    const ours = rows[0].value + rows[1].value;
    return gmsh ? [...rows, { label: "Gmsh's time over ours, MSH 4.1 ASCII", value: gmsh / ours, unit: "x" }] : rows;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
