import { availableParallelism } from "node:os";
import { stageRows, timeAdapt } from "../command.js";
import { layerFile } from "../layer.js";
import type { Row } from "../row.js";

function halfAMillion(cells: string, file: string): Row[] {
  const [one, all] = [1, availableParallelism()].map((threads) =>
    timeAdapt(file, "--metric", "metric", "--threads", threads),
  );
  const { elements, unitEdges, worstQuality } = one.report.after;
  return [
    { label: `${elements} ${cells}, one thread`, value: one.seconds, unit: "s" },
    ...stageRows(one),
    { label: `${cells} a second`, value: elements / one.seconds, unit: "" },
    { label: "peak memory", value: one.megabytes, unit: "MB" },
    { label: "memory for each", value: (one.megabytes * 2 ** 20) / elements, unit: "bytes", limit: "under 1,000" },
    { label: `gain from ${availableParallelism()} threads`, value: one.seconds / all.seconds, unit: "times" },
    { label: "unit edges", value: 100 * unitEdges, unit: "%" },
    { label: "worst quality", value: worstQuality, unit: "" },
  ];
}

/** A thin layer in the unit square and cube, refined 29 and 11 times in one run. */
export async function run(): Promise<Row[]> {
  return [...halfAMillion("triangles", layerFile(2, 4, 21.5)), ...halfAMillion("tetrahedra", layerFile(3, 1, 2.3))];
}
