import { consecutiveTags, meshDimension, type ElementBlock, type Mesh } from "../mesh/mesh.js";

/** Which of a model's elements go in the file. */
export type Selection = (block: ElementBlock, mesh: Mesh) => boolean;

/**
 * Once there is a physical group, Gmsh saves only the elements of groups. A model whose groups hold no surface and no
 * volume would leave a solver nothing, so there the cells are kept too.
 */
export function savedElements(all: Mesh, saveAll: boolean): { isSaved: Selection; cellsUngrouped: boolean } {
  const grouped: Selection = ({ entity }, { entities }) => entities[entity].groups.length > 0;
  const groupDim = meshDimension({ ...all, blocks: all.blocks.filter((block) => grouped(block, all)) });
  const dim = meshDimension(all);
  if (saveAll || groupDim < 0) return { isSaved: () => true, cellsUngrouped: false };
  const cellsUngrouped = groupDim < Math.min(dim, 2);
  return {
    isSaved: (block, mesh) => grouped(block, mesh) || (cellsUngrouped && block.type.dim === dim),
    cellsUngrouped,
  };
}

/** The saved elements, and those others that lie along them: they mark the model's corners and ridges. */
export function withSides(all: Mesh, isSaved: Selection): Mesh {
  const saved = { ...all, blocks: all.blocks.filter((block) => isSaved(block, all)) };
  const [dim, used] = [meshDimension(saved), usedNodes(saved)];
  const isSide = ({ type, nodes }: ElementBlock): boolean => type.dim < dim && nodes.every((node) => used[node]);
  return select(all, (block) => isSaved(block, all) || isSide(block));
}

/** The mesh of the chosen elements and their nodes, numbered afresh. It has no fields. */
export function select(mesh: Mesh, chosen: Selection): Mesh {
  const kept = mesh.blocks.filter((block) => chosen(block, mesh));
  const used = usedNodes({ ...mesh, blocks: kept });
  let count = 0;
  const numbers = Int32Array.from(used, (flag) => (flag ? count++ : -1));
  let firstTag = 1;
  const blocks = kept.map((block) => {
    const tags = consecutiveTags(block.tags.length, firstTag);
    firstTag += tags.length;
    return { ...block, nodes: block.nodes.map((node) => numbers[node]), tags };
  });
  const periodic = mesh.periodic.flatMap((link) => {
    const pairs = link.pairs.filter((node, i) => used[node] && used[link.pairs[i ^ 1]]).map((node) => numbers[node]);
    return pairs.length ? [{ ...link, pairs }] : [];
  });
  const points = mesh.points.filter((_, i) => used[Math.floor(i / 3)]);
  return { ...mesh, points, nodeTags: consecutiveTags(count), blocks, periodic, fields: [] };
}

function usedNodes({ blocks, nodeTags }: Mesh): Uint8Array {
  const used = new Uint8Array(nodeTags.length);
  for (const { nodes } of blocks) for (let i = 0; i < nodes.length; i++) used[nodes[i]] = 1;
  return used;
}
