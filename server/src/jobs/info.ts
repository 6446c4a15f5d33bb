import type { Field } from "../field/field.js";
import { magnitudeRange } from "../field/magnitude.js";
import type { FileFormat } from "../formats/parsed.js";
import { boundingBox, meshDimension, type Mesh } from "../mesh/mesh.js";
import { blockMeasure } from "../quality/measure.js";
import { loadMesh, warningsOf } from "./files.js";

export interface GroupInfo {
  dim: number;
  tag: number;
  /** Empty if it has none. */
  name: string;
  elements: number;
  measure: number;
}

export interface MeshInfo {
  input: string;
  format: string;
  /** Of the elements: 2 for a surface in space. */
  dimension: number;
  nodes: number;
  /** The distinct elements of that dimension. */
  elements: number;
  /** Their true length, area or volume. */
  measure: number;
  box: { low: number[]; high: number[] };
  types: { shape: string; order: number; nodes: number; elements: number }[];
  groups: GroupInfo[];
  /** `min` and `max` are over all steps, and of the norm where there are several components. */
  fields: { name: string; kind: Field["kind"]; components: number; steps: number; min: number; max: number }[];
  periodicLinks: number;
  partitions: number;
  warnings: string[];
}

/** What a mesh file holds. */
export function info(input: string, { text }: { text?: string } = {}): MeshInfo {
  const parsed = loadMesh(input, text);
  const { mesh } = parsed;
  const dimension = meshDimension(mesh);
  const measures = mesh.blocks.map((block) => blockMeasure(mesh.points, block));
  const overCells = (of: (block: number) => number): number =>
    mesh.blocks.reduce((sum, { type }, block) => sum + (type.dim === dimension ? of(block) : 0), 0);
  const { low, high } = boundingBox(mesh.points);
  return {
    input,
    format: describeFormat(parsed.format),
    dimension,
    nodes: mesh.nodeTags.length,
    elements: overCells((block) => mesh.blocks[block].tags.length),
    measure: overCells((block) => measures[block]),
    box: { low, high },
    types: typesOf(mesh),
    groups: groupsOf(mesh, measures),
    fields: mesh.fields.map((field) => {
      const { name, kind, components, steps } = field;
      return { name, kind, components, steps: steps.length, ...magnitudeRange(field, steps) };
    }),
    periodicLinks: mesh.periodic.length,
    partitions: new Set(mesh.entities.flatMap(({ partition }) => partition?.partitions ?? [])).size,
    warnings: warningsOf(parsed, input),
  };
}

export function describeFormat(format: FileFormat): string {
  if (format.kind === "vtu" || format.kind === "pos") return format.kind.toUpperCase();
  const name = format.kind === "msh" ? `MSH ${format.version}` : format.kind === "medit" ? "Medit" : "STL";
  return `${name}, ${format.binary ? "binary" : "ASCII"}`;
}

function typesOf({ blocks }: Mesh): MeshInfo["types"] {
  const types = [...new Set(blocks.map(({ type }) => type))].sort((a, b) => b.dim - a.dim || a.id - b.id);
  return types.map((type) => ({
    shape: type.shape,
    order: type.order,
    nodes: type.width,
    elements: blocks.reduce((sum, block) => sum + (block.type === type ? block.tags.length : 0), 0),
  }));
}

function groupsOf({ blocks, entities, groupNames }: Mesh, measures: number[]): GroupInfo[] {
  const groups = new Map<string, GroupInfo>();
  const groupOf = (dim: number, tag: number): GroupInfo => {
    const group = groups.get(`${dim} ${tag}`) ?? { dim, tag, name: "", elements: 0, measure: 0 };
    groups.set(`${dim} ${tag}`, group);
    return group;
  };
  for (const { dim, tag, name } of groupNames) groupOf(dim, tag).name = name;
  blocks.forEach(({ type, entity, tags }, block) => {
    for (const tag of entities[entity].groups) {
      const group = groupOf(type.dim, tag);
      group.elements += tags.length;
      group.measure += measures[block];
    }
  });
  return [...groups.values()].sort((a, b) => a.dim - b.dim || a.tag - b.tag);
}
