import { boundingBox, type Mesh } from "../../mesh/mesh.js";
import { capitalised, listed } from "../../support/words.js";
import { ElementIndex } from "../elementIndex.js";
import { placeOf } from "../wording.js";
import { Findings } from "./findings.js";

/** What the checks of one mesh share. Each marks what it has explained, so that no later one reports the same cause. */
export class Survey {
  readonly index: ElementIndex;
  readonly findings: Findings;
  /** The diagonal of the box round the nodes. */
  readonly extent: number;
  /** By how much rounding may have moved a node. */
  readonly rounding: number;
  /** For each element: 1, or -1 if it is the mirror image of a valid one, or 0 if a fault leaves it no shape to judge. */
  readonly signs: Int8Array;
  /** The elements that the connectivity is better understood without. */
  readonly discarded: Uint8Array;
  /** The nodes of elements at fault. Gaps and overlaps next to them follow from that fault. */
  readonly explained: Uint8Array;

  constructor(
    readonly mesh: Mesh,
    limit: number,
  ) {
    this.index = new ElementIndex(mesh);
    this.findings = new Findings(limit);
    this.signs = new Int8Array(this.index.count).fill(1);
    this.discarded = new Uint8Array(this.index.count);
    this.explained = new Uint8Array(mesh.nodeTags.length);
    const { low, high, diagonal } = boundingBox(mesh.points);
    this.extent = diagonal;
    this.rounding = this.extent && 2 * Number.EPSILON * Math.max(...[...low, ...high].map(Math.abs));
  }

  blame(element: number): void {
    this.signs[element] = 0;
    for (const node of this.index.nodesOf(element)) this.explained[node] = 1;
  }

  discard(element: number): void {
    this.blame(element);
    this.discarded[element] = 1;
  }

  touchesExplained(nodes: Int32Array): boolean {
    for (let i = 0; i < nodes.length; i++) if (this.explained[nodes[i]]) return true;
    return false;
  }

  /** "triangle 7" */
  element(element: number): string {
    return `${this.index.typeOf(element).shape} ${this.index.tagOf(element)}`;
  }

  /** "Triangle 7" */
  subject(element: number): string {
    return capitalised(this.element(element));
  }

  elements(elements: ArrayLike<number>): string {
    return elements.length === 1 ? this.element(elements[0]) : listed("element", elements, (e) => this.index.tagOf(e));
  }

  nodes(nodes: ArrayLike<number>): string {
    return listed("node", nodes, (node) => this.mesh.nodeTags[node]);
  }

  place(nodes: ArrayLike<number>): string {
    return placeOf(this.mesh.points, nodes, this.extent);
  }
}
