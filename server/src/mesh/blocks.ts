import type { ElementBlock } from "./mesh.js";
import type { SimplexMesh } from "./simplexMesh.js";

/** Blocks of one type of simplex as one mesh, labelled by entity. Serendipity elements give their corners alone. */
export function joinBlocks(blocks: readonly ElementBlock[], points: Float64Array): SimplexMesh {
  const { type } = blocks[0];
  const [order, width] = type.complete ? [type.order, type.width] : [1, type.corners];
  const count = blocks.reduce((sum, block) => sum + block.tags.length, 0);
  const shared = blocks.length === 1 && type.complete;
  const nodes = shared ? blocks[0].nodes : new Int32Array(count * width);
  const labels = new Int32Array(count);
  let next = 0;
  for (const block of blocks) {
    for (let e = 0; e < block.tags.length; e++, next++) {
      labels[next] = block.entity;
      for (let i = 0; !shared && i < width; i++) nodes[next * width + i] = block.nodes[e * type.width + i];
    }
  }
  return { dim: type.dim, order, count, width, nodes, labels, points };
}
