import type { Field } from "../../field/field.js";
import type { Mesh } from "../../mesh/mesh.js";
import { LIMITS } from "../limits.js";
import { lengthOf, runsByTag } from "../numbering.js";
import type { Section } from "../parsed.js";
import type { Reading } from "../reading.js";
import { componentsOf, SCALAR, VECTOR, type SolutionKeyword } from "./keywords.js";

/** One section of a solution file. Its rows follow the order of the vertices, or of the elements of one shape. */
export interface Solution {
  keyword: SolutionKeyword;
  count: number;
  mark: number;
  section: Section;
  columns: { components: number; values: Float64Array }[];
}

export function readSolution(
  reading: Reading,
  keyword: SolutionKeyword,
  coordinates: number,
  section: Section,
): Solution {
  const { input } = reading;
  const mark = reading.startRecord();
  const count = input.size();
  const kinds = input.ints(input.int(), "solutions");
  if (kinds.length < 1 || kinds.length > LIMITS.components) {
    input.fail("bad-count", `${keyword.word} may have 1 to ${LIMITS.components} solutions, not ${kinds.length}`);
  }
  const layouts = kinds.map(
    (kind) =>
      componentsOf(kind, coordinates) ??
      input.fail("bad-header", `a solution's type is 1 (scalar), 2 (vector), 3 or 4 (tensor), not ${kind}`),
  );
  const numbers = layouts.flat().length;
  input.counted(count, "rows", numbers);
  const columns = kinds.map((kind) => {
    const components = kind === SCALAR ? 1 : kind === VECTOR ? 3 : 9;
    return { components, values: new Float64Array(count * components), spoilt: false };
  });
  for (let row = 0; row < count; row++) {
    const rowMark = reading.startRecord();
    for (let column = 0; column < columns.length; column++) {
      const { components, values, spoilt } = columns[column];
      let finite = true;
      for (const places of layouts[column]) {
        const value = input.real();
        if (value - value !== 0) finite = false;
        for (const place of places) values[row * components + place] = value;
      }
      if (finite) continue;
      const field = columns.length > 1 ? `solution ${column + 1}` : "the solution";
      const owner = `${keyword.shape === "point" ? "vertex" : keyword.shape} ${row + 1}`;
      if (!spoilt) reading.noteNotFinite(section, column, field, owner, rowMark);
      columns[column].spoilt = true;
      values.fill(NaN, row * components, (row + 1) * components);
    }
    reading.endRecord(rowMark, numbers);
  }
  return { keyword, count, mark, section, columns };
}

/** Medit's solutions have no names: one is called sol, and several sol1, sol2 and so on. */
export function fieldsOf(solutions: Solution[], mesh: Mesh, reading: Reading): Field[] {
  const fields: Field[] = [];
  for (const { keyword, count, mark, section, columns } of solutions) {
    const onNodes = keyword.shape === "point";
    const runs = onNodes ? [] : runsByTag(mesh.blocks, ({ type }) => type.shape === keyword.shape);
    const expected = onNodes ? mesh.nodeTags.length : lengthOf(runs);
    if (count !== expected) {
      reading.error(
        "count-mismatch",
        `${keyword.word} has ${count} rows, but the mesh has ${expected} ${keyword.word.slice(5).toLowerCase()}`,
        mark,
      );
      continue;
    }
    Object.assign(section, { field: fields.length, step: 0 });
    for (const { components, values } of columns) {
      const name = `sol${fields.length + 1}`;
      if (onNodes) {
        fields.push({ kind: "node", name, components, steps: [{ index: 0, time: 0, values }] });
        continue;
      }
      const blocks = mesh.blocks.map(({ type, tags }) =>
        type.shape === keyword.shape ? new Float64Array(tags.length * components) : undefined,
      );
      let at = 0;
      for (const { block, from, to } of runs)
        blocks[block]?.set(values.subarray(at, (at += (to - from) * components)), from * components);
      fields.push({ kind: "element", name, components, steps: [{ index: 0, time: 0, values: blocks }] });
    }
  }
  if (fields.length === 1) fields[0].name = "sol";
  return fields;
}
