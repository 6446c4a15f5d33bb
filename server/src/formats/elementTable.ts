import type { ElementType } from "../mesh/elementTypes.js";
import type { ElementBlock, Entity } from "../mesh/mesh.js";
import { resized } from "../support/arrays.js";
import { LIMITS } from "./limits.js";
import { trimmed, type NodeTable } from "./nodeTable.js";
import type { Reading } from "./reading.js";
import { ABSENT } from "./tagIndex.js";

/** The nodes of a hexahedron of order 9. */
const WIDEST_ELEMENT = 1000;

/** An element block that is still being filled. Its arrays have room to spare. */
export class GrowingBlock {
  count = 0;
  nodes = new Int32Array(0);
  tags = new Float64Array(0);
  /** The line of each element; it means nothing in a binary file. */
  lines = new Int32Array(0);

  constructor(
    readonly type: ElementType,
    readonly entity: number,
  ) {}

  /** Makes room for `more` elements, and for some of the `most` that may yet come. */
  reserve(more: number, most = Infinity): void {
    if (this.count + more <= this.tags.length) return;
    const room = this.count + Math.max(more, Math.min(3 * this.count, most));
    this.tags = resized(this.tags, room);
    this.lines = resized(this.lines, room);
    this.nodes = resized(this.nodes, room * this.type.width);
  }

  /** Keeps the element whose nodes have been put after the last one's. */
  commit(tag: number, line: number): void {
    this.lines[this.count] = line;
    this.tags[this.count++] = tag;
  }

  copy(from: GrowingBlock, element: number): void {
    const { width } = this.type;
    this.reserve(1);
    for (let i = 0; i < width; i++) this.nodes[this.count * width + i] = from.nodes[element * width + i];
    this.commit(from.tags[element], from.lines[element]);
  }

  finish(): ElementBlock {
    const { type, entity, count } = this;
    return { type, entity, nodes: trimmed(this.nodes, count * type.width), tags: trimmed(this.tags, count) };
  }
}

/** The entities and elements of a file, as they are read. */
export class ElementTable {
  readonly entities: Entity[] = [];
  blocks: GrowingBlock[] = [];
  private readonly nodeTags = new Float64Array(WIDEST_ELEMENT);
  private readonly entityByKey = new Map<string, number>();
  private readonly blockByKey = new Map<number, GrowingBlock>();

  constructor(
    private readonly reading: Reading,
    private readonly nodes: NodeTable,
  ) {}

  /** The index of the entity that has this key. It is `entity` if the key is new. */
  entityFor(key: string, entity: Entity): number {
    let index = this.entityByKey.get(key);
    if (index === undefined) this.entityByKey.set(key, (index = this.entities.push(entity) - 1));
    if (index >= LIMITS.entities)
      this.reading.input.fail("too-large", `there are more than the limit of ${LIMITS.entities} entities`);
    return index;
  }

  entityWith(key: string): Entity | undefined {
    return this.entities[this.entityByKey.get(key) ?? -1];
  }

  /** For formats in which elements of one tag may differ in all else. */
  entityLike(entity: Entity): number {
    return this.entityFor(JSON.stringify(entity), entity);
  }

  blockFor(entity: number, type: ElementType): GrowingBlock {
    const key = 256 * entity + type.id;
    let block = this.blockByKey.get(key);
    if (!block) {
      this.blockByKey.set(key, (block = new GrowingBlock(type, entity)));
      this.blocks.push(block);
    }
    return block;
  }

  /** Makes room for the elements that the file announces. */
  expect(block: GrowingBlock, count: number): void {
    const { input } = this.reading;
    const { width } = block.type;
    if ((block.count + input.counted(count, "elements", width + 1)) * width > LIMITS.elementNodes) {
      input.fail("too-large", `${count} elements have more than the limit of ${LIMITS.elementNodes} node numbers`);
    }
    block.reserve(count);
  }

  /** Reads the nodes of an element for which there is room, as sizes if `wide`. It is left out if one is unknown. */
  read(block: GrowingBlock, tag: number, mark: number, wide: boolean): void {
    const { input } = this.reading;
    const { width } = block.type;
    const { nodes, count } = block;
    const { nodeTags } = this;
    const { index } = this.nodes;
    input.wholeNumbers(nodeTags, width, wide);
    let whole = true;
    for (let i = 0; i < width; i++) {
      const node = (nodes[count * width + i] = index.get(nodeTags[i]));
      if (node >= 0) continue;
      if (whole && node === ABSENT && this.nodes.complete) {
        this.reading.error(
          "unknown-node",
          `element ${tag} has node ${nodeTags[i]}, which the file does not define`,
          mark,
        );
      }
      whole = false;
    }
    if (whole) block.commit(tag, mark);
  }

  /** Moves each element for which `entityOf` gives another entity, and drops those for which it gives -1. */
  regroup(entityOf: (block: GrowingBlock, element: number) => number): void {
    const old = this.blocks;
    this.blocks = [];
    this.blockByKey.clear();
    for (const block of old) {
      for (let element = 0; element < block.count; element++) {
        const entity = entityOf(block, element);
        if (entity >= 0) this.blockFor(entity, block.type).copy(block, element);
      }
    }
  }

  /** With `usedOnly`, entities that have no element are left out. */
  finish(usedOnly: boolean): { blocks: ElementBlock[]; entities: Entity[]; lines: Int32Array[] } {
    const filled = this.blocks.filter(({ count }) => count > 0);
    const blocks = filled.map((block) => block.finish());
    const lines = filled.map((block) => block.lines.subarray(0, block.count));
    if (!usedOnly) return { blocks, lines, entities: this.entities };
    const used = new Map([...new Set(blocks.map(({ entity }) => entity))].map((entity, index) => [entity, index]));
    for (const block of blocks) block.entity = used.get(block.entity) ?? 0;
    return { blocks, lines, entities: [...used.keys()].map((entity) => this.entities[entity]) };
  }
}
