import type { Field } from "../../field/field.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Printer } from "../bytes/printer.js";
import { lengthOf, runsByTag, type Run } from "../numbering.js";
import type { MeditFormat } from "../parsed.js";
import { componentsOf, MATRIX, SCALAR, SOLUTIONS, SYMMETRIC, VECTOR, type SolutionKeyword } from "./keywords.js";
import { coordinatesOf, writeSections, type MeditSection } from "./writer.js";

/** A step of a field. Values on the nodes count as one block. */
interface Column {
  components: number;
  blocks: (Float64Array | undefined)[];
}

/** Writes each step of each field as a solution of its own. Medit has no way to say "no value", so that is 0. */
export function writeSolution(out: Printer, mesh: Mesh, format: MeditFormat): void {
  const coordinates = coordinatesOf(mesh, format);
  const sections = SOLUTIONS.flatMap((keyword) => {
    const onNodes = keyword.shape === "point";
    const runs = onNodes
      ? [{ block: 0, from: 0, to: mesh.nodeTags.length }]
      : runsByTag(mesh.blocks, ({ type }) => type.shape === keyword.shape);
    const columns = mesh.fields
      .filter(({ kind }) => kind === (onNodes ? "node" : "element"))
      .flatMap(columnsOf)
      .filter(({ blocks }) => runs.some(({ block }) => blocks[block]));
    return columns.length ? [solutionSection(out, keyword, columns, runs, coordinates)] : [];
  });
  writeSections(out, format.binary, coordinates, sections);
}

function columnsOf({ components, steps }: Field): Column[] {
  return steps.map(({ values }) => ({ components, blocks: Array.isArray(values) ? values : [values] }));
}

function solutionSection(
  out: Printer,
  keyword: SolutionKeyword,
  columns: Column[],
  runs: Run[],
  coordinates: number,
): MeditSection {
  const layouts = columns.map((column) => layoutOf(column, coordinates));
  const kinds = layouts.flatMap((layout) => layout.kinds);
  const writeRows = (): void => {
    for (const { block, from, to } of runs) {
      for (let row = from; row < to; row++) {
        for (let column = 0; column < columns.length; column++) {
          const { components, blocks } = columns[column];
          for (const place of layouts[column].places) {
            const value = blocks[block]?.[row * components + place] ?? 0;
            out.real(Number.isNaN(value) ? 0 : value);
          }
        }
        out.endRecord();
      }
    }
  };
  const bytesPerRow = 8 * layouts.flatMap(({ places }) => places).length;
  return { keyword, rows: lengthOf(runs), header: [kinds.length, ...kinds], bytesPerRow, writeRows };
}

/** The first of Medit's kinds that loses nothing of the values; else a scalar for each component. */
function layoutOf({ components, blocks }: Column, coordinates: number): { kinds: number[]; places: number[] } {
  const all = Array.from({ length: components }, (_, place) => place);
  for (const kind of components === 3 ? [VECTOR] : components === 9 ? [SYMMETRIC, MATRIX] : []) {
    const layout = componentsOf(kind, coordinates) ?? [];
    const sources = all.map((place) => layout.find((places) => places.includes(place))?.[0] ?? -1);
    if (blocks.every((values) => !values || isRestored(values, sources)))
      return { kinds: [kind], places: layout.map(([place]) => place) };
  }
  return { kinds: all.map(() => SCALAR), places: all };
}

/** Whether each component equals its source to rounding, and is 0 if it has none. */
function isRestored(values: Float64Array, sources: number[]): boolean {
  for (let at = 0; at < values.length; at += sources.length) {
    for (let place = 0; place < sources.length; place++) {
      const value = values[at + place];
      if (Math.abs(value - (sources[place] < 0 ? 0 : values[at + sources[place]])) > 1e-14 * Math.abs(value))
        return false;
    }
  }
  return true;
}
