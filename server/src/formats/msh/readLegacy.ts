// The nodes and elements of MSH 1 and 2, where each element carries its own group and entity.
import type { ElementType } from "../../mesh/elementTypes.js";
import type { Entity } from "../../mesh/mesh.js";
import type { GrowingBlock } from "../elementTable.js";
import type { MshFile } from "./file.js";

export function readLegacyNodes(file: MshFile, parametric: boolean): void {
  const { input, reading, nodes } = file;
  const header = reading.startRecord();
  const announced = input.int();
  file.startData();
  nodes.expect(input.binary ? input.counted(announced, "nodes", 7) : announced, 4);
  let found = 0;
  for (; file.hasRecord(found, announced); found++) {
    const mark = input.mark;
    nodes.read(input.int(), mark);
    if (parametric) {
      const dim = file.dimension();
      input.int();
      input.reals(dim % 3);
    } else reading.endRecord(mark, 4);
  }
  file.checkCount(found, announced, "nodes", header);
}

export function readLegacyElements(file: MshFile): void {
  const { input, reading, elements } = file;
  const header = reading.startRecord();
  const announced = input.int();
  const labels = new Labels(file);
  file.startData();
  let found = 0;
  while (file.hasRecord(found, announced)) {
    if (input.binary) {
      const type = file.elementType(input.int());
      const count = input.counted(input.int(), "elements", type.width + 1);
      const labelCount = input.int();
      for (let i = 0; i < count; i++, found++) {
        const mark = input.mark;
        const tag = input.int();
        const block = labels.read(type, labelCount);
        block.reserve(1, Math.max(count - i, announced - found));
        elements.read(block, tag, mark, false);
      }
    } else {
      readElementLine(file, labels, found < announced ? announced - found : Infinity);
      found++;
    }
  }
  file.checkCount(found, announced, "elements", header);
}

function readElementLine(file: MshFile, labels: Labels, toCome: number): void {
  const { input } = file;
  const mark = input.mark;
  const tag = input.int();
  const type = file.elementType(input.int());
  const isFirstVersion = file.format.version === "1";
  const labelCount = isFirstVersion ? 2 : input.int();
  const block = labels.read(type, labelCount);
  if (isFirstVersion && input.int() !== type.width) {
    input.fail("wrong-length", `element ${tag} is a ${type.shape} and should have ${type.width} nodes`);
  }
  block.reserve(1, toCome);
  file.elements.read(block, tag, mark, false);
  file.reading.endRecord(mark, 3 + labelCount + type.width);
}

/** Turns the numbers before an element's nodes into its block. Mostly they are those of the element before. */
class Labels {
  private readonly labels: number[] = [];
  private readonly known = new Map<string, GrowingBlock>();
  private block?: GrowingBlock;

  constructor(private readonly file: MshFile) {}

  read(type: ElementType, count: number): GrowingBlock {
    const { labels, file } = this;
    let same = count === labels.length;
    if (!same) labels.length = file.input.counted(count, "tags for one element");
    for (let i = 0; i < count; i++) {
      const label = file.input.int();
      same &&= label === labels[i];
      labels[i] = label;
    }
    if (same && this.block?.type === type) return this.block;
    const key = `${type.id} ${labels.join()}`;
    this.block = this.known.get(key) ?? file.elements.blockFor(file.elements.entityLike(this.entity(type.dim)), type);
    this.known.set(key, this.block);
    return this.block;
  }

  private entity(dim: number): Entity {
    const [group = 0, tag = 0, third = 0, ...rest] = this.labels;
    const entity: Entity = { dim, tag, groups: group ? [Math.abs(group)] : [], bounds: [] };
    // Before version 2.2 the third tag is the partition, and then their number. Negative ones mark ghosts.
    const listed = this.file.format.version === "2.2" ? rest.slice(0, third) : [third];
    const partitions = listed.filter((partition) => partition > 0);
    if (partitions.length) entity.partition = { parentDim: dim, parentTag: tag, partitions };
    return entity;
  }
}
