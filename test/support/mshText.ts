import type { FileFormat } from "../../server/src/formats/parsed.js";
import { meshBytes } from "../../server/src/formats/write.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";

export const MSH_2: FileFormat = { kind: "msh", version: "2.2", binary: false };
export const MSH_4: FileFormat = { kind: "msh", version: "4.1", binary: false };
export const MEDIT: FileFormat = { kind: "medit", binary: false, coordinates: 2 };

export const textOf = (mesh: Mesh, format = MSH_2): string => Buffer.from(meshBytes(mesh, format)).toString();

/**
 * An MSH 2.2 file from lists such as "0 0, 1 0, 0 1" and "2: 1 2 3", where 2 is the type. Nodes and elements are
 * numbered in turn. An element lies in group 1 and on entity 1, unless it says otherwise, as in "1 7 3: 1 2".
 */
export function mshText(nodes: string, elements: string, rest = ""): string {
  const items = (list: string) => list.split(",").map((item) => item.trim());
  const nodeRows = items(nodes).map((place, i) => `${i + 1} ${place}${place.split(" ").length < 3 ? " 0" : ""}`);
  const elementRows = items(elements).map((item, i) => {
    const [head, own] = item.split(":");
    const [type, group = 1, entity = 1] = head.split(" ");
    return `${i + 1} ${type} 2 ${group} ${entity}${own}`;
  });
  const section = (name: string, rows: string[]) => [`$${name}`, rows.length, ...rows, `$End${name}\n`].join("\n");
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("Nodes", nodeRows)}${section("Elements", elementRows)}${rest}`;
}

/** A view with one row of values for each node in turn. */
export function nodeData(name: string, rows: string[]): string {
  const head = ["$NodeData", 1, `"${name}"`, 1, 0, 3, 0, rows[0].split(" ").length, rows.length];
  return [...head, ...rows.map((row, i) => `${i + 1} ${row}`), "$EndNodeData\n"].join("\n");
}
