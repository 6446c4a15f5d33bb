import { meshDimension, type Mesh } from "../mesh/mesh.js";
import type { FileFormat } from "./parsed.js";
import { fitsInView } from "./pos.js";
import { vtkCell } from "./vtu/cellTypes.js";

const NAMES = { msh: "a Gmsh file", medit: "a Medit file", stl: "an STL file", vtu: "a VTU file", pos: "a .pos file" };

/** Warnings of what the mesh has and the format cannot hold. */
export function lossesIn(format: FileFormat, mesh: Mesh): string[] {
  return Object.entries(lacks(format, mesh)).flatMap(([what, lost]) => (lost ? [`${NAMES[format.kind]} ${what}`] : []));
}

function lacks(format: FileFormat, mesh: Mesh): Record<string, boolean> {
  const { blocks, entities, fields, groupNames, periodic } = mesh;
  const types = [...new Set(blocks.map(({ type }) => type))];
  const isCurved = types.some(({ order }) => order > 1);
  const labels = {
    "holds no names of groups, only their tags": groupNames.length > 0,
    "holds one group for each element: the first is written": blocks.some(
      ({ entity }) => entities[entity].groups.length > 1,
    ),
    "holds no periodic pairs": periodic.length > 0,
  };
  switch (format.kind) {
    case "msh":
      return {
        "holds no Ridges or Required marks": entities.some(
          ({ dim, sharp, required }) => dim > 0 && (sharp || required),
        ),
      };
    case "medit":
      return {
        ...labels,
        "holds no discontinuous fields: they are left out": fields.some(({ kind }) => kind === "element-node"),
        "has no time steps: each is written as a solution of its own": fields.some(({ steps }) => steps.length > 1),
        'has no way to say "no value": 0 is written where a field has none': fields.some(
          ({ kind, steps }) =>
            kind !== "element-node" && steps.flatMap(({ values }) => values).some((values) => values?.includes(NaN)),
        ),
      };
    case "stl":
      return {
        "holds only the skin of a solid mesh": meshDimension(mesh) === 3,
        "holds only flat triangles": isCurved,
        "holds no fields": fields.length > 0,
        "in binary holds no groups": format.binary && entities.some(({ groups }) => groups.length > 0),
      };
    case "vtu":
      return {
        ...labels,
        "has no cell for some high-order elements: they lose nodes": types.some(
          (type) => vtkCell(type).nodes.length < type.width,
        ),
      };
    case "pos":
      return {
        "holds values at the corners of elements only": isCurved,
        "holds only scalars, vectors and tensors: other fields are left out": !fields.every(fitsInView),
      };
  }
}
