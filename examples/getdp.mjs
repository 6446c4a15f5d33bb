// Usage: node getdp.mjs PROBLEM.pro MESH SOLUTION FIELD[,FIELD...] [GETDP-OPTION...]
//
// Runs GetDP's resolution "Solve" on an MSH 2.2 file and writes what it saves as views. GetDP's own views hold values at
// corners alone; these hold every node's, so quadratic elements stay quadratic. FIELD names the basis functions, all
// BF_Node, in the order of the .pro file.
//
// A run that goes on from the mesh's fields is given the constant `start`, their time, and for ValueFromIndex the files
// `state`.FIELD.0 with the last step, `state`.FIELD.1 with the one before it, and so on.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const [problem, mesh, solution, fields, ...options] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "getdp-"));
const stem = join(folder, "run");
try {
  const args = [problem, "-msh", mesh, "-name", stem, "-solve", "Solve", "-v", "3", ...handOverState(), ...options];
  const { status, error } = spawnSync("getdp", args, { stdio: "inherit" });
  if (error) console.error(`getdp could not be started (${error.code}); on Debian: apt install getdp`);
  if (status === 0) writeFileSync(solution, views());
  process.exitCode = status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}

/** The lines of each section of this name. */
function sections(path, name) {
  const found = readFileSync(path, "utf8").matchAll(new RegExp(`^\\$${name}\\b.*\\r?\\n([^$]*)`, "gm"));
  return Array.from(found, ([, body]) => body.trim().split(/\r?\n/));
}

function handOverState() {
  const counts = new Map();
  const latestFirst = sections(mesh, "NodeData").reverse();
  for (const [, name, , , , , , ...table] of latestFirst) {
    const age = counts.get(name) ?? 0;
    counts.set(name, age + 1);
    writeFileSync(`${stem}.${name.slice(1, -1)}.${age}`, table.join("\n"));
  }
  return latestFirst.length ? ["-setstring", "state", stem, "-setnumber", "start", latestFirst[0][3]] : [];
}

/** The .pre file says of each coefficient whether it is fixed, or which unknown of the .res file it is. */
function views() {
  const FIXED = "2";
  const dofs = sections(`${stem}.pre`, "DofData")[0]
    .slice(5)
    .map((line) => line.split(" "));
  const bases = [...new Set(dofs.map(([basis]) => basis))].sort((a, b) => a - b);
  const steps = sections(`${stem}.res`, "Solution");
  const all = fields.split(",").flatMap((name, field) => {
    const own = dofs.filter(([basis]) => basis === bases[field]);
    return steps.map(([head, ...unknowns], step) => {
      const rows = own.map(([, node, , kind, datum]) => `${node} ${kind === FIXED ? datum : unknowns[datum - 1]}`);
      const tags = [1, `"${name}"`, 1, head.split(" ")[1], 3, step, 1, rows.length];
      return `$NodeData\n${tags.join("\n")}\n${rows.join("\n")}\n$EndNodeData\n`;
    });
  });
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${all.join("")}`;
}
