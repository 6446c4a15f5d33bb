import { consecutiveTags, type Entity, type Mesh } from "../../mesh/mesh.js";
import type { Printer } from "../bytes/printer.js";
import { lengthOf, runsByTag, writableTags } from "../numbering.js";
import { writeSection, type Layout } from "./layout.js";

/** The nodes and elements of MSH 2.2. */
export function writeLegacyMesh(out: Printer, mesh: Mesh, binary: boolean): Layout {
  const [nodeTags] = writableTags([mesh.nodeTags]);
  const nodeOrder = new Int32Array(nodeTags.length);
  writeSection(out, "Nodes", binary, `${nodeTags.length}\n`, () => {
    for (let node = 0; node < nodeTags.length; node++) {
      nodeOrder[node] = node;
      out.int(nodeTags[node]);
      out.reals(mesh.points, 3 * node, 3);
      out.endRecord();
    }
  });
  const runs = labelledRuns(mesh);
  writeSection(out, "Elements", binary, `${lengthOf(runs)}\n`, () => {
    for (const { block, from, to, tags, labels } of runs) {
      const { type, nodes } = mesh.blocks[block];
      if (binary) for (const number of [type.id, to - from, labels.length]) out.int(number);
      const prefix = binary ? labels : [type.id, labels.length, ...labels];
      for (let element = from; element < to; element++) {
        out.int(tags[element]);
        for (let i = 0; i < prefix.length; i++) out.int(prefix[i]);
        for (let at = element * type.width, end = at + type.width; at < end; at++) out.int(nodeTags[nodes[at]]);
        out.endRecord();
      }
    }
  });
  return { nodeOrder, nodeTags, runs };
}

/** An element is written once for each of its groups; the copies then need tags, so all are numbered anew. */
function labelledRuns({ blocks, entities }: Mesh): (Layout["runs"][0] & { labels: number[] })[] {
  const labelsOf = (block: number): number[][] => labelLists(entities[blocks[block].entity]);
  if (blocks.every(({ entity }) => entities[entity].groups.length < 2)) {
    const tags = writableTags(blocks.map((block) => block.tags));
    const runs = runsByTag(blocks.map((block, i) => ({ ...block, tags: tags[i] })));
    return runs.map((run) => ({ ...run, tags: tags[run.block], labels: labelsOf(run.block)[0] }));
  }
  let next = 1;
  return blocks.flatMap(({ tags: { length } }, block) =>
    (length ? labelsOf(block) : []).map((labels) => ({
      block,
      from: 0,
      to: length,
      labels,
      tags: consecutiveTags(length, (next += length) - length),
    })),
  );
}

function labelLists({ dim, tag, groups, partition }: Entity): number[][] {
  // A Medit reference may be negative, and Gmsh loses elements over such a tag.
  const own = Math.abs(partition?.parentDim === dim ? partition.parentTag : tag);
  const partitions = partition ? [partition.partitions.length, ...partition.partitions] : [];
  return (groups.length ? groups : [0]).map((group) => [group, own, ...partitions]);
}
