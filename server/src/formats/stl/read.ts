import { simplexType } from "../../mesh/elementTypes.js";
import { consecutiveTags, emptyMesh, type GroupName, type Mesh } from "../../mesh/mesh.js";
import { IntList, withRoom } from "../../support/arrays.js";
import { quoted } from "../bytes/scanner.js";
import { GrowingBlock } from "../elementTable.js";
import type { Contents } from "../parsed.js";
import type { Reading } from "../reading.js";
import { hashSlots, mixed } from "../../support/hash.js";
import { ABSENT } from "../tagIndex.js";

export const STL_HEADER_BYTES = 84;
export const STL_FACET_BYTES = 50;
const TRIANGLE = simplexType(2, 1);

/** Each solid is a surface, and a group if it has a name. Corners at exactly the same place become one node. */
export function readStl(reading: Reading, binary: boolean): Contents {
  const facets = new Facets(reading);
  reading.section("the facets", () => (binary ? readBinary : readText)(reading, facets));
  return { ...facets.finish(), format: { kind: "stl", binary } };
}

function readBinary({ input }: Reading, facets: Facets): void {
  input.binary = true;
  input.countsLines = false;
  input.realBytes = 4;
  input.skip(STL_HEADER_BYTES - 4);
  const count = input.counted(input.int(), "triangles", STL_FACET_BYTES / 4);
  facets.startSolid("");
  for (let facet = 0; facet < count; facet++) {
    const mark = input.mark;
    input.skip(12);
    facets.add(facets.readCorner(), facets.readCorner(), facets.readCorner(), mark);
    input.skip(2);
  }
}

function readText({ input }: Reading, facets: Facets): void {
  const expect = (word: string): void => {
    if (input.peek() < 0) input.failAtEnd();
    if (!input.accept(word)) input.fail("bad-keyword", `${quoted(input.peekWord())} stands where "${word}" should`);
  };
  const corner = (): number => (expect("vertex"), facets.readCorner());
  while (input.peek() >= 0) {
    expect("solid");
    facets.startSolid(input.restOfLine());
    while (!input.accept("endsolid")) {
      expect("facet");
      const mark = input.mark;
      if (input.accept("normal")) for (let axis = 0; axis < 3; axis++) input.real();
      expect("outer");
      expect("loop");
      facets.add(corner(), corner(), corner(), mark);
      expect("endloop");
      expect("endfacet");
    }
    input.nextLine();
  }
}

class Facets {
  private points = new Float64Array(3);
  private words = new Int32Array(this.points.buffer);
  private readonly lines = new IntList();
  private slots = hashSlots(64);
  private readonly solids: { name: string; block: GrowingBlock }[] = [];
  private count = 0;
  private collapsed = 0;

  constructor(private readonly reading: Reading) {}

  startSolid(name: string): void {
    this.solids.push({ name, block: new GrowingBlock(TRIANGLE, this.solids.length) });
  }

  readCorner(): number {
    const { input } = this.reading;
    const node = this.lines.length;
    if (3 * node + 3 > this.points.length) {
      this.points = withRoom(this.points, 3 * node + 3);
      this.words = new Int32Array(this.points.buffer);
    }
    for (let axis = 0; axis < 3; axis++) {
      // Adding 0 makes -0 the same place as 0.
      const value = input.real() + 0;
      if (!Number.isFinite(value))
        input.fail("not-finite", `a coordinate of triangle ${this.count + 1} is NaN or infinite`);
      this.points[3 * node + axis] = value;
    }
    const slot = this.slotOf(node);
    if (this.slots[slot] !== ABSENT) return this.slots[slot];
    this.slots[slot] = node;
    this.lines.push(input.line);
    if (2 * node > this.slots.length) {
      this.slots = hashSlots(2 * node);
      for (let other = 0; other <= node; other++) this.slots[this.slotOf(other)] = other;
    }
    return node;
  }

  add(a: number, b: number, c: number, mark: number): void {
    this.count++;
    if (a === b || b === c || c === a) {
      if (this.collapsed++ === 0)
        this.reading.warn(
          "collapsed-facet",
          `triangle ${this.count} has two corners at one place; all such are left out`,
          mark,
        );
      return;
    }
    const { block } = this.solids[this.solids.length - 1];
    block.reserve(1);
    block.nodes[3 * block.count] = a;
    block.nodes[3 * block.count + 1] = b;
    block.nodes[3 * block.count + 2] = c;
    block.commit(this.count, mark);
  }

  finish(): Omit<Contents, "format"> {
    const solids = this.solids.filter(({ block }) => block.count > 0);
    const named = solids.some(({ name }) => name);
    const groupNames: GroupName[] = solids.map(({ name }, i) => ({ dim: 2, tag: i + 1, name }));
    const mesh: Mesh = {
      ...emptyMesh(),
      points: this.points.slice(0, 3 * this.lines.length),
      nodeTags: consecutiveTags(this.lines.length),
      blocks: solids.map(({ block }, entity) => ({ ...block.finish(), entity })),
      entities: groupNames.map(({ tag }) => ({ dim: 2, tag, groups: named ? [tag] : [], bounds: [] })),
      groupNames: groupNames.filter(({ name }) => name),
    };
    return {
      mesh,
      nodeLines: this.lines.toArray(),
      elementLines: solids.map(({ block }) => block.lines.subarray(0, block.count)),
    };
  }

  private slotOf(node: number): number {
    const { words, slots, points } = this;
    let hash = 0;
    for (let i = 0; i < 6; i++) hash = mixed(hash, words[6 * node + i]);
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * slots[slot];
      if (
        at < 0 ||
        (points[at] === points[3 * node] &&
          points[at + 1] === points[3 * node + 1] &&
          points[at + 2] === points[3 * node + 2])
      )
        return slot;
    }
  }
}
