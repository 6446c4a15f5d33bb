import type { Field } from "../field/field.js";
import type { ElementShape } from "../mesh/elementTypes.js";
import { meshDimension, type Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";
import type { Printer } from "./bytes/printer.js";
import { quotedName } from "./msh/layout.js";
import { withNodalFields } from "./nodalFields.js";

const SHAPE_LETTERS: Record<ElementShape, string> = {
  point: "P",
  line: "L",
  triangle: "T",
  quadrilateral: "Q",
  tetrahedron: "S",
  hexahedron: "H",
  prism: "I",
  pyramid: "Y",
};
const KIND_LETTERS: Record<number, string> = { 1: "S", 3: "V", 9: "T" };
const [COMMA, PARENTHESIS, BRACE] = Buffer.from(",)}");
const [VALUES, END] = [Buffer.from("{"), Buffer.from(";\n")];

export function fitsInView({ components }: Field): boolean {
  return components in KIND_LETTERS;
}

/** Writes each field as one of Gmsh's parsed views, by its values at the corners of the cells. */
export function writePos(out: Printer, given: Mesh): void {
  const mesh = withNodalFields(given);
  const fields = mesh.fields.filter(fitsInView);
  if (!fields.length) throw new InputError("a .pos file holds only fields, and the mesh has none");
  for (const field of fields) {
    // In Gmsh's language a backslash would escape the closing quote.
    out.text(`View ${quotedName(field.name.replaceAll("\\", "/"))} {\n`);
    const dim = meshDimension(mesh);
    mesh.blocks.forEach(({ type }, block) => type.dim === dim && writeCells(out, mesh, block, field));
    if (field.steps.length > 1) out.text(`TIME{${field.steps.map(({ time }) => time).join()}};\n`);
    out.text("};\n");
  }
}

function writeCells(out: Printer, { blocks, points }: Mesh, block: number, { kind, components, steps }: Field): void {
  const { type, nodes, tags } = blocks[block];
  const start = Buffer.from(`${KIND_LETTERS[components]}${SHAPE_LETTERS[type.shape]}(`);
  const moments = steps.flatMap(({ values }) => (Array.isArray(values) ? (values[block] ?? []) : values));
  const list = (values: Float64Array, at: number, count: number): void => {
    for (let i = 0; i < count; i++) {
      out.real(values[at + i]);
      out.replaceBlank(COMMA);
    }
  };
  for (let element = 0; element < tags.length && moments.length === steps.length; element++) {
    const corners = nodes.subarray(element * type.width, element * type.width + type.corners);
    const rows = kind === "node" ? corners : corners.map(() => element);
    if (moments.some((values) => rows.some((row) => Number.isNaN(values[row * components])))) continue;
    out.raw(start);
    for (const node of corners) list(points, 3 * node, 3);
    out.replaceBlank(PARENTHESIS);
    out.raw(VALUES);
    for (const values of moments) for (const row of rows) list(values, row * components, components);
    out.replaceBlank(BRACE);
    out.raw(END);
  }
}
