import type { Field } from "../../field/field.js";
import type { Mesh } from "../../mesh/mesh.js";

/** The mesh with only the elements whose centres are at this y or beyond. */
export function cutAt(mesh: Mesh, y: number): Mesh {
  const kept = mesh.blocks.map(({ type, nodes, tags }) =>
    Int32Array.from(tags, (_, element) => element).filter((element) => {
      let sum = 0;
      for (let i = 0; i < type.corners; i++) sum += mesh.points[3 * nodes[element * type.width + i] + 1];
      return sum >= y * type.corners;
    }),
  );
  const rowsOf = <Rows extends Int32Array | Float64Array>(rows: Rows, block: number): Rows => {
    const width = rows.length / mesh.blocks[block].tags.length;
    const part = rows.slice(0, kept[block].length * width) as Rows;
    kept[block].forEach((element, at) => part.set(rows.subarray(element * width, (element + 1) * width), at * width));
    return part;
  };
  const cutField = (field: Field): Field =>
    field.kind === "node"
      ? field
      : {
          ...field,
          steps: field.steps.map((step) => ({
            ...step,
            values: step.values.map((values, block) => values && rowsOf(values, block)),
          })),
        };
  // Surface elements only lend their groups to the faces of solids, so there they all stay.
  const isSolid = mesh.blocks.some(({ type }) => type.dim === 3);
  const blocks = mesh.blocks.map((block, i) =>
    isSolid && block.type.dim < 3 ? block : { ...block, nodes: rowsOf(block.nodes, i), tags: rowsOf(block.tags, i) },
  );
  return { ...mesh, blocks, fields: mesh.fields.map(cutField) };
}
