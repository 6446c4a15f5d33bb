import type { Entity, Mesh } from "../../mesh/mesh.js";
import type { Printer } from "../bytes/printer.js";
import { lengthOf, wholeBlocks, writableTags } from "../numbering.js";
import { distinctEntities } from "./distinctEntities.js";
import { writeSection, type Layout } from "./layout.js";

/** The entities, nodes and elements of MSH 4.1. With `renumber`, node tags rise through the file, as Gmsh's do. */
export function writeBlockMesh(out: Printer, mesh: Mesh, binary: boolean, renumber: boolean): Layout {
  const entities = distinctEntities(mesh);
  const section = (name: string, body: () => void): void => writeSection(out, name, binary, "", body);
  section("Entities", () =>
    writeEntities(
      out,
      entities.filter(({ partition }) => !partition),
    ),
  );
  const parts = entities.filter(({ partition }) => partition);
  if (parts.length) {
    section("PartitionedEntities", () => {
      sizeLine(
        out,
        parts.flatMap(({ partition }) => partition?.partitions ?? []).reduce((a, b) => Math.max(a, b), 0),
      );
      sizeLine(out, 0);
      writeEntities(out, parts);
    });
  }

  const { nodeOrder, owners } = nodesByEntity(mesh, entities);
  const nodeTags = renumber ? risingTags(nodeOrder) : writableTags([mesh.nodeTags])[0];
  section("Nodes", () => {
    sizeLine(out, owners.length, nodeOrder.length, ...rangeOf([nodeTags]));
    for (const { entity, nodes } of owners) {
      blockLine(out, entity, 0, nodes.length);
      for (let i = 0; i < nodes.length; i++) {
        out.size(nodeTags[nodes[i]]);
        out.endRecord();
      }
      for (let i = 0; i < nodes.length; i++) {
        out.reals(mesh.points, 3 * nodes[i], 3);
        out.endRecord();
      }
    }
  });

  const elementTags = writableTags(mesh.blocks.map(({ tags }) => tags));
  const runs = wholeBlocks(mesh.blocks).map((run) => ({ ...run, tags: elementTags[run.block] }));
  section("Elements", () => {
    sizeLine(out, runs.length, lengthOf(runs), ...rangeOf(elementTags));
    for (const { block, tags } of runs) {
      const { type, entity, nodes } = mesh.blocks[block];
      blockLine(out, entities[entity], type.id, tags.length);
      for (let element = 0, at = 0; element < tags.length; element++) {
        out.size(tags[element]);
        for (const end = at + type.width; at < end; at++) out.size(nodeTags[nodes[at]]);
        out.endRecord();
      }
    }
  });
  return { nodeOrder, nodeTags, runs };
}

/** The tags that `renumber` gives to the nodes. */
export function tagsInFileOrder(mesh: Mesh): Float64Array {
  return risingTags(nodesByEntity(mesh, distinctEntities(mesh)).nodeOrder);
}

function risingTags(nodeOrder: Int32Array): Float64Array {
  const tags = new Float64Array(nodeOrder.length);
  for (let i = 0; i < nodeOrder.length; i++) tags[nodeOrder[i]] = i + 1;
  return tags;
}

function writeEntities(out: Printer, entities: Entity[]): void {
  const byDimension = [0, 1, 2, 3].map((dim) => entities.filter((entity) => entity.dim === dim));
  const list = (tags: number[]): void => {
    out.size(tags.length);
    for (const tag of tags) out.int(tag);
  };
  sizeLine(out, ...byDimension.map(({ length }) => length));
  for (const { dim, tag, partition, box, groups, listedGroups, bounds } of byDimension.flat()) {
    out.int(tag);
    if (partition) {
      out.int(partition.parentDim);
      out.int(partition.parentTag);
      list(partition.partitions);
    }
    out.reals(box ?? [0, 0, 0, 0, 0, 0], 0, dim === 0 ? 3 : 6);
    list(listedGroups ?? groups);
    if (dim > 0) list(bounds);
    out.endRecord();
  }
}

/** A node belongs to the lowest entity that has an element on it; one that no element uses, to the highest. */
function nodesByEntity(
  mesh: Mesh,
  entities: Entity[],
): { nodeOrder: Int32Array; owners: { entity: Entity; nodes: Int32Array }[] } {
  const ranked = entities.map((_, index) => index).sort((a, b) => entities[a].dim - entities[b].dim);
  const rankOf = new Int32Array(entities.length);
  ranked.forEach((entity, rank) => (rankOf[entity] = rank));
  const lastUsed = mesh.blocks.reduce((last, { entity }) => Math.max(last, rankOf[entity]), 0);
  const ranks = new Int32Array(mesh.nodeTags.length).fill(lastUsed);
  for (const { entity, nodes } of mesh.blocks) {
    const rank = rankOf[entity];
    if (rank < lastUsed) for (let at = 0; at < nodes.length; at++) if (rank < ranks[nodes[at]]) ranks[nodes[at]] = rank;
  }
  const starts = new Int32Array(entities.length + 2);
  for (let node = 0; node < ranks.length; node++) starts[ranks[node] + 2]++;
  for (let rank = 2; rank < starts.length; rank++) starts[rank] += starts[rank - 1];
  const nodeOrder = new Int32Array(ranks.length);
  for (let node = 0; node < ranks.length; node++) nodeOrder[starts[ranks[node] + 1]++] = node;
  const owners = ranked.map((entity, rank) => ({
    entity: entities[entity],
    nodes: nodeOrder.subarray(starts[rank], starts[rank + 1]),
  }));
  return { nodeOrder, owners: owners.filter(({ nodes }) => nodes.length > 0) };
}

function blockLine(out: Printer, { dim, tag }: Entity, kind: number, count: number): void {
  for (const number of [dim, tag, kind]) out.int(number);
  sizeLine(out, count);
}

function sizeLine(out: Printer, ...sizes: number[]): void {
  for (const size of sizes) out.size(size);
  out.endRecord();
}

function rangeOf(lists: Float64Array[]): [number, number] {
  let least = Infinity;
  let most = 0;
  for (const tags of lists) {
    for (let at = 0; at < tags.length; at++) {
      if (tags[at] < least) least = tags[at];
      if (tags[at] > most) most = tags[at];
    }
  }
  return [Math.min(least, most), most];
}
