import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import type { FileFormat } from "../../server/src/formats/parsed.js";
import { readMesh, type ReadOptions } from "../../server/src/formats/read.js";
import { simplexType } from "../../server/src/mesh/elementTypes.js";
import type { Mesh } from "../../server/src/mesh/mesh.js";
import { asMesh, grid } from "../support/grids.js";

export const MSH_FORMATS = (["2.2", "4.1"] as const).flatMap((version) =>
  [false, true].map((binary): FileFormat => ({ kind: "msh", version, binary })),
);

/** The unit square in two triangles, with its lower side. */
export const SQUARE_22 = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
2
1 7 "côté bas"
2 9 "plate"
$EndPhysicalNames
$Nodes
4
1 0 0 0
2 1.0 0 0
3 1 1 0
4 0 1e0 0
$EndNodes
$Elements
3
1 1 2 7 1 1 2
2 2 2 9 1 1 2 3
3 2 2 9 1 1 3 4
$EndElements
$NodeData
1
"u"
1
0.5
3
0
1
4
1 0.25
2 1.0e-3
3 -2
4 4
$EndNodeData
`;

export const SQUARE_MEDIT = `MeshVersionFormatted 2
# Vertices are numbered from 1
Dimension
2
Vertices
4
0 0 5
1.0 0 0
1 1 0
0 1e0 0
Edges
2
1 2 7
2 3 7
Triangles
2
1 2 3 9
1 3 4 0
Normals
1
0 1
Corners 1 1
RequiredEdges 1 2
End
`;

export const parse = (file: string | Uint8Array, options?: ReadOptions) =>
  readMesh(typeof file === "string" ? Buffer.from(file) : file, "sample", options);

/** The mesh of a file that has nothing wrong with it. */
export function meshOf(file: string | Uint8Array, options?: ReadOptions): Mesh {
  const { mesh, problems } = parse(file, options);
  assert.deepEqual(problems, []);
  return mesh;
}

/** A curved mesh with groups, a periodic link, and fields of each kind. */
export function richMesh(dim = 2, order = 2): Mesh {
  const mesh = asMesh(grid(dim, 2, order, (x, y, z) => [Math.exp(x) / 3, y + Math.sin(x) / 7, z / 3]));
  const [cells] = mesh.blocks;
  const count = cells.tags.length;
  const numbers = (length: number) => Float64Array.from({ length }, (_, i) => Math.sin(i) * 10 ** ((i % 9) - 4));
  const nodeCount = mesh.nodeTags.length;
  mesh.blocks.push({ type: simplexType(0, 1), entity: 1, nodes: Int32Array.of(0), tags: Float64Array.of(count + 1) });
  mesh.entities.push({ dim: 0, tag: 4, groups: [3], bounds: [] });
  mesh.groupNames.push({ dim: 0, tag: 3, name: "<b>Ω & co" });
  const affine = [1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1];
  mesh.periodic = [{ dim: 1, tag: 3, masterTag: 1, affine, pairs: Int32Array.of(2 * order * (2 * order + 1), 0) }];
  const steps = [0, 1].map((index) => ({
    index,
    time: index / 3,
    values: numbers(3 * nodeCount + index).slice(index),
  }));
  mesh.fields = [
    { kind: "node", name: "flow rate", components: 3, steps },
    {
      kind: "element",
      name: "mass",
      components: 1,
      steps: [{ index: 0, time: 0, values: [numbers(count), numbers(1)] }],
    },
    {
      kind: "element-node",
      name: "jumps",
      components: 1,
      steps: [{ index: 0, time: 0, values: [numbers(count * (dim + 1)), undefined] }],
    },
  ];
  return mesh;
}

/** What a mesh says, free of how its nodes and elements are numbered. */
export function essence({ points, blocks, entities, groupNames, periodic, fields }: Mesh) {
  const place = (node: number) => [...points.subarray(3 * node, 3 * node + 3)];
  const elements = blocks.flatMap(({ type, entity, nodes, tags }, block) =>
    Array.from(tags, (_, element) => {
      const own = [...nodes.subarray(element * type.width, (element + 1) * type.width)];
      const values = fields.map(({ components, steps }) =>
        steps.map(({ values }) => {
          if (!Array.isArray(values))
            return own.map((node) => [...values.subarray(node * components, (node + 1) * components)]);
          const width = (values[block]?.length ?? 0) / tags.length;
          return [...(values[block]?.subarray(element * width, (element + 1) * width) ?? [])];
        }),
      );
      return JSON.stringify([type.id, entities[entity].groups, own.map(place), values]);
    }),
  );
  return {
    elements: elements.sort(),
    groupNames,
    periodic: periodic.map((link) => ({ ...link, pairs: Array.from(link.pairs, place) })),
    fields: fields.map(({ kind, name, steps }) => [kind, name, steps.map(({ index, time }) => [index, time])]),
  };
}

/** Bytes from text and lists of numbers, such as ["i", 1, 2]: i and l are of 4 and 8 bytes, f and d likewise. */
export function packed(littleEndian: boolean, ...parts: (string | [string, ...number[]])[]): Uint8Array {
  const one = (kind: string, value: number) => {
    const view = new DataView(new ArrayBuffer("if".includes(kind) ? 4 : 8));
    if (kind === "i") view.setInt32(0, value, littleEndian);
    if (kind === "l") view.setBigInt64(0, BigInt(value), littleEndian);
    if (kind === "f") view.setFloat32(0, value, littleEndian);
    if (kind === "d") view.setFloat64(0, value, littleEndian);
    return new Uint8Array(view.buffer);
  };
  return Buffer.concat(
    parts.flatMap((part) =>
      typeof part === "string" ? Buffer.from(part) : part.slice(1).map((value) => one(part[0], value as number)),
    ),
  );
}

/** A folder that is removed when the file's tests have run. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "anisomesh é "));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
