import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { featureMetric } from "../../server/src/estimate/geometry/features.js";
import { adaptInMemory } from "../../server/src/jobs/inMemory.js";
import { adapt } from "../../server/src/jobs/adapt.js";
import { shapeOf } from "../../server/src/mesh/shape/shape.js";
import { pointNeighbours } from "../../server/src/mesh/topology.js";
import { conformity } from "../../server/src/remesh/conformity.js";
import { asMesh } from "../../test/support/grids.js";
import { complexOf, meanDistance, SMOOTH, torus, torusDistance } from "../../test/support/shapes.js";
import { scratch } from "../command.js";
import type { Row } from "../row.js";

/** From Debian's gmsh-doc. */
const TUTORIAL_STL = "/usr/share/doc/gmsh-doc/doc/gmsh/tutorial/t13_data.stl.gz";

/** Sizes from the geometry: their cost, how well a mesh follows them, and what following the surface's error gains. */
export async function run(): Promise<Row[]> {
  return [timeOfSizes(), ...(await gainsOnTorus()), ...(existsSync(TUTORIAL_STL) ? await efficiencyOnStl() : [])];
}

function timeOfSizes(): Row {
  const cells = torus(317, 0.1);
  const start = process.cpuUsage();
  const complex = complexOf(cells);
  featureMetric(complex, shapeOf(complex, SMOOTH), { edgesPerCircle: 20, layersPerGap: 4 });
  const { user, system } = process.cpuUsage(start);
  return {
    label: "shape and sizes for 100,489 surface nodes",
    value: (user + system) / 1e6,
    unit: "s",
    limit: "under 15",
  };
}

async function gainsOnTorus(): Promise<Row[]> {
  const input = asMesh(torus(32, 0.2, 6));
  const rows: Row[] = [];
  for (const meshOrder of [1, 2, 3]) {
    const distances: number[] = [];
    for (const geometry of ["error", "features"] as const) {
      const { mesh } = await adaptInMemory(input, { geometry, meshOrder, elements: 2000 });
      distances.push(meanDistance(complexOf(mesh).simplices[2], torusDistance(0.2)));
    }
    const label = `order ${meshOrder}, distance from a torus over that of as many even triangles`;
    rows.push({ label, value: distances[0] / distances[1], unit: "times" });
  }
  return rows;
}

/** The index of Bawin 2024, 8.4.2: 1 if every edge has just the size that is asked for. */
async function efficiencyOnStl(): Promise<Row[]> {
  const input = join(scratch, "t13.stl");
  writeFileSync(input, gunzipSync(readFileSync(TUTORIAL_STL)));
  let efficiency = NaN;
  const { after } = await adapt(input, {
    geometry: "features",
    onMeasured(_, { cells, metric }) {
      const { lengths } = conformity(cells, metric, pointNeighbours(cells));
      let sum = 0;
      for (const length of lengths) sum += Math.min(length, 1 / length) - 1;
      efficiency = Math.exp(sum / lengths.length);
    },
  });
  return [
    {
      label: `efficiency index on t13_data.stl, ${after.elements} triangles`,
      value: efficiency,
      unit: "",
      limit: "at least 0.8",
    },
  ];
}
