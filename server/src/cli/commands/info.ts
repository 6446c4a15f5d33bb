import { info, type MeshInfo } from "../../jobs/info.js";
import { count, figure } from "../../support/words.js";
import type { CommandModule } from "../command.js";
import { table } from "../table.js";

const MEASURES = ["points", "length", "area", "volume"];
const PLACES = { node: "nodes", element: "elements", "element-node": "each element's nodes" };

export const command: CommandModule = {
  run([input]) {
    const report = info(input);
    return { report, text: describeMesh(report), warnings: report.warnings };
  },
};

function describeMesh(mesh: MeshInfo): string {
  const { dimension, box, types, groups, fields } = mesh;
  const extras = Object.entries({ "periodic links": mesh.periodicLinks, partitions: mesh.partitions }).filter(
    ([, many]) => many > 0,
  );
  const facts = table("ll", [
    ["dimension", String(dimension)],
    ["nodes", count(mesh.nodes)],
    ["elements", count(mesh.elements)],
    [MEASURES[dimension], figure(mesh.measure, 10)],
    ["box", box.low.map((low, axis) => `[${figure(low)}, ${figure(box.high[axis])}]`).join(" x ")],
    ...extras.map(([what, many]) => [what, count(many)]),
  ]);
  const list = (alignments: string, heading: string[], rows: string[][]): string[] =>
    rows.length ? [table(alignments, [heading, ...rows])] : [];
  return [
    `${mesh.input} (${mesh.format})`,
    facts,
    ...list(
      "lrrr",
      ["type", "order", "nodes", "elements"],
      types.map((type) => [type.shape, String(type.order), String(type.nodes), count(type.elements)]),
    ),
    ...list(
      "lrrrr",
      ["group", "dim", "tag", "elements", "measure"],
      groups.map((group) => [
        group.name || "-",
        String(group.dim),
        String(group.tag),
        count(group.elements),
        figure(group.measure),
      ]),
    ),
    ...list(
      "llrrrr",
      ["field", "on", "components", "steps", "min", "max"],
      fields.map((field) => [
        field.name,
        PLACES[field.kind],
        String(field.components),
        count(field.steps),
        ...[field.min, field.max].map((value) => (Number.isFinite(value) ? figure(value) : "-")),
      ]),
    ),
  ].join("\n\n");
}
