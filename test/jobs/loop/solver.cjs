// Stands in for a solver on an ASCII .msh. Usage: node solver.cjs MANNER MESH SOLUTION PASS TIME
const { appendFileSync, readFileSync, writeFileSync } = require("node:fs");

const [manner, mesh, solution, pass, time] = process.argv.slice(2);
const text = readFileSync(mesh, "utf8");
const rows = text
  .split(/\$(?:End)?Nodes\n/)[1]
  .trim()
  .split("\n")
  .map((row) => row.trim().split(" ").map(Number));
const nodes = [];
if (text.includes("\n2.2 ")) nodes.push(...rows.slice(1));
else {
  for (let at = 1; at < rows.length; at += 2 * rows[at][3] + 1)
    for (let i = 1; i <= rows[at][3]; i++) nodes.push([...rows[at + i], ...rows[at + rows[at][3] + i]]);
}

function view(name, at, formula) {
  const values = nodes.map(([tag, x, y]) => `${tag} ${formula(x, y, tag)}`);
  return ["$NodeData", 1, `"${name}"`, 1, at, 3, 0, 1, nodes.length, ...values, "$EndNodeData\n"].join("\n");
}
const write = (...views) => writeFileSync(solution, `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${views.join("")}`);
const layer = (x, y) => Math.tanh(10 * (Math.hypot(x, y) - 0.6));

console.log(`updraft 7, nodes: ${nodes.length}, draft = 1.5D-3`);
if (manner === "in-place") appendFileSync(mesh, view("u", 0, layer));
else if (manner === "march") {
  // A front moves right, and "sum" gathers x once for each run that it has come through.
  const end = Number(time) + 0.1;
  const old =
    text
      .split('"sum"')[1]
      ?.split("\n")
      .slice(7, 7 + nodes.length) ?? [];
  const sums = new Map(old.map((row) => row.split(" ").map(Number)));
  write(
    view("u", end, (x) => Math.tanh(30 * (x - 2 * end))),
    view("sum", end, (x, y, tag) => (sums.get(tag) ?? 0) + x),
  );
} else if (manner === "steady" || pass < 2) write(view("u", 0, layer));
else if (manner === "fail") process.exitCode = 4;
else if (manner === "diverge") write(view("u", 0, () => "nan"));
