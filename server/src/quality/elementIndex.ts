import type { ElementType } from "../mesh/elementTypes.js";
import { blockStarts, meshDimension, type ElementBlock, type Entity, type Mesh } from "../mesh/mesh.js";
import type { Incidence } from "../mesh/topology.js";

/** Finds the elements of a mesh of mixed types by their number through the blocks, and by their nodes. */
export class ElementIndex {
  readonly count: number;
  /** That of the cells: the elements of the highest dimension. */
  readonly dim: number;
  readonly starts: Int32Array;
  private readonly blockNumbers: Int32Array;
  private incidence?: Incidence;

  constructor(readonly mesh: Mesh) {
    this.starts = blockStarts(mesh);
    this.count = this.starts[mesh.blocks.length];
    this.dim = meshDimension(mesh);
    this.blockNumbers = new Int32Array(this.count);
    mesh.blocks.forEach((_, b) => this.blockNumbers.fill(b, this.starts[b], this.starts[b + 1]));
  }

  blockNumber(element: number): number {
    return this.blockNumbers[element];
  }

  blockOf(element: number): ElementBlock {
    return this.mesh.blocks[this.blockNumbers[element]];
  }

  placeInBlock(element: number): number {
    return element - this.starts[this.blockNumbers[element]];
  }

  typeOf(element: number): ElementType {
    return this.blockOf(element).type;
  }

  tagOf(element: number): number {
    return this.blockOf(element).tags[this.placeInBlock(element)];
  }

  entityOf(element: number): Entity {
    return this.mesh.entities[this.blockOf(element).entity];
  }

  /** The element's node number `i`. */
  node(element: number, i: number): number {
    const { nodes, type } = this.blockOf(element);
    return nodes[this.placeInBlock(element) * type.width + i];
  }

  nodesOf(element: number): Int32Array {
    const { nodes, type } = this.blockOf(element);
    const at = this.placeInBlock(element) * type.width;
    return nodes.subarray(at, at + type.width);
  }

  cornersOf(element: number): Int32Array {
    return this.nodesOf(element).subarray(0, this.typeOf(element).corners);
  }

  /** The elements that have this node, in rising order. */
  elementsAt(node: number): Int32Array {
    const { starts, items } = (this.incidence ??= this.findIncidence());
    return items.subarray(starts[node], starts[node + 1]);
  }

  /** Calls `visit` for each element of this dimension, or for all; its nodes are `block.nodes[at ..]`. */
  forEach(dim: number | undefined, visit: (element: number, block: ElementBlock, at: number) => void): void {
    this.mesh.blocks.forEach((block, b) => {
      if (dim !== undefined && block.type.dim !== dim) return;
      for (let i = 0; i < block.tags.length; i++) visit(this.starts[b] + i, block, i * block.type.width);
    });
  }

  private findIncidence(): Incidence {
    const { blocks, nodeTags } = this.mesh;
    const starts = new Int32Array(nodeTags.length + 2);
    for (const { nodes } of blocks) for (let k = 0; k < nodes.length; k++) starts[nodes[k] + 2]++;
    for (let p = 2; p < starts.length; p++) starts[p] += starts[p - 1];
    const items = new Int32Array(starts[starts.length - 1]);
    this.forEach(undefined, (element, { nodes, type }, at) => {
      for (let k = at; k < at + type.width; k++) items[starts[nodes[k] + 1]++] = element;
    });
    return { starts, items };
  }
}
