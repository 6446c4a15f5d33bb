import { resized, withRoom } from "../support/arrays.js";
import { LIMITS } from "./limits.js";
import type { Reading } from "./reading.js";
import { ABSENT, TagIndex } from "./tagIndex.js";

/** Stands in the index for a node that has been reported, so that its elements are left out with no further word. */
const FAULTY = -2;

/** The nodes of a file, as they are read. */
export class NodeTable {
  readonly index = new TagIndex();
  count = 0;
  /** False if a section of nodes was given up: unknown nodes are then no news. */
  complete = true;
  private points = new Float64Array(0);
  private tags = new Float64Array(0);
  private lines = new Int32Array(0);
  private earlier = 0;

  constructor(private readonly reading: Reading) {}

  /** Starts a section that announces `count` nodes, of at least so many numbers each. */
  expect(count: number, numbersEach: number): void {
    const { input } = this.reading;
    const total = this.count + (count > 0 && count <= input.roomFor(numbersEach) ? count : 0);
    if (total > LIMITS.nodes) input.fail("too-large", `${count} nodes are more than the limit of ${LIMITS.nodes}`);
    this.earlier = this.count;
    this.index.expect(total);
    this.makeRoom(total);
  }

  /** Reads the coordinates of a node. */
  read(tag: number, mark: number, coordinates = 3): void {
    const { input } = this.reading;
    if (this.count === this.tags.length) this.makeRoom(this.count + 1);
    const { points } = this;
    const at = 3 * this.count;
    for (let axis = 0; axis < coordinates; axis++) points[at + axis] = input.real();
    const known = this.index.get(tag);
    if (!(Math.abs(points[at]) + Math.abs(points[at + 1]) + Math.abs(points[at + 2]) < Infinity)) {
      this.reading.error("not-finite", `a coordinate of node ${tag} is NaN or infinite`, mark);
      if (known === ABSENT) this.index.set(tag, FAULTY);
    } else if (known === ABSENT) {
      if (this.reading.wantsLines) this.lines[this.count] = mark;
      this.tags[this.count] = tag;
      this.index.set(tag, this.count++);
    } else if (known >= this.earlier || [0, 1, 2].some((axis) => points[at + axis] !== points[3 * known + axis])) {
      // A later section may repeat a node: files of several steps or partitions are often joined end to end.
      this.reading.error("duplicate-tag", `node ${tag} is defined twice`, mark);
    }
  }

  finish(): { points: Float64Array; nodeTags: Float64Array; lines: Int32Array } {
    return {
      points: trimmed(this.points, 3 * this.count),
      nodeTags: trimmed(this.tags, this.count),
      lines: trimmed(this.lines, this.reading.wantsLines ? this.count : 0),
    };
  }

  private makeRoom(count: number): void {
    this.tags = withRoom(this.tags, count);
    this.points = trimmed(this.points, 3 * this.tags.length);
    if (this.reading.wantsLines) this.lines = trimmed(this.lines, this.tags.length);
  }
}

/** The array itself if it has this length, else a copy that has. */
export function trimmed<T extends Float64Array | Int32Array>(array: T, length: number): T {
  return array.length === length ? array : resized(array, length);
}
