import { joinBlocks } from "../mesh/blocks.js";
import { blockStarts, type ElementBlock, type Mesh } from "../mesh/mesh.js";
import type { SimplexMesh } from "../mesh/simplexMesh.js";
import { facetNeighbours } from "../mesh/topology.js";
import type { Crew } from "../support/crew.js";
import type { Field, SimplexField } from "./field.js";
import type { Ground } from "./finder.js";
import { simplexField } from "./simplexField.js";

/** The old mesh's simplices of one type, labelled by entity, from which new ones take their values. */
export class Donor {
  readonly ground: Ground;
  private readonly elements: Int32Array;
  private readonly fields = new Map<object, SimplexField | undefined>();

  constructor(
    private readonly from: Mesh,
    readonly simplices: SimplexMesh,
    private readonly blocks: readonly ElementBlock[],
    nodeOrigins: Int32Array,
    readonly crew: Crew,
  ) {
    this.elements = new Int32Array(simplices.count);
    const starts = blockStarts(from);
    const own = new Set(blocks);
    let next = 0;
    from.blocks.forEach((block, b) => {
      for (let e = 0; own.has(block) && e < block.tags.length; e++) this.elements[next++] = starts[b] + e;
    });
    const atNode = new Int32Array(from.points.length / 3).fill(-1);
    const { count, width, nodes } = simplices;
    for (let s = 0; s < count; s++) for (let k = s * width; k < (s + 1) * width; k++) atNode[nodes[k]] = s;
    const hints = nodeOrigins.slice();
    for (let node = 0; node < hints.length; node++) if (hints[node] >= 0) hints[node] = atNode[hints[node]];
    this.ground = { simplices, neighbours: facetNeighbours(simplices), hints };
  }

  field(field: Field, step: number): SimplexField | undefined {
    const key = field.steps[step];
    if (!this.fields.has(key))
      this.fields.set(key, simplexField(this.from, field, step, this.simplices, this.elements));
    return this.fields.get(key);
  }

  hasValues(values: readonly (Float64Array | undefined)[], entity: number): boolean {
    const { blocks } = this.from;
    return values.some((own, b) => own && blocks[b].entity === entity && blocks[b].type.id === this.blocks[0].type.id);
  }
}

/** Gives each block of the new mesh the donor that has most of its entity's simplices, and builds it when first asked. */
export function donorsIn(from: Mesh, nodeOrigins: Int32Array, crew: Crew): (block: ElementBlock) => Donor | undefined {
  const donors = new Map<number, Donor>();
  const largest = new Map<string, ElementBlock>();
  const keyOf = ({ entity, type }: ElementBlock): string => `${type.dim} ${entity}`;
  for (const block of from.blocks) {
    if (block.type.simplex && block.tags.length > (largest.get(keyOf(block))?.tags.length ?? 0))
      largest.set(keyOf(block), block);
  }
  return (block) => {
    const type = block.type.simplex ? largest.get(keyOf(block))?.type : undefined;
    if (type && !donors.has(type.id)) {
      const blocks = from.blocks.filter((other) => other.type.id === type.id);
      donors.set(type.id, new Donor(from, joinBlocks(blocks, from.points), blocks, nodeOrigins, crew));
    }
    return type && donors.get(type.id);
  };
}
