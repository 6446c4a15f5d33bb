import assert from "node:assert/strict";
import { test } from "node:test";
import { meshBytes } from "../../server/src/formats/write.js";
import { essence, meshOf, MSH_FORMATS, packed, parse, richMesh, SQUARE_22 } from "./samples.js";

const HEAD = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
const NODES = "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$EndNodes\n";
const elements = (...lines: string[]) => `$Elements\n${lines.length}\n${lines.join("\n")}\n$EndElements\n`;
const view = (kind: string, step: number, time: number, rows: string[], partition = "") =>
  `$${kind}\n1\n"u"\n1\n${time}\n${partition ? 4 : 3}\n${step}\n1\n${rows.length}\n${partition}\n${rows.join("\n")}\n$End${kind}\n`;
const TWO_TRIANGLES = HEAD + NODES + elements("1 2 2 9 1 1 2 3", "2 2 2 9 1 1 3 4");

test("MSH 2.2 gives nodes, elements, groups, fields and their lines", () => {
  const { mesh, format, lines } = parse(SQUARE_22, { lines: true });
  assert.deepEqual(format, { kind: "msh", version: "2.2", binary: false });
  assert.deepEqual([...mesh.points], [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]);
  assert.deepEqual(
    mesh.blocks.map(({ type, entity, nodes }) => [type.shape, mesh.entities[entity].groups, ...nodes]),
    [
      ["line", [7], 0, 1],
      ["triangle", [9], 0, 1, 2, 0, 2, 3],
    ],
  );
  assert.deepEqual(mesh.groupNames[0], { dim: 1, tag: 7, name: "côté bas" });
  assert.deepEqual(mesh.fields[0].steps, [{ index: 0, time: 0.5, values: Float64Array.of(0.25, 0.001, -2, 4) }]);
  assert.deepEqual([lines?.nodes, lines?.elements[1]], [Int32Array.of(11, 12, 13, 14), Int32Array.of(19, 20)]);
  assert.deepEqual(lines?.sections.at(-1), { name: "$NodeData", first: 22, last: 35, field: 0, step: 0 });
});

test("every version, byte order and size of integer gives the same triangle", () => {
  const files: Record<string, string | Uint8Array> = {
    "1": "$NOD\n3\n5 0 0 0\n900000 2 0 0\n7 0 3 0\n$ENDNOD\n$ELM\n1\n1 2 9 1 3 5 900000 7\n$ENDELM\n",
    "2.2 parametric": `${HEAD}$ParametricNodes\n3\n1 0 0 0 0 1\n2 2 0 0 1 1 .5\n3 0 3 0 2 1 .5 .5\n$EndParametricNodes\n${elements("1 2 1 9 1 2 3")}`,
    "4.0":
      "$MeshFormat\n4 0 8\n$EndMeshFormat\n$Entities\n1 0 1 0\n1 0 0 0 0 0 0 0\n1 0 0 0 2 3 0 1 9 0\n$EndEntities\n$Nodes\n1 3\n1 2 0 3\n1 0 0 0\n2 2 0 0\n3 0 3 0\n$EndNodes\n$Elements\n1 1\n1 2 2 1\n1 1 2 3\n$EndElements\n",
    "4.1 parametric, huge tags":
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 1 0\n1 0 0 0 2 3 0 1 -9 0\n$EndEntities\n$Nodes\n1 3 1 3\n2 1 1 3\n8000000000\n2\n1\n0 0 0 7 7\n2 0 0 7 7\n0 3 0 7 7\n$EndNodes\n$Elements\n1 1 1 1\n2 1 2 1\n1 8000000000 2 1\n$EndElements\n",
  };
  for (const little of [true, false]) {
    const head = (line: string): Parameters<typeof packed> => [
      little,
      `$MeshFormat\n${line}\n`,
      ["i", 1],
      "\n$EndMeshFormat\n",
    ];
    const taggedNodes = [
      [0, 0, 0],
      [2, 0, 0],
      [0, 3, 0],
    ].flatMap((place, i): [string, ...number[]][] => [
      ["i", i + 1],
      ["d", ...place],
    ]);
    const entities = (size: string): (string | [string, ...number[]])[] => [
      "$Entities\n",
      [size, 0, 0, 1, 0],
      ["i", 1],
      ["d", 0, 0, 0, 2, 3, 0],
      [size, 1],
      ["i", 9],
      [size, 0],
      "\n$EndEntities\n$Nodes\n",
    ];
    files[`2.2 ${little}`] = packed(
      ...head("2.2 1 8"),
      "$Nodes\n3\n",
      ...taggedNodes,
      "\n$EndNodes\n$Elements\n1\n",
      ["i", 2, 1, 2, 1, 9, 1, 1, 2, 3],
      "\n$EndElements\n",
    );
    files[`4.0 ${little}`] = packed(
      ...head("4 1 8"),
      ...entities("l"),
      ["l", 1, 3],
      ["i", 1, 2, 0],
      ["l", 3],
      ...taggedNodes,
      "\n$EndNodes\n$Elements\n",
      ["l", 1, 1],
      ["i", 1, 2, 2],
      ["l", 1],
      ["i", 1, 1, 2, 3],
      "\n$EndElements\n",
    );
    for (const [size, bytes] of Object.entries({ i: 4, l: 8 })) {
      files[`4.1 ${little} ${bytes}`] = packed(
        ...head(`4.1 1 ${bytes}`),
        ...entities(size),
        [size, 1, 3, 1, 3],
        ["i", 2, 1, 0],
        [size, 3, 1, 2, 3],
        ["d", 0, 0, 0, 2, 0, 0, 0, 3, 0],
        "\n$EndNodes\n$Elements\n",
        [size, 1, 1, 1, 1],
        ["i", 2, 1, 2],
        [size, 1, 1, 1, 2, 3],
        "\n$EndElements\n",
      );
    }
  }
  for (const [name, file] of Object.entries(files)) {
    const mesh = meshOf(file);
    for (const copy of [mesh, ...MSH_FORMATS.map((format) => meshOf(meshBytes(mesh, format)))]) {
      assert.deepEqual(essence(copy).elements, ["[2,[9],[[0,0,0],[2,0,0],[0,3,0]],[]]"], name);
    }
  }
});

test("all that a mesh holds survives each version and encoding, bit for bit", () => {
  for (const mesh of [richMesh(2, 2), richMesh(3, 3)]) {
    for (const format of MSH_FORMATS) {
      for (const renumber of [false, true]) {
        const parsed = parse(meshBytes(mesh, format, { renumber }));
        assert.deepEqual([parsed.problems, parsed.format, essence(parsed.mesh)], [[], format, essence(mesh)]);
      }
    }
  }
});

test("an element that MSH 2 repeats for each group is one element, and is repeated again on writing", () => {
  const file =
    HEAD +
    NODES +
    elements("1 2 2 8 1 1 2 3", "2 2 2 8 1 1 3 4", "3 2 2 9 1 3 1 2", "4 1 2 5 1 1 3", "5 1 2 6 2 1 3") +
    view("ElementData", 0, 0, ["3 30", "2 20"]);
  const mesh = meshOf(file);
  assert.deepEqual(
    mesh.blocks.map(({ entity, tags }) => [mesh.entities[entity].groups, ...tags]),
    [
      [[8, 9], 1],
      [[8], 2],
      [[5], 4],
      [[6], 5],
    ],
  );
  assert.deepEqual(mesh.fields[0].steps[0].values, [Float64Array.of(30), Float64Array.of(20), undefined, undefined]);
  for (const format of MSH_FORMATS) assert.deepEqual(essence(meshOf(meshBytes(mesh, format))), essence(mesh));
  assert.match(Buffer.from(meshBytes(mesh, MSH_FORMATS[0])).toString(), /\$Elements\n5\n/);
});

test("partitions survive, and ghost marks do not split a surface", () => {
  const mesh = meshOf(HEAD + NODES + elements("1 2 5 9 1 2 1 -2 1 2 3", "2 2 4 9 1 1 2 1 3 4", "3 2 4 9 1 1 1 2 3 4"));
  for (const copy of [mesh, ...MSH_FORMATS.map((format) => meshOf(meshBytes(mesh, format)))]) {
    const parts = copy.blocks.map(({ entity, tags }) => [copy.entities[entity].partition, tags.length]);
    assert.deepEqual(
      parts,
      [1, 2].map((part) => [{ parentDim: 2, parentTag: 1, partitions: [part] }, 3 - part]),
    );
  }
});

test("MSH 2.2 keeps the order and tags of elements", () => {
  const body = elements("3 2 2 9 1 1 2 3", "4 1 2 5 1 1 3", "8 2 2 9 1 1 3 4");
  assert.equal(Buffer.from(meshBytes(meshOf(HEAD + NODES + body), MSH_FORMATS[0])).toString(), HEAD + NODES + body);
});

test("sections of one name are the steps and partitions of a field", () => {
  const all = (value: number) => [1, 2, 3, 4].map((node) => `${node} ${value}`);
  const stepsOf = (file: string) =>
    meshOf(file).fields.map(({ steps }) => steps.map(({ index, time, values }) => [index, time, ...values].join()));
  assert.deepEqual(stepsOf(TWO_TRIANGLES + view("NodeData", 0, 1, all(5)) + view("NodeData", 0, 2, all(6))), [
    ["0,1,5,5,5,5", "1,2,6,6,6,6"],
  ]);
  assert.deepEqual(
    stepsOf(
      TWO_TRIANGLES + view("NodeData", 0, 0, ["1 1", "2 2", "3 3"], "1") + view("NodeData", 0, 0, ["3 3", "4 4"], "2"),
    ),
    [["0,0,1,2,3,4"]],
  );
  assert.deepEqual(stepsOf(TWO_TRIANGLES + view("NodeData", 0, 0, all(5)) + view("NodeData", 0, 0, all(6))), [
    ["0,0,5,5,5,5"],
    ["0,0,6,6,6,6"],
  ]);
});

test("files that were joined end to end give one mesh", () => {
  const mesh = meshOf(SQUARE_22 + SQUARE_22.replace("0.5\n3\n0", "0.75\n3\n1"));
  assert.deepEqual(
    [mesh.nodeTags.length, mesh.blocks[1].tags.length, mesh.groupNames.length, mesh.fields[0].steps.length],
    [4, 2, 2, 2],
  );
});

test("an interpolation scheme stays with its field", () => {
  const scheme = '$InterpolationScheme\n"monomials"\n1\n3\n2\n2 2 1 0 0 1\n2 2 0 0 1 0\n$EndInterpolationScheme\n';
  const mesh = meshOf(
    TWO_TRIANGLES +
      scheme +
      view("ElementNodeData", 0, 0, ["1 2 5 6", "2 2 7 8"]).replace('1\n"u"', '2\n"u"\n"monomials"'),
  );
  assert.ok(mesh.fields[0].kind === "element-node" && mesh.fields[0].scheme?.families[0].matrices[1].values[2] === 1);
  for (const format of MSH_FORMATS) assert.deepEqual(meshOf(meshBytes(mesh, format)).fields, mesh.fields);
});

test("names of MSH 2.0, which have no dimension, find their groups", () => {
  const file = SQUARE_22.replace("2.2 0 8", "2 0 8").replace('1 7 "', '7 "').replace('2 9 "plate"', "9 plate");
  assert.deepEqual(meshOf(file).groupNames, meshOf(SQUARE_22).groupNames);
});

test("a field of degree 2 that lacks a node is named in a warning, and one on the corners alone is not", () => {
  const mesh = richMesh(2, 2);
  const { nodes } = mesh.blocks[0];
  const codesWithout = (bare: Int32Array) => {
    const values = mesh.nodeTags.map((_, node) => (bare.includes(node) ? NaN : 1));
    mesh.fields = [{ kind: "node", name: "u", components: 1, steps: [{ index: 0, time: 0, values }] }];
    return parse(meshBytes(mesh, MSH_FORMATS[0])).problems.map(({ code }) => code);
  };
  assert.deepEqual(codesWithout(nodes.subarray(4, 5)), ["partial-field"]);
  assert.deepEqual(codesWithout(nodes.filter((_, at) => at % 6 > 2)), []);
});

test("a field on only some corners is named in a warning", () => {
  const { problems } = parse(TWO_TRIANGLES + view("NodeData", 0, 0, ["1 1", "2 2", "3 3"]));
  assert.deepEqual(problems, [
    {
      severity: "warning",
      code: "partial-field",
      message: 'field "u" covers only some nodes: it has no value at node 4',
      line: 16,
    },
  ]);
});

/** The file of one of two partitions of a square: its own triangle, the diagonal, and the other triangle as a ghost. */
function partitionFile(own: 1 | 2): string {
  const triangles = ["1 1 2 3", "2 1 3 4"];
  return `$MeshFormat\n4.1 0 8\n$EndMeshFormat
$Entities\n0 0 1 0\n1 0 0 0 1 1 0 1 7 0\n$EndEntities
$PartitionedEntities\n2\n1\n${3 + own} ${own}\n0 1 1 0
1 2 1 2 1 2 0 0 0 1 1 0 1 7 0
${1 + own} 2 1 1 ${own} 0 0 0 1 1 0 1 7 0\n$EndPartitionedEntities
$Nodes\n1 4 1 4\n2 ${1 + own} 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n$EndNodes
$Elements\n3 3 1 3\n1 1 1 1\n3 1 3
2 ${1 + own} 2 1\n${triangles[own - 1]}
2 ${3 + own} 2 1\n${triangles[2 - own]}\n$EndElements\n`;
}

test("joined partitions lose their ghosts, and the cut between them is in no group of its own dimension", () => {
  const { mesh, problems } = parse(partitionFile(1) + partitionFile(2));
  assert.deepEqual(problems, []);
  assert.deepEqual(
    mesh.blocks.map(({ entity, tags }) => [[...tags], mesh.entities[entity].tag, mesh.entities[entity].groups]),
    [
      [[3], 1, []],
      [[1], 2, [7]],
      [[2], 3, [7]],
    ],
  );
});
