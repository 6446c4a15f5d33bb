import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch, timeAdapt, type Run } from "../command.js";
import type { Row } from "../row.js";

const FRONT = "x^3 + x^2 * y + tanh((2 * x - sin(5 * y)) / 0.1)";
const RECTANGLE = `Point(1) = {-2, -1, 0, 0.1}; Point(2) = {2, -1, 0, 0.1}; Point(3) = {2, 1, 0, 0.1}; Point(4) = {-2, 1, 0, 0.1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1}; Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
`;

/** Curving 20,000 triangles that are adapted to a front for elements of degree 2. */
export async function run(): Promise<Row[]> {
  const [script, start, output] = ["front.geo", "front.msh", "curved.msh"].map((name) => join(scratch, name));
  writeFileSync(script, RECTANGLE);
  const common = ["--function", FRONT, "--order", 2, "--elements", 20000, "--threads", 1];
  timeAdapt(script, ...common, "--passes", 3, "-o", start);
  const adapt = (...options: string[]): Run => timeAdapt(start, ...common, "--passes", 1, "-o", output, ...options);
  const straight = adapt();
  const errorOf = ({ report }: Run): number => report.after.estimatedError ?? NaN;
  const ways = [
    ["--curve", "error"],
    ["--curve", "length"],
    ["--curve", "distortion"],
    ["--curve", "distortion", "--placement", "aligned"],
    ["--curve", "distortion", "--placement", "orthogonal"],
  ];
  return ways.flatMap((options): Row[] => {
    const curved = adapt(...options);
    const { after } = curved.report;
    const { counts } = after.qualities;
    const good = counts.slice(0.8 * counts.length).reduce((sum, count) => sum + count) / after.elements;
    const limit = options.includes("--placement") ? "at least 95" : undefined;
    return [
      {
        label: options.join(" "),
        value: curved.cpuSeconds - straight.cpuSeconds,
        unit: "s more CPU",
        limit: "under 30",
      },
      {
        label: "  error over that of the straight mesh",
        value: errorOf(curved) / errorOf(straight),
        unit: "times",
      },
      { label: "  triangles of quality 0.8 or more", value: 100 * good, unit: "%", limit },
    ];
  });
}
