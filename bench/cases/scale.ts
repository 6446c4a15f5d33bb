import { stageRows, timeAdapt } from "../command.js";
import { layerFile } from "../layer.js";
import type { Row } from "../row.js";

/** One and ten million tetrahedra from the same input. It takes several minutes. */
export async function run(): Promise<Row[]> {
  const file = layerFile(3, 1, 1);
  const [small, large] = [1e6, 1e7].map((count) => timeAdapt(file, "--metric", "metric", "--elements", count));
  return [
    { label: `${small.report.after.elements} tetrahedra`, value: small.seconds, unit: "s" },
    { label: `${large.report.after.elements} tetrahedra`, value: large.seconds, unit: "s" },
    ...stageRows(large),
    {
      label: "ratio of their CPU times",
      value: large.cpuSeconds / small.cpuSeconds,
      unit: "times",
      limit: "at most 13",
    },
    { label: "peak memory", value: large.megabytes, unit: "MB", limit: "under 4,000" },
  ];
}
