import type { Field } from "../../field/field.js";
import type { Entity, Mesh } from "../../mesh/mesh.js";
import type { Printer } from "../bytes/printer.js";
import { escapeXml } from "../markup.js";
import { vtkCell } from "./cellTypes.js";
import { withNodalFields } from "../nodalFields.js";

const BYTES = { Float64: 8, Int64: 8, Int32: 4, UInt8: 1 };

interface DataArray {
  name: string;
  type: keyof typeof BYTES;
  components: number;
  tuples: number;
  write(): void;
}

/** An unstructured grid for ParaView, with its arrays as raw bytes after the XML. */
export function writeVtu(out: Printer, given: Mesh): void {
  const mesh = withNodalFields(given);
  const nodeCount = mesh.points.length / 3;
  const cellCount = mesh.blocks.reduce((sum, { tags }) => sum + tags.length, 0);
  const label = (name: string, of: (entity: Entity) => number): DataArray => ({
    name,
    type: "Int32",
    components: 1,
    tuples: cellCount,
    write: () => mesh.blocks.forEach(({ entity, tags }) => tags.forEach(() => out.int(of(mesh.entities[entity])))),
  });
  const points: DataArray = {
    name: "Points",
    type: "Float64",
    components: 3,
    tuples: nodeCount,
    write: () => out.reals(mesh.points),
  };
  const labels = [label("gmsh:physical", ({ groups }) => groups[0] ?? 0), label("gmsh:geometrical", ({ tag }) => tag)];
  const [onNodes, onCells] = distinctlyNamed(
    mesh.fields.flatMap((field) => (field.kind === "node" ? fieldArrays(out, mesh, field, nodeCount) : [])),
    [
      ...mesh.fields.flatMap((field) => (field.kind === "node" ? [] : fieldArrays(out, mesh, field, cellCount))),
      ...labels,
    ],
  );
  const parts = { Points: [points], Cells: cellArrays(out, mesh, cellCount), PointData: onNodes, CellData: onCells };

  out.text(`<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<UnstructuredGrid>
<Piece NumberOfPoints="${nodeCount}" NumberOfCells="${cellCount}">\n`);
  // meshio renumbers offsets as it goes, and may then mistake one array for another unless they are stored last first.
  const stored = Object.values(parts).flat().reverse();
  let offset = stored.reduce((sum, array) => sum + 8 + bytesOf(array), 0);
  for (const [part, arrays] of Object.entries(parts)) {
    out.text(`<${part}>\n`);
    for (const array of arrays) {
      offset -= 8 + bytesOf(array);
      const components = array.components > 1 ? ` NumberOfComponents="${array.components}"` : "";
      out.text(
        `  <DataArray type="${array.type}" Name="${escapeXml(array.name)}"${components} format="appended" offset="${offset}"/>\n`,
      );
    }
    out.text(`</${part}>\n`);
  }
  out.text('</Piece>\n</UnstructuredGrid>\n<AppendedData encoding="raw">\n_');
  out.binary = true;
  for (const array of stored) {
    out.size(bytesOf(array));
    array.write();
  }
  out.text("\n</AppendedData>\n</VTKFile>\n");
}

function bytesOf({ type, components, tuples }: DataArray): number {
  return BYTES[type] * components * tuples;
}

function cellArrays(out: Printer, { blocks }: Mesh, cellCount: number): DataArray[] {
  const cells = new Map([...new Set(blocks.map(({ type }) => type))].map((type) => [type, vtkCell(type)]));
  const parts = blocks.map((block) => ({ ...block, cell: cells.get(block.type)! }));
  const connectivity = (): void => {
    for (const { type, nodes, cell } of parts) {
      for (let at = 0; at < nodes.length; at += type.width)
        for (let i = 0; i < cell.nodes.length; i++) out.int(nodes[at + cell.nodes[i]]);
    }
  };
  const offsets = (): void => {
    let end = 0;
    for (const { tags, cell } of parts) for (let i = 0; i < tags.length; i++) out.size((end += cell.nodes.length));
  };
  const types = (): void => parts.forEach(({ tags, cell }) => out.raw(new Uint8Array(tags.length).fill(cell.id)));
  const length = parts.reduce((sum, { tags, cell }) => sum + tags.length * cell.nodes.length, 0);
  return [
    { name: "connectivity", type: "Int32", components: 1, tuples: length, write: connectivity },
    { name: "offsets", type: "Int64", components: 1, tuples: cellCount, write: offsets },
    { name: "types", type: "UInt8", components: 1, tuples: cellCount, write: types },
  ];
}

/** A file has one moment, so each step of a field is an array. */
function fieldArrays(out: Printer, { blocks }: Mesh, { name, components, steps }: Field, tuples: number): DataArray[] {
  return steps.map(({ index, values }) => ({
    name: steps.length > 1 ? `${name} (step ${index})` : name || "field",
    type: "Float64",
    components,
    tuples,
    write() {
      if (!Array.isArray(values)) return out.reals(values);
      blocks.forEach(({ tags }, block) =>
        out.reals(values[block] ?? new Float64Array(tags.length * components).fill(NaN)),
      );
    },
  }));
}

/** VTK keeps only one array of each name. */
function distinctlyNamed(...lists: DataArray[][]): DataArray[][] {
  return lists.map((arrays) => {
    const uses = new Map<string, number>();
    return arrays.map((array) => {
      const use = (uses.get(array.name) ?? 0) + 1;
      uses.set(array.name, use);
      return use > 1 ? { ...array, name: `${array.name} (${use})` } : array;
    });
  });
}
