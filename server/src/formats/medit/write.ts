import { meshDimension, type Entity, type Mesh } from "../../mesh/mesh.js";
import { InputError } from "../../support/errors.js";
import type { Printer } from "../bytes/printer.js";
import { lengthOf, runsByTag } from "../numbering.js";
import type { MeditFormat } from "../parsed.js";
import { ELEMENTS, MARKS, VERTICES, type ElementKeyword, type MarkKeyword } from "./keywords.js";
import { coordinatesOf, writeSections, type MeditSection } from "./writer.js";

export function writeMedit(out: Printer, mesh: Mesh, format: MeditFormat): void {
  const alien = mesh.blocks.find(
    ({ type }) => type.dim > 0 && !ELEMENTS.some((keyword) => keyword.type.id === type.id),
  );
  if (alien) {
    const { shape, width, order } = alien.type;
    throw new InputError(
      `a Medit file cannot hold the ${width}-node ${shape} of order ${order}; write a .msh or a .vtu`,
    );
  }
  const hasGroups = mesh.entities.some(({ groups }) => groups.length > 0);
  const references = mesh.entities.map(({ tag, groups }) => (hasGroups ? (groups[0] ?? 0) : tag));
  const coordinates = coordinatesOf(mesh, format);
  writeSections(out, format.binary, coordinates, [
    vertexSection(out, mesh, coordinates, references),
    ...ELEMENTS.map((keyword) => elementSection(out, mesh, keyword, references)),
    ...MARKS.map((keyword) => markSection(out, mesh, keyword)),
  ]);
}

function vertexSection(out: Printer, mesh: Mesh, coordinates: number, references: number[]): MeditSection {
  const own = vertexReferences(mesh, references);
  const writeRows = (): void => {
    for (let node = 0; node < own.length; node++) {
      out.reals(mesh.points, 3 * node, coordinates);
      out.int(own[node]);
      out.endRecord();
    }
  };
  return { keyword: VERTICES, rows: own.length, bytesPerRow: 8 * coordinates + 4, writeRows };
}

/** Where the input's vertices had references, a new one on the boundary takes that of its lowest element. */
function vertexReferences(mesh: Mesh, references: number[]): Int32Array {
  const count = mesh.nodeTags.length;
  const given = mesh.nodeReferences?.length === count ? mesh.nodeReferences : undefined;
  const own = new Int32Array(count);
  const highest = given ? meshDimension(mesh) - 1 : 0;
  for (const { type, entity, nodes } of mesh.blocks.toSorted((a, b) => b.type.dim - a.type.dim)) {
    if (type.dim <= highest) for (const node of nodes) own[node] = references[entity];
  }
  return given ? given.map((reference, node) => (reference === -1 ? own[node] : reference)) : own;
}

function elementSection(out: Printer, { blocks }: Mesh, keyword: ElementKeyword, references: number[]): MeditSection {
  const { type, order } = keyword;
  const { width } = type;
  const runs = runsByTag(blocks, (block) => block.type.id === type.id);
  const writeRows = (): void => {
    for (const { block, from, to } of runs) {
      const { nodes, entity } = blocks[block];
      for (let at = from * width; at < to * width; at += width) {
        for (let i = 0; i < width; i++) out.int(nodes[at + (order ? order[i] : i)] + 1);
        out.int(references[entity]);
        out.endRecord();
      }
    }
  };
  return { keyword, rows: lengthOf(runs), bytesPerRow: 4 * width + 4, writeRows };
}

function markSection(out: Printer, { blocks, entities }: Mesh, keyword: MarkKeyword): MeditSection {
  const { shape, mark } = keyword;
  // A point element is a vertex that must stay, whichever format it came from.
  const has = (entity: Entity): boolean => !!entity[mark] || (entity.dim === 0 && !entity.sharp && !entity.required);
  const numbers: number[] = [];
  let next = 1;
  const runs = entities.some(has) ? runsByTag(blocks, ({ type }) => type.shape === shape) : [];
  for (const { block, from, to } of runs) {
    const { nodes, entity } = blocks[block];
    if (has(entities[entity]))
      for (let i = from; i < to; i++) numbers.push(shape === "point" ? nodes[i] + 1 : next + i - from);
    next += to - from;
  }
  const writeRows = (): void => {
    for (const number of numbers) {
      out.int(number);
      out.endRecord();
    }
  };
  return { keyword, rows: numbers.length, bytesPerRow: 4, writeRows };
}
