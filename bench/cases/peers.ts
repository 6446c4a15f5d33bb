// Our CPU time and quality beside those of Mmg, FreeFEM and Gmsh, where they are on the PATH. Each is a whole run on one
// thread, from file to file. All results are measured here, in the exact metric.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseNorm } from "../../server/src/estimate/norm.js";
import { figuresOf } from "../../server/src/jobs/figures.js";
import { loadMesh, outputFormat, saveMesh, saveMetric } from "../../server/src/jobs/files.js";
import { gatherCells } from "../../server/src/mesh/classify/cells.js";
import { SILENT } from "../../server/src/support/progress.js";
import { asMesh, grid } from "../../test/support/grids.js";
import { linearLayer, metricOn } from "../../test/support/metrics.js";
import { scratch, timeAdapt } from "../command.js";
import { layerFile } from "../layer.js";
import type { Row } from "../row.js";

type MetricOf = (points: Float64Array) => Float64Array;

const UNIFORM_SIZE = 0.035;
const mmg = (dim: number): string[] => [
  `mmg${dim}d_O3`,
  "-in",
  "in.mesh",
  "-met",
  "in.sol",
  "-hgrad",
  "-1",
  "-out",
  "out.mesh",
];
const gmsh = (dim: number): string[] => ["gmsh", "peer.geo", `-${dim}`, "-nt", "1", "-o", "out.mesh"];

const FREEFEM = `
mesh Th = readmesh("in.mesh");
fespace P1(Th, P1);
P1 m11, m12, m22;
{ ifstream file("metric.txt"); real a, b, c;
  for (int i = 0; i < Th.nv; i++) { file >> a >> b >> c; m11[][i] = a; m12[][i] = b; m22[][i] = c; } }
Th = adaptmesh(Th, m11, m12, m22, IsMetric = 1, nbvx = 1e6, ratio = 0, hmin = 1e-9, cutoff = 0);
savemesh(Th, "out.mesh");
`;

export async function run(): Promise<Row[]> {
  process.chdir(scratch);
  return [...layerInThePlane(), ...layerInSpace(), ...uniformInSpace()];
}

function layerInThePlane(): Row[] {
  const file = layerFile(2, 4, 12);
  const metricOf: MetricOf = (points) => linearLayer(points, 2, 12);
  const metric = writeInputs(file, metricOf);
  writeFileSync("metric.txt", metric.filter((_, k) => k % 6 < 3).join("\n") + "\n");
  writeFileSync("peer.edp", FREEFEM);
  saveMetric("metric.pos", loadMesh(file).mesh, metric);
  const square = 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};';
  writeFileSync("peer.geo", `${square}\nMerge "metric.pos";\nBackground Mesh View[0]; Mesh.Algorithm = 7;\n`);
  const freefem = ["FreeFem++-nw", "-v", "0", "peer.edp"];
  return compare("layer, triangles", metricOf, { Mmg: mmg(2), FreeFEM: freefem, "Gmsh's BAMG": gmsh(2) });
}

function layerInSpace(): Row[] {
  const metricOf: MetricOf = (points) => linearLayer(points, 3, 1.6);
  writeInputs(layerFile(3, 1, 1.6), metricOf);
  return compare("layer, tetrahedra", metricOf, { Mmg: mmg(3) });
}

/** Gmsh's own meshers stretch no tetrahedra. It starts from the bare cube. */
function uniformInSpace(): Row[] {
  const metricOf: MetricOf = (points) => metricOn(points, () => ({ sizes: [1, 1, 1].fill(UNIFORM_SIZE) }));
  saveMesh("cube.msh", asMesh(grid(3, 8)), outputFormat("cube.msh"));
  writeInputs("cube.msh", metricOf);
  const cube = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1};';
  writeFileSync("peer.geo", `${cube} Mesh.MeshSizeMax = ${UNIFORM_SIZE};\n`);
  return compare("one size, tetrahedra", metricOf, { Mmg: mmg(3), Gmsh: gmsh(3) });
}

function writeInputs(file: string, metricOf: MetricOf): Float64Array {
  const { mesh } = loadMesh(file);
  const metric = metricOf(mesh.points);
  saveMesh("in.mesh", { ...mesh, fields: [] }, outputFormat("in.mesh"));
  saveMetric("in.sol", mesh, metric);
  return metric;
}

function compare(title: string, metricOf: MetricOf, peers: Record<string, string[]>): Row[] {
  const { cpuSeconds } = timeAdapt("in.mesh", "--metric", "in.sol", "--threads", 1, "-o", join(scratch, "out.mesh"));
  const ours = measure(`${title}: ours`, cpuSeconds, metricOf);
  const others = Object.entries(peers).flatMap(([name, command]) => {
    rmSync("out.mesh", { force: true });
    const seconds = cpuSecondsOf(command);
    if (seconds === undefined) return [];
    const rows = measure(`${title}: ${name}`, seconds, metricOf);
    return [...rows, { label: `  our rate over ${name}'s`, value: ours[1].value / rows[1].value, unit: "x" }];
  });
  return [...ours, ...others];
}

function measure(label: string, seconds: number, metricOf: MetricOf): Row[] {
  const cells = gatherCells(loadMesh("out.mesh").mesh, SILENT).simplices;
  const figures = figuresOf({ cells, metric: metricOf(cells.points) }, 1, parseNorm("L2"));
  return [
    { label, value: figures.elements, unit: "elements" },
    { label: "  for each second of CPU", value: figures.elements / seconds, unit: "" },
    { label: "  unit edges", value: 100 * figures.unitEdges, unit: "%" },
    { label: "  worst quality", value: figures.worstQuality, unit: "" },
    { label: "  mean quality", value: figures.meanQuality, unit: "" },
  ];
}

/** Nothing if the program is not there. Node does not tell a child's CPU time, but a shell does. */
function cpuSecondsOf(command: string[]): number | undefined {
  const script = 'command -v "$1" >/dev/null || exit 127; "$@" >&2; times';
  const { status, stdout, stderr } = spawnSync("sh", ["-c", script, "sh", ...command], {
    encoding: "utf8",
    maxBuffer: 1e8,
  });
  if (status !== 0) return undefined;
  if (!existsSync("out.mesh")) throw new Error(`${command[0]} wrote no mesh:\n${stderr.slice(-2000)}`);
  return [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, minutes, rest]) => sum + 60 * +minutes + +rest, 0);
}
