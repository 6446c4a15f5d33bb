import { elementType, type ElementShape, type ElementType } from "../../mesh/elementTypes.js";
import { emptyMesh, type Entity } from "../../mesh/mesh.js";
import { IntList } from "../../support/arrays.js";
import { ElementTable, GrowingBlock } from "../elementTable.js";
import { NodeTable } from "../nodeTable.js";
import type { Contents } from "../parsed.js";
import type { Reading } from "../reading.js";
import type { ElementKeyword, MarkKeyword, OrderingKeyword } from "./keywords.js";

const BITS = { sharp: 1, required: 2 };

/** The elements under one keyword. Their tags count from 1, as the file's lists of marks do. */
interface List {
  block: GrowingBlock;
  references: IntList;
  /** For each node in Gmsh's order, its place in the file's, unless the file has a table of its own. */
  order?: number[];
}

/** Turns Medit's references and marks into entities. A reference other than 0 is a group too. */
export class MeditElements {
  private readonly nodes: NodeTable;
  private readonly table: ElementTable;
  private readonly nodeReferences = new IntList();
  private readonly lists: List[] = [];
  private readonly orderings = new Map<ElementType, number[]>();
  private readonly marks: { keyword: MarkKeyword; number: number; mark: number }[] = [];

  constructor(private readonly reading: Reading) {
    this.nodes = new NodeTable(reading);
    this.table = new ElementTable(reading, this.nodes);
  }

  readVertices(coordinates: number): void {
    const { reading, nodes } = this;
    const { input } = reading;
    nodes.complete = false;
    const count = input.counted(input.size(), "vertices", coordinates + 1);
    nodes.expect(count, coordinates + 1);
    for (let vertex = 1; vertex <= count; vertex++) {
      const mark = reading.startRecord();
      nodes.read(vertex, mark, coordinates);
      const reference = input.size();
      if (this.nodeReferences.length < nodes.count) this.nodeReferences.push(reference);
      reading.endRecord(mark, coordinates + 1);
    }
    nodes.complete = true;
  }

  readElements({ type, order }: ElementKeyword): void {
    const { reading, table } = this;
    const { input } = reading;
    const block = new GrowingBlock(type, -1);
    const count = input.size();
    table.expect(block, count);
    const references = new IntList(count + 1);
    this.lists.push({ block, references, order });
    for (let element = 1; element <= count; element++) {
      const mark = reading.startRecord();
      table.read(block, element, mark, true);
      const reference = input.size();
      reading.endRecord(mark, type.width + 1);
      if (references.length < block.count) references.push(reference);
    }
  }

  readOrdering({ word, type, indices }: OrderingKeyword): void {
    const { input } = this.reading;
    const count = input.size();
    if (count === 0) return;
    if (count !== type.width) input.fail("bad-count", `${word} must have ${type.width} rows, not ${count}`);
    const rows = indices.map((own) => own.map(() => input.size()).join(" "));
    const order = indices.map((own) => rows.indexOf(own.join(" ")));
    if (order.includes(-1)) input.fail("bad-header", `${word} has no row "${indices[order.indexOf(-1)].join(" ")}"`);
    this.orderings.set(type, order);
  }

  readMarks(keyword: MarkKeyword): void {
    const { input } = this.reading;
    for (let left = input.counted(input.size(), "numbers"); left > 0; left--) {
      const mark = this.reading.startRecord();
      this.marks.push({ keyword, number: input.size(), mark });
    }
  }

  finish(): Omit<Contents, "format"> {
    const { table, reading } = this;
    // Cells come first, so that their tags are their numbers in the file.
    const lists = this.lists.toSorted((a, b) => b.block.type.dim - a.block.type.dim);
    const bits = this.markBits(lists);
    const pointBits = bits.get("point");
    if (pointBits) lists.push(this.markedPoints(pointBits));
    let before = 0;
    reading.attempt(() => {
      for (const list of lists) {
        const order = this.orderings.get(list.block.type) ?? list.order;
        if (order) reorderNodes(list.block, order);
        this.sort(list, bits.get(list.block.type.shape), before);
        before = list.block.tags[list.references.length - 1] ?? before;
      }
    });
    const { points, nodeTags, lines } = this.nodes.finish();
    const { blocks, entities, lines: elementLines } = table.finish(true);
    const mesh = { ...emptyMesh(), points, nodeTags, blocks, entities };
    const references = this.nodeReferences.toArray();
    if (references.length === nodeTags.length && references.some((reference) => reference !== 0))
      mesh.nodeReferences = references;
    return { mesh, nodeLines: lines, elementLines };
  }

  /** For each shape that has marks, the bits of each element by its number. */
  private markBits(lists: List[]): Map<ElementShape, Uint8Array> {
    const bits = new Map<ElementShape, Uint8Array>();
    if (this.reading.failed) return bits;
    for (const { keyword, number, mark } of this.marks) {
      const { shape, word } = keyword;
      let own = bits.get(shape);
      if (!own) {
        const count =
          shape === "point" ? this.nodes.count : lists.find(({ block }) => block.type.shape === shape)?.block.count;
        bits.set(shape, (own = new Uint8Array((count ?? 0) + 1)));
      }
      if (number >= 1 && number < own.length) own[number] |= BITS[keyword.mark];
      else
        this.reading.error(
          shape === "point" ? "unknown-node" : "unknown-element",
          `${word} names number ${number}, but there are only ${own.length - 1}`,
          mark,
        );
    }
    return bits;
  }

  private markedPoints(bits: Uint8Array): List {
    const list = { block: new GrowingBlock(elementType("point", 1), -1), references: new IntList() };
    const { block, references } = list;
    const listed = new Set<number>();
    for (const { keyword, number, mark } of this.marks) {
      if (keyword.shape !== "point" || !bits[number] || listed.size === listed.add(number).size) continue;
      block.reserve(1);
      block.nodes[block.count] = number - 1;
      block.commit(number, mark);
      references.push(this.nodeReferences.items[number - 1]);
    }
    return list;
  }

  /** Deals the elements of a list out to a block for each reference and mark. */
  private sort({ block, references }: List, bits: Uint8Array | undefined, tagsBefore: number): void {
    const { type } = block;
    const targets = new Map<number, GrowingBlock>();
    let target: GrowingBlock | undefined;
    for (let element = 0, lastKey = NaN; element < references.length; element++) {
      const tag = references.items[element];
      const marked = bits ? bits[block.tags[element]] : 0;
      if (4 * tag + marked !== lastKey) target = targets.get((lastKey = 4 * tag + marked));
      if (!target) {
        const entity: Entity = { dim: type.dim, tag, groups: tag ? [tag] : [], bounds: [] };
        if (marked & BITS.sharp) entity.sharp = true;
        if (marked & BITS.required) entity.required = true;
        targets.set(lastKey, (target = this.table.blockFor(this.table.entityLike(entity), type)));
      }
      block.tags[element] = tagsBefore + (type.dim ? block.tags[element] : element + 1);
      target.reserve(1, references.length - element);
      target.copy(block, element);
    }
  }
}

function reorderNodes({ nodes, count }: GrowingBlock, order: number[]): void {
  const given = new Int32Array(order.length);
  for (let at = 0; at < count * order.length; at += order.length) {
    for (let i = 0; i < order.length; i++) given[i] = nodes[at + i];
    for (let i = 0; i < order.length; i++) nodes[at + i] = given[order[i]];
  }
}
