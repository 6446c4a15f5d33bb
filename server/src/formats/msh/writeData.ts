import type { ElementField, Field, InterpolationScheme } from "../../field/field.js";
import type { Printer } from "../bytes/printer.js";
import { quotedName, writeSection, type Layout } from "./layout.js";

const SECTION_NAMES = { node: "NodeData", element: "ElementData", "element-node": "ElementNodeData" };

/** Hands over each row that has values: its tag, and where they are. */
type Rows = (visit: (tag: number, values: Float64Array, at: number, count: number) => void) => void;

export function writeFields(out: Printer, fields: Field[], layout: Layout, binary: boolean): void {
  const schemes = fields.flatMap((field) => (field.kind !== "node" && field.scheme ? [field.scheme] : []));
  for (const scheme of new Map(schemes.map((scheme) => [scheme.name, scheme])).values()) writeScheme(out, scheme);
  for (const field of fields) {
    const { kind, name, components } = field;
    const names = [name, ...(kind !== "node" && field.scheme ? [field.scheme.name] : [])].map(quotedName);
    for (const { index, time, values } of field.steps) {
      const rows = Array.isArray(values) ? elementRows(values, layout) : nodeRows(values, components, layout);
      let count = 0;
      rows(() => count++);
      if (count === 0) continue;
      const header = [names.length, ...names, 1, time, 3, index, components, count, ""].join("\n");
      writeSection(out, SECTION_NAMES[kind], binary, header, () =>
        rows((tag, own, at, length) => {
          out.int(tag);
          if (kind === "element-node") out.int(length / components);
          out.reals(own, at, length);
          out.endRecord();
        }),
      );
    }
  }
}

function nodeRows(values: Float64Array, components: number, { nodeOrder, nodeTags }: Layout): Rows {
  return (visit) => {
    for (let i = 0; i < nodeOrder.length; i++) {
      const at = nodeOrder[i] * components;
      if (!Number.isNaN(values[at])) visit(nodeTags[nodeOrder[i]], values, at, components);
    }
  };
}

function elementRows(blocks: ElementField["steps"][0]["values"], { runs }: Layout): Rows {
  return (visit) => {
    for (const { block, from, to, tags } of runs) {
      const values = blocks[block];
      if (!values) continue;
      const width = values.length / tags.length;
      for (let element = from; element < to; element++) {
        if (!Number.isNaN(values[element * width])) visit(tags[element], values, element * width, width);
      }
    }
  };
}

function writeScheme(out: Printer, { name, families }: InterpolationScheme): void {
  writeSection(out, "InterpolationScheme", false, `${quotedName(name)}\n${families.length}\n`, () => {
    for (const { family, matrices } of families) {
      out.text(`${family}\n${matrices.length}\n`);
      for (const { rows, columns, values } of matrices) {
        out.text(`${rows} ${columns}\n`);
        for (let row = 0; row < rows && columns > 0; row++) {
          out.reals(values, row * columns, columns);
          out.endRecord();
        }
      }
    }
  });
}
