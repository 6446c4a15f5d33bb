import type { Mesh } from "../../mesh/mesh.js";
import { between, cross, normalize, vector } from "../../numeric/vector.js";
import { InputError } from "../../support/errors.js";
import type { Printer } from "../bytes/printer.js";
import { skinOf } from "../skin.js";
import { STL_FACET_BYTES, STL_HEADER_BYTES } from "./read.js";

/** Writes the surface elements, or the skin of the solid ones, as flat triangles. In text, each group is a solid. */
export function writeStl(out: Printer, mesh: Mesh, binary: boolean): void {
  const solids = trianglesByName(mesh);
  if (solids.size === 0) throw new InputError("an STL file holds only surfaces, and the mesh has none");
  if (binary) {
    const header = Buffer.alloc(STL_HEADER_BYTES, " ");
    header.write("Binary STL from anisomesh");
    header.writeUInt32LE(
      [...solids.values()].reduce((sum, { length }) => sum + length / 3, 0),
      STL_HEADER_BYTES - 4,
    );
    out.raw(header);
  }
  const [u, v, normal] = [vector(), vector(), vector()];
  for (const [name, nodes] of solids) {
    if (!binary) out.text(`solid ${name}\n`);
    for (let at = 0; at < nodes.length; at += 3) {
      const [a, b, c] = nodes.slice(at, at + 3);
      normalize(cross(between(mesh.points, a, b, u), between(mesh.points, a, c, v), normal));
      (binary ? writeBinaryFacet : writeTextFacet)(out, normal, mesh.points, [a, b, c]);
    }
    if (!binary) out.text(`endsolid ${name}\n`);
  }
}

function trianglesByName({ blocks, entities, groupNames }: Mesh): Map<string, number[]> {
  const solids = new Map<string, number[]>();
  const names = entities.map(
    ({ dim, groups }) => groupNames.find((group) => group.dim === dim && group.tag === groups[0])?.name ?? "",
  );
  for (const { block, element, corners } of skinOf(blocks)) {
    const { type, nodes, entity } = blocks[block];
    const list = solids.get(names[entity]) ?? [];
    solids.set(names[entity], list);
    for (let i = 2; i < corners.length; i++)
      for (const k of [0, i - 1, i]) list.push(nodes[element * type.width + corners[k]]);
  }
  return solids;
}

const facet = new Uint8Array(STL_FACET_BYTES);
const facetNumbers = new Float32Array(facet.buffer, 0, 12);

function writeBinaryFacet(out: Printer, normal: Float64Array, points: Float64Array, corners: number[]): void {
  facetNumbers.set(normal);
  for (let i = 0; i < 9; i++) facetNumbers[3 + i] = points[3 * corners[(i / 3) | 0] + (i % 3)];
  out.raw(facet);
}

const [FACET, LOOP, VERTEX, END] = ["facet normal ", "  outer loop\n", "    vertex ", "  endloop\nendfacet\n"].map(
  (text) => Buffer.from(text),
);

function writeTextFacet(out: Printer, normal: Float64Array, points: Float64Array, corners: number[]): void {
  out.raw(FACET);
  out.reals(normal);
  out.endRecord();
  out.raw(LOOP);
  for (const corner of corners) {
    out.raw(VERTEX);
    out.reals(points, 3 * corner, 3);
    out.endRecord();
  }
  out.raw(END);
}
