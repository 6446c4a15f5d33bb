import type { Field, InterpolationScheme } from "../../field/field.js";
import { withRoom } from "../../support/arrays.js";
import { quoted } from "../bytes/scanner.js";
import { LIMITS } from "../limits.js";
import type { Section } from "../parsed.js";
import type { View } from "../views.js";
import type { MshFile } from "./file.js";

export function readView(file: MshFile, kind: Field["kind"], section: Section): void {
  const { input } = file;
  const mark = input.mark;
  const [name = "", scheme] = Array.from({ length: input.counted(input.int(), "names") }, () => file.name());
  const [time = 0] = input.reals(input.int());
  const header = input.ints(input.int(), "whole numbers");
  const [index, components, announced, partition = 0] = header;
  if (header.length < 3)
    input.fail("bad-count", `${input.context} must give a step, components and a number of values`);
  if (components < 1 || components > LIMITS.components) {
    input.fail("bad-count", `a field may have 1 to ${LIMITS.components} components, not ${components}`);
  }
  const countMark = input.mark;
  file.startData();
  const rows = readRows(file, { kind, name, components, section }, announced);
  file.checkCount(rows.tags.length, announced, "values", countMark);
  file.views.push({ kind, name, scheme, components, index, time, partition, mark, section, ...rows });
}

function readRows(
  file: MshFile,
  { kind, name, components, section }: Pick<View, "kind" | "name" | "components" | "section">,
  announced: number,
): Pick<View, "tags" | "marks" | "widths" | "values" | "spoilt"> {
  const { input, reading } = file;
  const varies = kind === "element-node";
  const room = input.binary ? input.counted(announced, "values", 1 + 2 * components) : input.roomFor(1 + components);
  let tags = new Float64Array(announced > 0 && announced <= room ? announced : 0);
  let marks = new Float64Array(tags.length);
  let widths = new Int32Array(varies ? tags.length : 0);
  let values = new Float64Array(tags.length * components);
  let rows = 0;
  let filled = 0;
  let spoilt = false;
  for (; file.hasRecord(rows, announced); rows++) {
    if (rows === tags.length) {
      tags = withRoom(tags, rows + 1);
      marks = withRoom(marks, rows + 1);
      if (varies) widths = withRoom(widths, rows + 1);
    }
    const mark = (marks[rows] = input.mark);
    tags[rows] = input.int();
    const count =
      components * (varies ? (widths[rows] = input.counted(input.int(), "nodes for one element", components)) : 1);
    if (filled + count > values.length)
      values = withRoom(values, Math.max(filled + count, Math.min(count * announced, input.roomFor(1))));
    let finite = true;
    for (const end = filled + count; filled < end; filled++) {
      const value = input.real();
      values[filled] = value;
      if (value - value !== 0) finite = false;
    }
    if (!finite) {
      const owner = `${kind === "node" ? "node" : "element"} ${tags[rows]}`;
      if (!spoilt) reading.noteNotFinite(section, 0, `field ${quoted(name)}`, owner, mark);
      spoilt = true;
      values.fill(NaN, filled - count, filled);
    }
    reading.endRecord(mark, count + (varies ? 2 : 1));
  }
  return { tags: tags.subarray(0, rows), marks, widths: varies ? widths : undefined, values, spoilt };
}

export function readScheme(file: MshFile): void {
  const { input } = file;
  const list = <Item>(what: string, read: () => Item): Item[] =>
    Array.from({ length: input.counted(input.int(), what, 2) }, read);
  const scheme: InterpolationScheme = {
    name: file.name(),
    families: list("element families", () => ({
      family: input.int(),
      matrices: list("matrices", () => {
        const [rows, columns] = [input.counted(input.int(), "rows"), input.counted(input.int(), "columns")];
        return { rows, columns, values: Float64Array.from(input.reals(rows * columns)) };
      }),
    })),
  };
  file.schemes.set(scheme.name, scheme);
}
