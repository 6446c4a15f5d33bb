import type { ElementType } from "../../mesh/elementTypes.js";
import type { ElementBlock } from "../../mesh/mesh.js";
import { referenceSimplex } from "../../mesh/reference.js";
import { nodeLattice } from "../../quality/elementNodes.js";

/** Paths are written in whole units, so many to a pixel. */
export const UNITS = 20;

/** Writes the SVG paths of elements' sides, curved where they are. `screen` is x, y and depth in pixels. */
export class Outliner {
  private readonly edgeNodes = new Map<number, number[]>();
  private path = "";
  private x = 0;
  private y = 0;

  constructor(private readonly screen: Float64Array) {}

  /** The path through these corners of an element; it is closed if there are more than two. */
  through({ type, nodes }: ElementBlock, element: number, corners: readonly number[]): string {
    const { screen } = this;
    const first = element * type.width;
    const start = 3 * nodes[first + corners[0]];
    [this.path, this.x, this.y] = ["", 0, 0];
    this.moveTo("M", screen[start], screen[start + 1]);
    const closed = corners.length > 2;
    for (let i = 0; i < (closed ? corners.length : 1); i++) {
      const [from, to] = [corners[i], corners[(i + 1) % corners.length]];
      const end = 3 * nodes[first + to];
      if (type.order > 1) this.bend(this.nodesAlong(type, from, to).map((local) => 3 * nodes[first + local]));
      if (i < corners.length - 1) this.moveTo("l", screen[end], screen[end + 1]);
    }
    return closed ? `${this.path}z` : this.path;
  }

  /** Draws the inside of an edge, in as many pieces as keep it within a tenth of a pixel. */
  private bend(places: number[]): void {
    const { screen } = this;
    const [a, b] = places;
    const order = places.length - 1;
    const [dx, dy] = [screen[b] - screen[a], screen[b + 1] - screen[a + 1]];
    const offsets = places.map((at) => Math.abs((screen[at] - screen[a]) * dy - (screen[at + 1] - screen[a + 1]) * dx));
    const sag = Math.max(...offsets) / (Math.hypot(dx, dy) || 1);
    const pieces = Math.min(64, Math.ceil((order - 1) * Math.sqrt(10 * sag)));
    const weights = new Float64Array(places.length);
    for (let piece = 1; piece < pieces; piece++) {
      referenceSimplex(1, order).basis([1 - piece / pieces, piece / pieces], 0, weights);
      const [x, y] = [0, 1].map((axis) => places.reduce((sum, at, i) => sum + weights[i] * screen[at + axis], 0));
      this.moveTo("l", x, y);
    }
  }

  private moveTo(command: string, x: number, y: number): void {
    const [wholeX, wholeY] = [Math.round(UNITS * x), Math.round(UNITS * y)];
    this.path += `${command}${wholeX - this.x} ${wholeY - this.y}`;
    [this.x, this.y] = [wholeX, wholeY];
  }

  /** The nodes of an edge as a line element has them: its ends, then those between. */
  private nodesAlong(type: ElementType, from: number, to: number): number[] {
    const key = 64 * type.id + 8 * from + to;
    let along = this.edgeNodes.get(key);
    if (!along) {
      const lattice = nodeLattice(type);
      const names = lattice.map((node) => node.join());
      const nodeAt = (step: number): number =>
        names.indexOf(
          lattice[from].map((start, axis) => start + (step * (lattice[to][axis] - start)) / type.order).join(),
        );
      this.edgeNodes.set(key, (along = [from, to, ...Array.from({ length: type.order - 1 }, (_, i) => nodeAt(i + 1))]));
    }
    return along;
  }
}
