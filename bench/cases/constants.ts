import { FRONT, SHOCK } from "../../test/estimate/problems.js";
import { converge } from "../converge.js";
import type { Row } from "../row.js";

/** The error constants of docs/methods.md. */
export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [problem, name, size, method, orders] of [
    [FRONT, "front", 16_000, "auto", [1, 2, 3, 4, 5]],
    [FRONT, "front", 16_000, "log-simplex", [1, 2, 3]],
    [FRONT, "front", 16_000, "closed-form", [1, 2]],
    [FRONT, "front", 16_000, "hierarchical", [1, 2, 3]],
    [FRONT, "front", 16_000, "isocontour", [1, 2]],
    [SHOCK, "shock", 100_000, "auto", [1, 2, 3, 4, 5]],
  ] as const) {
    for (const order of orders)
      rows.push({
        label: `${name}, ${method}, P${order}`,
        value: (await converge(problem, order, size, method)).constant,
        unit: "",
      });
  }
  return rows;
}
