import { Range, type Position } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { LineMap, Section } from "../../formats/parsed.js";
import type { MeshAnalysis } from "../../jobs/check.js";
import type { QualitySettings } from "../../jobs/options/quality.js";
import type { Mesh } from "../../mesh/mesh.js";
import { ElementIndex } from "../../quality/elementIndex.js";
import { Judge } from "../../quality/judge.js";
import { lineText, wholeLine } from "../text.js";

export interface Word {
  text: string;
  range: Range;
}

/** What a place in the text stands for, and how much of the text does. */
export type Subject = { range: Range } & (
  { node: number; element?: undefined } | { element: number; node?: undefined }
);

const MOST_REPEATS = 64;

/** Links the text of a mesh with its nodes and elements, both ways. Rows count from 0. */
export class MeshText {
  readonly mesh: Mesh;
  readonly lines: LineMap;
  readonly index: ElementIndex;
  /** For each row: 1 more than its element, or the complement of its node, or 0. */
  private owners?: Int32Array;
  private ownJudge?: Judge;

  constructor(
    readonly document: TextDocument,
    readonly analysis: MeshAnalysis,
    readonly settings: QualitySettings,
  ) {
    this.mesh = analysis.parsed.mesh;
    this.lines = analysis.parsed.lines ?? { nodes: new Int32Array(0), elements: [], sections: [] };
    this.index = new ElementIndex(this.mesh);
  }

  get isMedit(): boolean {
    return this.analysis.parsed.format.kind === "medit";
  }

  get judge(): Judge {
    return (this.ownJudge ??= new Judge(this.index, this.analysis.metric?.tensors));
  }

  /** Makes the tables that take time in proportion to the file. */
  prepare(): void {
    this.ownerOf(0);
    this.index.elementsAt(0);
  }

  rowOfNode(node: number): number {
    return this.lines.nodes[node] - 1;
  }

  rowOfElement(element: number): number {
    return this.lines.elements[this.index.blockNumber(element)][this.index.placeInBlock(element)] - 1;
  }

  sectionAt(row: number): Section | undefined {
    return this.lines.sections.findLast(({ first, last }) => first <= row + 1 && row + 1 <= last);
  }

  words(row: number): Word[] {
    const text = lineText(this.document, row).replace(/#.*/, "");
    return Array.from(text.matchAll(/\S+/g), (match) => ({
      text: match[0],
      range: Range.create(row, match.index, row, match.index + match[0].length),
    }));
  }

  /** The words that name the element's nodes, on its own row or on one that repeats it. None if they are not all there. */
  nodeWords(element: number, row = this.rowOfElement(element)): Word[] {
    const nodes = this.index.nodesOf(element);
    const words = this.words(row);
    // Medit ends the row with a label, and may have the count before it; Gmsh ends it with the nodes.
    const own = this.isMedit ? words.slice(-nodes.length - 1, -1) : words.slice(-nodes.length);
    const tags = new Set(Array.from(nodes, (node) => this.mesh.nodeTags[node]));
    return own.length === nodes.length && own.every(({ text }) => tags.has(Number(text))) ? own : [];
  }

  /** The words that give a node's coordinates. None if they are not all on its row. */
  coordinateWords(node: number): Word[] {
    const { format } = this.analysis.parsed;
    const count = format.kind === "medit" ? format.coordinates : 3;
    const first = format.kind === "msh" && format.version !== "4.1" ? 1 : 0;
    const own = this.words(this.rowOfNode(node)).slice(first, first + count);
    return own.length === count && own.every(({ text }, axis) => Number(text) === this.mesh.points[3 * node + axis])
      ? own
      : [];
  }

  /** Whether the row defines a node, or is the first of an element. */
  defines(row: number): boolean {
    return this.ownerOf(row) !== 0;
  }

  private ownerOf(row: number): number {
    if (!this.owners) {
      const owners = (this.owners = new Int32Array(this.document.lineCount));
      this.lines.nodes.forEach((line, node) => (owners[line - 1] = ~node));
      this.lines.elements.forEach((lines, b) =>
        lines.forEach((line, i) => (owners[line - 1] = this.index.starts[b] + i + 1)),
      );
    }
    return this.owners[row] ?? 0;
  }

  subjectAt({ line: row, character }: Position): Subject | undefined {
    const under = ({ range }: Word): boolean => range.start.character <= character && character <= range.end.character;
    const range = wholeLine(this.document, row);
    if (this.ownerOf(row) < 0) return { node: ~this.ownerOf(row), range };
    const element = this.elementOnRow(row);
    if (element === undefined) return this.taggedSubject(row, under);
    const word = this.nodeWords(element, row).find(under);
    if (!word) return { element, range };
    return {
      node: this.index.nodesOf(element).find((node) => this.mesh.nodeTags[node] === Number(word.text))!,
      range: word.range,
    };
  }

  /** MSH 2 repeats an element, row after row, for each of its groups. */
  private elementOnRow(row: number): number | undefined {
    if (this.ownerOf(row) > 0) return this.ownerOf(row) - 1;
    for (let above = row - 1; above >= Math.max(0, row - MOST_REPEATS); above--) {
      const element = this.ownerOf(above) - 1;
      if (element < 0) continue;
      const repeats =
        this.index.entityOf(element).groups.length > row - above && this.sectionAt(row) === this.sectionAt(above);
      return repeats && this.nodeWords(element, row).length ? element : undefined;
    }
    return undefined;
  }

  /** Rows that name a node or an element by its tag: those of fields and of periodic pairs, and MSH 4.1's lists of tags. */
  private taggedSubject(row: number, under: (word: Word) => boolean): Subject | undefined {
    const name = this.sectionAt(row)?.name ?? "";
    const words = this.words(row);
    const isValue = name.endsWith("Data") && words.length > 1;
    const isTags =
      (name === "$Periodic" && words.length === 2) || (name === "$Nodes" && words.length === 1 && this.listsTags());
    const word = isValue ? words[0] : isTags ? words.find(under) : undefined;
    if (!word) return undefined;
    const [tag, range] = [Number(word.text), isValue ? wholeLine(this.document, row) : word.range];
    if (!name.startsWith("$Element")) {
      const node = this.mesh.nodeTags.indexOf(tag);
      return node < 0 ? undefined : { node, range };
    }
    const b = this.mesh.blocks.findIndex(({ tags }) => tags.includes(tag));
    return b < 0 ? undefined : { element: this.index.starts[b] + this.mesh.blocks[b].tags.indexOf(tag), range };
  }

  private listsTags(): boolean {
    const { format } = this.analysis.parsed;
    return format.kind === "msh" && format.version === "4.1";
  }
}
